"""What the commands share when the input is comparisons of two items."""
