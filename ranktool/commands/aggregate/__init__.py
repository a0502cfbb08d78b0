"""The consensus by a standard method."""
