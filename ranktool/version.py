"""The version of the tool. The manifest format has a version of its own."""

__version__ = "0.1.0"
