"""Tables with a row for each comparison of two items."""
