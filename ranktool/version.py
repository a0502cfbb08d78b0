"""The version of the tool, and that of the manifest format."""

__version__ = "0.3.0"
SCHEMA_VERSION = 1
