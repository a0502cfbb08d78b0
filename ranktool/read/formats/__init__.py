"""Stage 2, from bytes to a `Table`, or to `Orders` where the format says what a list is."""
