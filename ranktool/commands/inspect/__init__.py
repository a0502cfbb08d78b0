"""How the input is read."""
