"""The whole answer on one page."""
