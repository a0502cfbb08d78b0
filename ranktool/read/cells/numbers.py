"""Numbers as people write them, and places as league tables and forms do: 1st, =2, T3, 4-5 or 6+."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.options.reading import Decimal
from ranktool.rankings import Floats, Indices, Mask, Positions, tie_intervals
from ranktool.tabular.dialect import NUMBER

NO_SCORE = r"(?i)^(|na|nan|-nan|n/a|#n/a|#na|<na>|null|\.\.?|--?|–|—|\*|\\n)$"

_NO_SCORE = re.compile(NO_SCORE)
_INFINITE = re.compile(r"(?i)[+-]?inf(inity)?", re.ASCII)
_TIME = re.compile(r"\d{1,9}(:[0-5]\d){0,2}([.,]\d+)?", re.ASCII)
_GROUPED = r"[+-]?[1-9]\d{0,2}([%s '’\xa0\u202f]\d{3})+"  # noqa: RUF001
# What papers put around a result: bold type, a currency, a spread, an interval or a footnote mark.
_ADORNED = re.compile(
    r"(?:\*\*|[$€£])?([-+−]?[\d.][-+\d.,eE]* ?%?)\**"
    r"(?: ?(?:±|\+/?-|\\pm) ?[\d.][-\d.,eE]* ?%?| ?[(\[][-+−± ]*[\d.][-+−–\d.,;%/eE to]*[)\]])?"
    r"[*†‡$]*"
)
# As East Asian keyboards type them.
_FULL_WIDTH = {0xFEE0 + ord(mark): mark for mark in "0123456789.,+-%"}
MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"),
    *("tenth", "eleventh", "twelfth"),
)
_ENDING = r"(?:st|nd|rd|th|º|°|\.)"
_PLACE = re.compile(
    rf"'?(?P<before>[=#>≥]|t[-=]?|no\.?|rank|choice|joint|tied?)? ?"
    rf"(?:(?P<number>\d{{1,9}})(?P<ending>{_ENDING})?|(?P<word>{'|'.join(_ORDINALS)}))"
    rf"(?: ?(?:[-–—]|to) ?(?P<last>\d{{1,9}}){_ENDING}?)? ?[=+t*]?"
    r"(?P<after> ?(?:choice|place|preference|pick))?(?P<gloss> ?\(\D*\)| [-–=] \D+)?",
    re.ASCII,
)
# What results and league tables write for an entrant that has no place.
UNPLACED = re.compile(r"(?i)nc|nr|dq|dsq|dn[fsq]|ret|wd|cut|unranked|not ranked|reporter")


@dataclass(frozen=True)
class Numbers:
    values: NDArray[Any]  # doubles with NaN for none, or whole numbers
    # Where doubles tie 2e-350 with 0: the place of each size among the sizes, with its sign.
    size_ranks: Floats | None = None
    are_places: bool = False  # they were written as places are: "1st", "=2" or "4-5"

    @property
    def sortable(self) -> Floats:
        return self.values if self.size_ranks is None else self.size_ranks

    @cached_property
    def has_gaps(self) -> bool:
        return bool(np.isnan(self.values).any())

    @cached_property
    def intervals(self) -> tuple[Positions, Positions] | None:
        """Of the non-empty cells, if they are valid ranks: 1 2 2 4, 1 2.5 2.5 4 or 1 3 3 4."""
        values = self.values[~np.isnan(self.values)] if self.has_gaps else self.values
        if not len(values) or not 1 <= values.min() <= values.max() <= len(values):
            return None
        whole = values.astype(np.int32, copy=False)
        taken = np.zeros(len(values) + 1, bool)
        taken[whole] = True
        if taken[1:].all() and (whole is values or (whole == values).all()):
            return whole, whole
        first, last = tie_intervals(values)
        valid = any((values == ranks).all() for ranks in (first, (first + last) / 2, last))
        return (first, last) if valid else None

    def take(self, rows: Indices) -> "Numbers":
        size_ranks = None if self.size_ranks is None else self.size_ranks[rows]
        return Numbers(self.values[rows], size_ranks, self.are_places)


@lru_cache(maxsize=4096)
def is_missing(cell: str) -> bool:
    return _NO_SCORE.fullmatch(cell) is not None


@lru_cache(maxsize=4096)
def is_number(cell: str) -> bool:
    return any(plain_spelling(cell, mark) for mark in MARKS)


def seconds(cell: str) -> float | None:
    """Of 59.9, 1:31.295 or 2:03:59; NaN for no score, and None for any other cell."""
    if not _TIME.fullmatch(cell):
        return math.nan if is_missing(cell) else None
    parts = cell.replace(",", ".").split(":")
    return round(sum(float(part) * 60.0**power for power, part in enumerate(parts[::-1])), 9)


def mostly_numbers(cells: Sequence[str]) -> bool:
    """Whether these are numbers, perhaps with a stray word that deserves an error."""
    present = [is_number(cell) for cell in cells if not is_missing(cell)]
    return bool(present) and 2 * sum(present) >= len(present)


def with_extremes(values: Floats, spelled: Callable[[Indices], list[str]]) -> Numbers:
    """Keep apart the numbers that are too small or too large for a double."""
    if len(values) and 1e-300 < values.min() <= values.max() < np.inf:
        return Numbers(values)
    sizes = np.abs(values)
    rows = np.flatnonzero((sizes < np.finfo(float).tiny) | (sizes == np.inf))
    if not len(rows):
        return Numbers(values)
    logs = np.zeros(len(values))
    logs[rows] = [_log_size(text) for text in spelled(rows)]
    if not np.isfinite(logs[rows]).any():
        return Numbers(values)
    return Numbers(values, signed_size_ranks(values, logs, logs == -np.inf))


def signed_size_ranks(values: Floats, finer: Floats, is_zero: Mask) -> Floats:
    """Each value's place by size, with its sign. `finer` orders the sizes that are equal."""
    pairs = np.nan_to_num(np.column_stack([np.abs(values), finer]))
    places = np.unique(pairs, axis=0, return_inverse=True)[1].ravel() + 1.0
    return np.where(np.isnan(values), np.nan, np.where(is_zero, 0, np.copysign(places, values)))


