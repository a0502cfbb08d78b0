"""Stage 3, from a `Table` to every plausible `Reading` of it, and the choice among them."""
