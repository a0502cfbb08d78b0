"""The consensus of studies that each cover only some items."""
