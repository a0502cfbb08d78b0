"""The version of the tool, and that of the manifest format."""

__version__ = "0.4.0"
SCHEMA_VERSION = 2
