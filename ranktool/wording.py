"""Counts and examples, worded the same way in every message."""

from collections.abc import Iterable

_LONGEST_NAME = 60


def counted(number: float, noun: str) -> str:
    """ "1 item" or "3,051 items"."""
    count = f"{number:,.1f}".removesuffix(".0")
    return f"{count} {noun}{'' if count == '1' else 's'}"


def quoted(name: object) -> str:
    text = str(name)
    return f"'{text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME] + '…'}'"


def examples(names: Iterable[object], most: int = 3) -> str:
    """The first few names, and how many more there are."""
    every = list(names)
    shown = ", ".join(map(quoted, every[:most]))
    return f"{shown} and {len(every) - most:,} more" if len(every) > most else shown


def figure(value: float) -> str:
    """Three significant digits, with no exponent for large numbers."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
