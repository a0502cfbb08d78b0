"""Which items really differ."""
