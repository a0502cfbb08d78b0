"""Ranked lists from raw data."""
