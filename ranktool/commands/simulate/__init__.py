"""Lists with a known truth."""
