"""What makes any reading implausible, whatever its layout. Such a reading is never advised."""

import re
from string import ascii_lowercase

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.headings import (
    COUNTER_KEYS,
    ListHeading,
    describes_item,
    header_key,
    list_heading,
    mentions_rank,
    words_in,
)
from ranktool.read.cells.table import Column
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.setting import Setting, repeated_share

_NO_ITEM = re.compile(r"https?://.*|\d{1,4}([-/.])\d\d?\1\d{2,4}([ T].*)?|\d+(:\d\d)+\.\d+")
_DRAW = re.compile(r"|0|na|none|neither|both.*|tie.*|draw|equal|same")
_SIDES = ({"winner", "loser"}, {"home", "away"}, {"left", "right"}, {"white", "black"})
_STRUCTURE = {"layout", "transpose", "columns", "item_column", "list_column", "score_column"}


def doubt_of(reading: Reading) -> str | None:
    """The layout's own doubt, or one about a column's role that the options did not give it."""
    setting, item, group = reading.setting, reading.item, reading.group
    if reading.doubt or setting.tool:
        return reading.doubt
    if item and not setting.options.item_column:
        if 2 * sum(map(bool, map(_NO_ITEM.fullmatch, item.sample))) > len(item.sample):
            return f"{quoted(item.name)} holds dates, times or links, and no items"
        if item.key.removesuffix("s") in ("comment", "remark"):
            return f"{quoted(item.name)} holds remarks, and no items"
        if group and list_heading(item.name) == ListHeading.SURE > list_heading(group.name):
            return f"{quoted(item.name)} is headed as lists are"
        if 4 * (item.packed.lengths == 0).sum() > len(item.packed):
            return f"many rows have no name in {quoted(item.name)}"
    if group and not setting.options.list_column and group.is_numeric and mentions_rank(group.name):
        return f"{quoted(group.name)} holds ranks, and names no lists"
    is_guessed = reading.layout.has_one_score and reading.support == Support.GUESS
    for score in reading.values if is_guessed and not setting.score else ():
        is_label = score.key in COUNTER_KEYS or words_in(score.name)[-1:] in (["id"], ["year"])
        if is_label or (describes_item(score.name) and len(setting.table.columns) > 6):
            return f"{quoted(score.name)} describes the items, and is no score"
    return None


def check_not_pairwise(setting: Setting) -> None:
    """Refuse rows that each compare a few items, unless the options say how to read them."""
    table = setting.table
    if setting.tool or not table.form.header or setting.options.given(_STRUCTURE):
        return
    words = [column for column in table.columns[:30] if column.has_words and repeated_share(column)]
    sharing = setting.sharing_names(words)
    headed = {word for column in sharing for word in words_in(column.name)}
    outcomes = [
        column
        for column in words
        if _is_outcome(column, [other for other in sharing if other is not column], setting)
    ]
    if outcomes or any(pair <= headed for pair in _SIDES):
        named = examples(column.name for column in outcomes or sharing)
        cause = (
            f"each row seems to compare a few items, with the outcome in {named}, and such a table "
            "cannot be read. Write each comparison as a row of names, the best first, and pass "
            f"{as_typed(transpose=True)}. If the table holds something else, name its {as_typed('layout')}."
        )
        raise table.error(cause)


def _is_outcome(column: Column, sides: list[Column], setting: Setting) -> bool:
    """Whether each cell points at one of the sides: by its heading, by a letter, or by its name."""
    labels = {
        header_key(label) for label in column.sample if not _DRAW.fullmatch(header_key(label))
    }
    letters = set(ascii_lowercase[: len(sides)])
    sides = [side for side in sides if not labels & {*map(header_key, side.sample)}] or sides
    if len(sides) < 2 or not labels:
        return False
    if not labels & {*map(header_key, sides[0].sample)}:
        headings = {word for side in sides for word in [side.key, *words_in(side.name)]}
        return len(labels) > 1 and labels <= headings | letters
    rows = zip(*(one.head(setting.rows_compared) for one in [column, *sides]), strict=True)
    return len(sides) == 2 and all(
        len({a, b}) == 2 and (won in (a, b) or _DRAW.fullmatch(header_key(won)))
        for won, a, b in rows
    )
