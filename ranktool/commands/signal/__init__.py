"""The consensus, as a hidden score for each item."""
