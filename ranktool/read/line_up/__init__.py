"""Stage 5, from the separate lists to `Rankings`: spellings, absence, cuts and attributes."""
