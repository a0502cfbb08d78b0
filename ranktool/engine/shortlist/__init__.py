"""Where to cut the consensus so that a stated share of the items above the cut is false."""
