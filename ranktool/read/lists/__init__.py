"""Stage 4, from a `Reading` to `Rankings`: names, ends, duplicates, absence and cuts."""
