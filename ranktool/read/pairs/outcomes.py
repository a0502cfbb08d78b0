"""What a game's cells say: who won, and the covariates that the ratings are to allow for."""

import math
import re

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.rankings import Floats, Mask
from ranktool.read.cells.headings import header_key, words_in
from ranktool.read.cells.numbers import is_missing
from ranktool.read.cells.table import Column, Table

_WIN, _TIE, _LOSS = 1.0, 0.5, 0.0  # the first side's share of the point
_HEADINGS = re.compile(
    r".*(winner|result|outcome|prefer|verdict).*|.*(won|wins?)"
    r"|choice|chosen|label|vote|better|ftr?|res|score|final|fulltime"
)
_TIED = re.compile(r"tied?(bothbad)?|drawn?|none|neither|both.*|equal.*|same|nopreference")
_UNPLAYED = re.compile(r"(?i)postponed|ppd|p-p|tb[acd]|vs?\.?|cancell?ed|abandoned|-:-|scheduled")
_DASHES = re.compile("[:\u2010-\u2015\u2212]")
_TWO_SCORES = re.compile(r"(\d+(?:\.5)?)-(\d+(?:\.5)?)")
_SHARE = re.compile(r"0?[.,]\d+(e-\d+)?|\d(\.\d+)?e-\d+")
_OF_CHESS = {"1-0", "0-1", "½-½", "1/2-1/2", "0.5-0.5", "*"}
_FLAGS = {"true": 1.0, "yes": 1.0, "1": 1.0, "false": 0.0, "no": 0.0, "0": 0.0}
# These are taken only under a heading that announces an outcome.
_USUAL = {
    **dict.fromkeys(["a", "left", "first", "win", "won", "w", "a>b", "a>>b"], _WIN),
    **dict.fromkeys(["b", "right", "second", "loss", "lost", "lose", "b>a", "b>>a"], _LOSS),
    **dict.fromkeys(["d", "t", "x", "=", "a=b", "1/2-1/2", "½-½", "½", "1/2"], _TIE),
}


def names_outcome(column: Column) -> bool:
    """By its heading, or by cells that can only be results of chess."""
    cells = {_spelling(cell) for cell in column.sample}
    return bool(_HEADINGS.fullmatch(column.key)) or (len(cells) > 1 and cells <= _OF_CHESS)


def _spelling(cell: str) -> str:
    """Without spaces, or a half-time score or the like in brackets."""
    return _DASHES.sub("-", re.sub(r"\s|(?<=\d)\.0+$|\([^a-z()]*\)", "", cell.casefold()))


def own_words(column: Column, other: Column) -> list[str]:
    """The words of a heading that the other lacks, such as "home" in "home_team"."""
    return [word for word in words_in(column.name) if word not in words_in(other.name)]


def is_unplayed(column: Column) -> Mask:
    return column.mapped(lambda cell: is_missing(cell) or bool(_UNPLAYED.fullmatch(cell)))


def holds_flags(column: Column) -> bool:
    cells = {label.casefold() for label in column.coded.labels if not is_missing(label)}
    return bool(cells) and cells <= _FLAGS.keys()


def scores_in(column: Column) -> Floats:
    """Its numbers, with true as 1 and false as 0."""
    if not column.has_words or not holds_flags(column):
        return column.numbers.values.astype(float)
    return column.mapped(lambda cell: _FLAGS.get(cell.casefold(), np.nan))


def points_in(column: Column, first: Column, second: Column, *, is_announced: bool) -> Floats:
    """For each row, the first side's share of the point; NaN where the cell is not understood."""
    codes, labels = column.coded
    points = np.array(_meanings(column, first, second, is_announced))[codes]
    index = {label: code for code, label in enumerate(labels)}
    for side, share in (second, _LOSS), (first, _WIN):  # a name goes before any other meaning
        as_label = np.array([index.get(name, -1) if name else -1 for name in side.coded.labels])
        if (as_label >= 0).any():
            points[as_label[side.coded.codes] == codes] = share
    return points


def _meanings(column: Column, first: Column, second: Column, is_announced: bool) -> list[float]:
    """Of each of the column's labels, where it is not the name of a side."""
    labels = column.coded.labels
    spellings = [*map(_spelling, labels)]
    known: dict[str, float] = {}
    ours, theirs = own_words(first, second), own_words(second, first)
    if is_announced:
        known |= _USUAL | _numbered({*words_in(column.name)}, ours, theirs, set(spellings))
        for found in filter(None, map(_TWO_SCORES.fullmatch, spellings)):
            known[found[0]] = (1 + np.sign(float(found[1]) - float(found[2]))) / 2
        if ours and theirs and ours[0].isalpha() and ours[0][0] != theirs[0][0]:
            known |= {ours[0][0]: _WIN, theirs[0][0]: _LOSS}  # H and A, for home and away
        known |= {"w": _WIN, "l": _LOSS} if {"w", "l"} <= {*spellings} else {}
    for words, side, share in (ours, first, _WIN), (theirs, second, _LOSS):
        plain = [word for word in words if word.isalpha()]
        known |= dict.fromkeys([side.key, *plain, *(f"{word}win" for word in words)], share)
    names = {*first.coded.labels, *second.coded.labels}

    def meaning(label: str, spelling: str) -> float:
        key = header_key(label) if label[:1].isalpha() else spelling
        if label in names:  # an item, which may not play in this row
            return math.nan
        is_tie = _TIED.fullmatch(key) or words_in(label)[:1] in (["tie"], ["draw"])
        return known.get(spelling, known.get(key, _TIE if is_tie else math.nan))

    return [*map(meaning, labels, spellings)]


def _numbered(
    heading: set[str], ours: list[str], theirs: list[str], cells: set[str]
) -> dict[str, float]:
    """0 and 1 alone may score the first side or number the winner, unless the heading tells."""
    shares = {cell: float(cell.replace(",", ".")) for cell in cells if _SHARE.fullmatch(cell)}
    if "-1" in cells or "2" in cells:
        return {"1": _WIN, "0": _TIE, "1.5": _TIE, "-1" if "-1" in cells else "2": _LOSS}
    named = [word for word in (*ours, *theirs) if word in heading]
    if named and named[0] in theirs:
        return {cell: 1 - share for cell, share in (_FLAGS | shares).items()}
    return _FLAGS | shares if named or shares else {}


def covariate_columns(table: Table, entry: str) -> list[Column]:
    columns = table.all_chosen(entry, "covariate")
    is_one_twice = len(columns) == 1 and "," in entry and "," not in columns[0].name
    if len(columns) not in (1, 2) or is_one_twice:
        raise table.error(
            f"{as_typed(covariate=entry)} must name one column, or two different ones as A,B. "
            "Give each covariate separately."
        )
    return columns


def covariate_values(columns: list[Column]) -> Floats:
    """One column as it is, or (A − B)/(A + B) of two."""
    values = [scores_in(column) for column in columns]
    for column, own in zip(columns, values, strict=True):
        cause = "a covariate needs a finite number in every game. Fill it in, or delete the row."
        column.refuse_any(~np.isfinite(own), cause)
        if len(columns) == 2:
            cause = (
                "(A - B)/(A + B) needs numbers of 0 or more. Correct it, or give "
                f"{as_typed('covariate')} one column that holds the difference."
            )
            column.refuse_any(own < 0, cause)
    if len(values) == 1:
        return values[0]
    ours, theirs = values
    return np.asarray((ours - theirs) / np.where(ours + theirs, ours + theirs, 1))
