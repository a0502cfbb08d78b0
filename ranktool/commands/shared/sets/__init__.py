"""One command on several sets of lists: running it, and joining its results."""
