"""What changed between two saved results."""
