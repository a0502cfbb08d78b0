"""Intervals for the consensus."""
