"""The depth at which agreement ends."""
