"""Whether the lists fall into camps."""
