"""The items that the tops of the lists share."""