def are_ranks(values: Floats) -> bool:
    return Numbers(values).intervals is not None


def count_up(values: Floats) -> bool:
    """0, 1, 2… or 1, 2, 3…"""
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())


def are_on_scale_of_ranks(values: Floats) -> bool:
    """Whether the numbers are whole or halves, from 1 up to at most the number of items."""
    known = values[~np.isnan(values)]
    is_within = len(known) > 0 and 1 <= known.min() <= known.max() <= len(values)
    return bool(is_within and not (known % 0.5).any())


def could_be_places(values: Floats) -> bool:
    """Whether the numbers are whole, start near 1 and seldom repeat, as ranks with holes do."""
    values = values[np.isfinite(values)]
    is_whole = len(values) > 0 and not (values % 1).any() and 1 <= values.min() <= 3
    return bool(is_whole and len(np.unique(values)) >= 0.8 * len(values))


def plain_spelling(cell: str, decimal: Decimal) -> str | None:
    """The number as Python spells it; None for any other cell."""
    mark, grouper = MARKS[decimal]
    cell = cell if cell.isascii() else cell.translate(_FULL_WIDTH)
    adorned = _ADORNED.fullmatch(cell)
    text = (adorned[1].rstrip() if adorned else cell).replace("\N{MINUS SIGN}", "-")
    if _INFINITE.fullmatch(text):
        return text
    whole, point, fraction = text.removesuffix("%").rstrip().partition(mark)
    if re.fullmatch(_GROUPED % grouper, whole):
        whole = re.sub(r"[^\d+-]", "", whole)
    plain = f"{whole}{'.' if point else ''}{fraction}"
    if grouper in whole + fraction or not NUMBER.fullmatch(plain):
        return None
    return repr(float(plain) / 100) if text.endswith("%") else plain


@lru_cache(maxsize=64)  # most are plain zeros
def _log_size(text: str) -> float:
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.lstrip("+-").partition(".")
    if not (digits := (whole + fraction).lstrip("0")):
        return -math.inf
    if not digits.isdigit():
        return math.inf
    return math.log10(float(f"0.{digits}")) + len(digits) - len(fraction) + float(exponent or 0)


def place_of(cell: str) -> int | None:
    """The first position of the place or band; None for any other cell."""
    if not (found := _PLACE.fullmatch(cell.casefold())):
        return None
    place = _ORDINALS.index(found["word"]) + 1 if found["word"] else int(found["number"])
    if place < 1 or (found["last"] and int(found["last"]) <= place):
        return None
    return place + (found["before"] == ">")


def is_ordinal(cell: str) -> bool:
    """Whether a cell can only be a place. "T2" and "18-24" could as well be names."""
    found = _PLACE.fullmatch(cell.casefold())
    if found is None:
        return False
    is_worded = any(found.group("ending", "word", "after", "gloss"))
    return is_worded or found["before"] in ("rank", "choice", "=", "#")


def names_choice(heading: str) -> bool:
    """Whether a heading can only be a place on a ballot, as "2nd" and "Second choice" are."""
    return is_ordinal(heading.replace("_", " ")) and not heading[-1].isdigit()


def may_name_choice(heading: str) -> bool:
    """Under "Choice 2" may stand the second choice, or else the rank of an item of that name."""
    return bool(re.fullmatch(r"(?i)(choice|pref(erence)?|pick|rank|place)[ _.#]*\d+", heading))


def ordinal_in(heading: str) -> int | None:
    """The place that a heading such as "Second choice" or "V2" ends with or holds."""
    found = re.findall(rf"\d{{1,9}}|\b(?:{'|'.join(_ORDINALS)})(?![a-z])", heading.casefold())
    if not found:
        return None
    return int(found[-1]) if found[-1].isdecimal() else _ORDINALS.index(found[-1]) + 1
