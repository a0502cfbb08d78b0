"""Counts, examples, remarks and users' names, worded the same way in every message."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal, Self

_LONGEST_NAME, _START_KEPT = 60, 20
_MOST_DECIMALS = 6
_SMALLEST_SHOWN = 0.01
# An "aside" is true, but does not change how the answer is read. "order" is about the order of
# the command's own table. The other topics are questions that a report answers by its own rule.
Topic = Literal["aside", "order", "chance", "camps", "lists"]
# Control characters, line separators, direction overrides and undecodable bytes.
_ACTIVE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def counted(number: float, noun: str) -> str:
    """ "1 item" or "3,051 items"."""
    count = f"{number:,.1f}".removesuffix(".0")
    return f"{count} {noun}{'' if count == '1' else 's'}"


def one_line(name: str) -> str:
    """A user's name with any line break spelt out, as those in a finding part its lines."""
    return name.replace("\n", "\\n")


def lines(*sentences: str) -> str:
    """A finding: the answer first, and each further point on a line of its own."""
    return "\n".join(filter(None, sentences))


def quoted(name: object) -> str:
    """A long name loses its middle: a survey's headings differ only at their ends."""
    text = one_line(str(name))
    if len(text) > _LONGEST_NAME:
        text = f"{text[:_START_KEPT]}…{text[_START_KEPT - _LONGEST_NAME :]}"
    return f"'{text}'"


def joined(parts: Iterable[str], word: str = "and") -> str:
    """ "a, b and c"."""
    *earlier, last = parts
    return f"{', '.join(earlier)} {word} {last}" if earlier else last


def examples(names: Iterable[object], most: int = 3) -> str:
    """The first few names, and how many more there are."""
    every = list(names)
    shown = ", ".join(map(quoted, every[:most]))
    return f"{shown} and {len(every) - most:,} more" if len(every) > most else shown


def families_of(families: Sequence[Sequence[str]], most: int = 3) -> str:
    """The first few names in each of the first three groups, and how many more groups there are."""
    shown, more = "; ".join(examples(names, most) for names in families[:3]), len(families) - 3
    return f"{shown}; and {counted(more, 'more group')}" if more > 0 else shown


def percent(share: float, limit: float = 1) -> str:
    """A whole percentage, with decimals only where rounding would reach 0, 100% or `limit`."""

    def sides(value: float) -> list[tuple[bool, bool]]:
        return [(value < bound, value > bound) for bound in (0, 1, limit)]

    decimals = 0
    while decimals < _MOST_DECIMALS and sides(round(share, decimals + 2)) != sides(share):
        decimals += 1
    return f"{share:.{decimals}%}"


def figure(value: float) -> str:
    """Three significant digits, with no exponent for large numbers."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def by_chance(expected: float) -> str:
    """A count expected by chance, with no exponent."""
    return figure(expected) if expected >= _SMALLEST_SHOWN else f"under {_SMALLEST_SHOWN}"


def estimate(value: float) -> str:
    """An effect: two decimals, or two digits if it is small."""
    return f"{value:,.2f}" if abs(value) >= 0.1 else f"{value:.2g}"


class Remark(str):
    """The fact, and then any advice. A report leaves out the advice, which is for one command."""

    fact: str
    topic: Topic | None

    def __new__(cls, fact: str, advice: str = "", *, topic: Topic | None = None) -> Self:
        remark = super().__new__(cls, f"{fact} {advice}" if advice else fact)
        remark.fact, remark.topic = fact, topic
        return remark


def without_advice(text: str) -> Remark:
    return Remark(text.fact, topic=text.topic) if isinstance(text, Remark) else Remark(text)


def printable(text: str) -> str:
    """Spell out the characters that would move the cursor or restyle the screen."""
    return _ACTIVE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
