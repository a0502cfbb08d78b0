"""What comes beside the lists: raw data, outcomes, weights and categories."""
