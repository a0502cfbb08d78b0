"""One module to a command: read the input, then call the engine."""
