"""What comes beside the lists: raw data, outcomes, attributes and aliases."""
