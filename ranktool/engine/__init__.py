"""The mathematics: `Rankings` in, frozen results out. Nothing here reads or prints."""
