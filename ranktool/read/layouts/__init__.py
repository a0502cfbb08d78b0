"""The ways in which a table can hold lists. Each is one file, and `registry.py` lists them."""
