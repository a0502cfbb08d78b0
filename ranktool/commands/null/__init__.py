"""Whether the lists agree more than shuffled ones do."""
