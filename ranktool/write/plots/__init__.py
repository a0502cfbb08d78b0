"""One module to a command, each with `draw(result)`."""
