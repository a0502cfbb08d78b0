"""Correlations and distances between pairs of lists."""
