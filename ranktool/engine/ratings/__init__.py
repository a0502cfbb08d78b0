"""Ratings from comparisons of two items. Everything works on the counts of each pair's outcomes."""
