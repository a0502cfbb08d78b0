"""From files and DataFrames to `Rankings`."""
