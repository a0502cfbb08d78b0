"""Stage 3, from a `Table` to its one `Reading`: the layout, and the role of each column."""
