"""Reading the record of a run back, and comparing a new run with it."""
