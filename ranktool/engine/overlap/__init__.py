"""How many items the tops of the lists share."""
