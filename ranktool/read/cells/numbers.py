"""Numbers as people write them."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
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
_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}


class BadNumber(Exception):
    """A cell that cannot be read as a number."""

    def __init__(self, row: int, cause: str, *, is_ambiguous: bool = False) -> None:
        super().__init__(cause)
        self.row = row
        self.is_ambiguous = is_ambiguous  # naming the decimal mark would settle it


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
        """The rank intervals of the non-empty cells; None if they are not valid ranks."""
        return rank_intervals(self.values[~np.isnan(self.values)] if self.has_gaps else self.values)

    def take(self, rows: Indices) -> "Numbers":
        size_ranks = None if self.size_ranks is None else self.size_ranks[rows]
        return Numbers(self.values[rows], size_ranks, self.are_places)


@lru_cache(maxsize=4096)
def is_missing(cell: str) -> bool:
    return _NO_SCORE.fullmatch(cell) is not None


@lru_cache(maxsize=4096)
def is_number(cell: str) -> bool:
    return any(_plain(cell, mark) is not None for mark in _MARKS)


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


def plain_spellings(cells: Sequence[str], decimal: Decimal | None, usual: Decimal) -> list[str]:
    """The cells as Python spells numbers. `usual` is the mark that goes with the separator."""
    mark = decimal or _decimal_mark(cells, usual)
    spellings = []
    for row, cell in enumerate(cells):
        plain = "nan" if is_missing(cell) else _plain(cell, mark)
        if plain is None and is_number(cell):
            cause = f"{quoted(cell)} does not have the decimal {mark} of its column"
            raise BadNumber(row, f"{cause}. Use one decimal mark throughout.")
        if plain is None:
            raise BadNumber(
                row,
                f"{quoted(cell)} is not a number. Correct it, or empty the cell if there is no "
                f"score. If the column holds names, pass {as_typed(layout='lists')}; if the line "
                f"holds column names, {as_typed(header=True)}; if it holds units, delete it.",
            )
        spellings.append(plain)
    return spellings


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


def rank_intervals(values: NDArray[Any]) -> tuple[Positions, Positions] | None:
    """The intervals of valid ranks (1 2 2 4, 1 2.5 2.5 4 or 1 3 3 4); None for other numbers."""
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


def are_ranks(values: Floats) -> bool:
    return Numbers(values).intervals is not None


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


def _plain(cell: str, decimal: Decimal) -> str | None:
    mark, grouper = _MARKS[decimal]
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


def _decimal_mark(cells: Sequence[str], usual: Decimal) -> Decimal:
    """The decimal mark, if some cell settles it. 1,234 does not, which matters beside a 999."""
    marked = [(row, cell) for row, cell in enumerate(cells) if "," in cell or "." in cell]
    undecided = None
    for row, cell in marked:
        fitting = [mark for mark in _MARKS if _plain(cell, mark) is not None]
        if len(fitting) == 1:
            return fitting[0]
        if fitting and undecided is None:
            undecided = row
    if undecided is None:
        return usual
    seen: Decimal = "comma" if "," in cells[undecided] else "point"
    if seen != usual and any(cell.lstrip("+-").isdigit() for cell in cells):
        raise BadNumber(
            undecided,
            f"the {seen} in {quoted(cells[undecided])} may mark decimals or thousands. Pass "
            f"{as_typed(decimal='comma')} or {as_typed(decimal='point')} to name the decimal mark.",
            is_ambiguous=True,
        )
    return seen


@lru_cache(maxsize=64)  # most are plain zeros
def _log_size(text: str) -> float:
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.lstrip("+-").partition(".")
    if not (digits := (whole + fraction).lstrip("0")):
        return -math.inf
    if not digits.isdigit():
        return math.inf
    return math.log10(float(f"0.{digits}")) + len(digits) - len(fraction) + float(exponent or 0)
