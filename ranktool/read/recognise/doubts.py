"""What makes any reading implausible, whatever its layout. Such a reading is never advised."""

import re

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.headings import (
    COUNTER_KEYS,
    ListHeading,
    describes_item,
    header_key,
    list_heading,
    mentions_rank,
    names_count,
    usual_end,
    words_in,
)
from ranktool.read.cells.places import names_choice
from ranktool.read.cells.table import Column
from ranktool.read.recognise.reading import Reading, Support
from ranktool.read.recognise.setting import Setting, are_one_family

_NO_ITEM = re.compile(r"https?://.*|\d{1,4}([-/.])\d\d?\1\d{2,4}([ T].*)?|\d+(:\d\d)+\.\d+")
_FEW_COLUMNS = 6  # among more, most say something about the items and rank nothing
_ROWS_TRIED = 50
_ENDS = {"best", "worst", "most", "least", "top", "bottom", "winner", "chosen", "selected"}
_NO_ITEMS = {"comment", "remark", "seed", "fold", "metric", "measure", "replicate"}
_STRUCTURE = {"layout", "transpose", "columns", "item_column", "list_column", "score_column"}


def doubt_of(reading: Reading) -> str | None:
    """The layout's own doubt, or one about a column's role that the options did not give it."""
    setting, table, item, group = reading.setting, reading.table, reading.item, reading.group
    if reading.doubt or setting.tool:
        return reading.doubt
    is_bare = not item and not table.form.header and not reading.layout.list_a_row
    if is_bare and "columns" in reading.answer and reading.values[0].is_numeric:
        return "neither the rows nor the columns have names"
    of_rows = group if reading.layout.list_a_row else None if group else item
    if of_rows and of_rows.sample and names_count(of_rows.sample[0]):
        return f"the row {quoted(of_rows.sample[0])} may count the lists"
    if item and not setting.options.item_column:
        if 2 * sum(map(bool, map(_NO_ITEM.fullmatch, item.sample))) > len(item.sample):
            return f"{quoted(item.name)} holds dates, times or links, and no items"
        if item.key.removesuffix("s") in _NO_ITEMS:
            return f"{quoted(item.name)} is not headed as items are"
        if group and list_heading(item.name) == ListHeading.SURE > list_heading(group.name):
            return f"{quoted(item.name)} is headed as lists are"
        if 4 * (item.packed.lengths == 0).sum() > len(item.packed):
            return f"many rows have no name in {quoted(item.name)}"
    if group and not setting.options.list_column and group.is_numeric and mentions_rank(group.name):
        return f"{quoted(group.name)} holds ranks, and names no lists"
    is_guessed = reading.layout.has_one_score and reading.support == Support.GUESS
    for other in table.columns if is_guessed and not reading.values else ():
        is_timed = other.sample and all(
            re.match(r"[-+]?\d+\D.*\.\d", one) for one in other.sample[:3]
        )
        if is_timed and other not in (item, group):
            return f"{quoted(other.name)} may hold scores, in a form that cannot be read"
    for score in reading.values if is_guessed and not setting.score else ():
        is_label = score.key in COUNTER_KEYS or words_in(score.name)[-1:] in (["id"], ["year"])
        is_rank = mentions_rank(score.name) and (table.values(score) == 1).any()
        is_fact = describes_item(score.name) or (reading.position and not usual_end(score.name))
        if is_label or (is_fact and not is_rank and len(table.columns) > _FEW_COLUMNS):
            return f"{quoted(score.name)} describes the items, and is no score"
    return None


def check_not_best_and_worst(setting: Setting) -> None:
    """Refuse rows that each choose among a few items, unless the options say how to read them."""
    table = setting.table
    if setting.tool or not table.form.header or setting.options.given(_STRUCTURE):
        return
    columns = table.columns[:30]
    marks = {one: {*map(header_key, one.sample)} for one in columns}
    marked = [
        one for one in columns if marks[one] <= {*"abcdefgh"} or _ENDS & {*words_in(one.name)}
    ]
    words = [one for one in columns if one.has_words and not one.is_numeric and one not in marked]
    sides = setting.sharing_names(words) if marked else []
    are_places = any(names_choice(one.name) or mentions_rank(one.name) for one in sides)
    if len(sides) < 2 or are_places or not are_one_family(sides):
        return
    rows = list(zip(*(one.head(_ROWS_TRIED) for one in sides), strict=True))

    def points_to_a_side(column: Column) -> bool:
        is_by_name = all(map(tuple.__contains__, rows, column.head(_ROWS_TRIED)))
        return is_by_name or marks[column] <= {*"abcdefgh"[: len(sides)], *"12345678"[: len(sides)]}

    varying = (one for one in marked if len(marks[one]) > 1 and one.repeated_share)
    if choices := list(filter(points_to_a_side, varying)):
        raise table.error(
            f"each row seems to choose among a few items, with the choice in "
            f"{examples(column.name for column in choices)}. For two items, name that column with "
            f"{as_typed('winner_column')}. For more, write a row of names for each, the best first, "
            f"and pass {as_typed(transpose=True)}. If the table holds something else, "
            f"name its {as_typed('layout')}."
        )
