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
    words_in,
)
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.setting import Setting, repeated_share

_NO_ITEM = re.compile(r"https?://.*|\d{1,4}([-/.])\d\d?\1\d{2,4}([ T].*)?|\d+(:\d\d)+\.\d+")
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


def check_not_best_and_worst(setting: Setting) -> None:
    """Refuse rows that each choose among a few items, unless the options say how to read them."""
    table = setting.table
    if setting.tool or not table.form.header or setting.options.given(_STRUCTURE):
        return
    words = [column for column in table.columns[:30] if column.has_words]
    letters = [one for one in words if {*map(header_key, one.sample)} <= {*"abcdefgh"}]
    sides = setting.sharing_names([one for one in words if one not in letters]) if letters else []
    choices = [
        one for one in letters if {*map(header_key, one.sample)} <= {*"abcdefgh"[: len(sides)]}
    ]
    if len(sides) > 1 and (
        choices := [one for one in choices if len({*one.sample}) > 1 and repeated_share(one)]
    ):
        raise table.error(
            f"each row seems to choose among a few items, with the choice in "
            f"{examples(column.name for column in choices)}. For two items, name that column with "
            f"{as_typed('winner_column')}. For more, write a row of names for each, the best first, "
            f"and pass {as_typed(transpose=True)}. If the table holds something else, "
            f"name its {as_typed('layout')}."
        )
