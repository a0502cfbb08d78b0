"""From a result to tables, plots, the manifest and the terminal."""
