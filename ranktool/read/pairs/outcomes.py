"""What a cell says of who won."""

import re

import numpy as np

from ranktool.pairs import LOSS, TIE, WIN
from ranktool.rankings import Indices
from ranktool.read.cells.headings import header_key, words_in
from ranktool.read.cells.table import Column

UNKNOWN = -1

_HEADINGS = re.compile(
    r".*(winner|result|outcome|prefer|verdict).*|.*(won|win)|wins|choice|chosen|label|vote|better|ftr|res"
)
_TIE = re.compile(r"tied?(bothbad)?|drawn?|none|neither|both.*|equal.*|same|nopreference")
# These are taken only under a heading that announces an outcome.
_USUAL = {
    **dict.fromkeys(["a", "left", "first", "win", "won", "w", "1-0", "a>b", "a>>b"], WIN),
    **dict.fromkeys(["b", "right", "second", "loss", "lost", "lose", "0-1", "b>a", "b>>a"], LOSS),
    **dict.fromkeys(["d", "t", "x", "=", "a=b", "1/2-1/2", "½-½", "0.5-0.5"], TIE),
}
_NUMBERED = (
    {"1": WIN, "0.5": TIE, "0": LOSS},
    {"1": WIN, "0": TIE, "-1": LOSS},
    {"1": WIN, "0": TIE, "2": LOSS},
)


def names_outcome(column: Column) -> bool:
    return bool(_HEADINGS.fullmatch(column.key))


def own_words(column: Column, other: Column) -> list[str]:
    """The words of a heading that the other lacks, such as "home" in "home_team"."""
    return [word for word in words_of(column) if word not in words_of(other)]


def words_of(column: Column) -> list[str]:
    return re.findall(r"\d+|[^\d ]+", " ".join(words_in(column.name)))


def outcomes_in(column: Column, first: Column, second: Column, *, is_announced: bool) -> Indices:
    """For each row: whether the first side won, tied or lost, or else `UNKNOWN`."""
    codes, labels = column.coded
    outcomes = np.array(_meanings(column, first, second, is_announced), np.int8)[codes]
    index = {label: code for code, label in enumerate(labels)}
    for side, outcome in (second, LOSS), (first, WIN):  # a name goes before any other meaning
        as_label = np.array([index.get(name, -1) if name else -1 for name in side.coded.labels])
        if (as_label >= 0).any():
            outcomes[as_label[side.coded.codes] == codes] = outcome
    return outcomes.astype(np.intp)


def _meanings(column: Column, first: Column, second: Column, is_announced: bool) -> list[int]:
    """Of each of the column's labels, where it is not the name of a side."""
    spellings = [re.sub(r"\s|\.0$", "", label.casefold()) for label in column.coded.labels]
    known: dict[str, int] = {}
    ours, theirs = own_words(first, second), own_words(second, first)
    if is_announced:
        known |= _USUAL | _numbered(column, ours, theirs, set(spellings))
        if ours and theirs and ours[0].isalpha() and ours[0][0] != theirs[0][0]:
            known |= {ours[0][0]: WIN, theirs[0][0]: LOSS}  # H and A, for home and away
        known |= {"w": WIN, "l": LOSS} if {"w", "l"} <= {*spellings} else {}
    for words, side, outcome in (ours, first, WIN), (theirs, second, LOSS):
        plain = [word for word in words if word.isalpha()]
        known |= dict.fromkeys([side.key, *plain, *(f"{word}win" for word in words)], outcome)
    names = {*first.coded.labels, *second.coded.labels}

    def meaning(label: str, spelling: str) -> int:
        key = header_key(label) if label[:1].isalpha() else spelling
        if label in names:  # an item, which may not play in this row
            return UNKNOWN
        return known.get(spelling, known.get(key, TIE if _TIE.fullmatch(key) else UNKNOWN))

    return [*map(meaning, column.coded.labels, spellings)]


def _numbered(
    column: Column, ours: list[str], theirs: list[str], cells: set[str]
) -> dict[str, int]:
    """0 and 1 alone may score the first side or number the winner, unless the heading tells."""
    for words, won, lost in (ours, WIN, LOSS), (theirs, LOSS, WIN):
        if {*words_of(column)} & {*words}:
            return {"1": won, "true": won, "0.5": TIE, "0": lost, "false": lost}
    return next((one for one in _NUMBERED if cells & (one.keys() - {"0", "1"})), {})
