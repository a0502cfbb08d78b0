"""Tests of whether items differ: all at once, and pair by pair."""
