"""Stage 4, from a `Reading` to each list by itself: names, ends, signs and duplicates."""
