"""How every layer but the engine words its messages: counts, examples and option names."""
