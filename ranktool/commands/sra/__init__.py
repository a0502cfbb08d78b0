"""How far down the lists agree: sequential rank agreement."""
