"""Signs that each row of a table is a list, and what the headings of such a table hold."""

import re

from ranktool.read.cells.headings import (
    ITEM_KEYS,
    VAGUE_ITEM_KEYS,
    ListHeading,
    header_key,
    list_heading,
)
from ranktool.read.cells.table import Column, Table, split_names
from ranktool.read.readings.setting import Setting, repeated_share

ROWS_TRIED = 50
VALID_SHARE = 0.8  # of the rows must be valid: a form may let a respondent give one rank twice
_SURVEY_HEADINGS = (
    "timestamp",
    "start time",
    "start date",
    "completion time",
    "respondent id",
    "response id",
)
QUESTION_AND_CHOICE = re.compile(r"(?s)(.*?) ?\[(.+)\]")


def item_name(column: Column) -> str:
    """ "fig" of "Rank the snacks [fig]"."""
    found = QUESTION_AND_CHOICE.fullmatch(column.caption or column.name)
    return found[2].strip() if found else column.name


def chosen_columns(setting: Setting) -> list[Column]:
    """The columns that `columns` names, unless it names rows."""
    table, text = setting.table, setting.options.columns
    if text is None or not table.form.header:
        return []
    names = split_names(text, [column.name for column in table.columns])
    found = [
        table.named(name)
        or next((column for column in table.columns if item_name(column) == name), None)
        for name in names
    ]
    return list(filter(None, found)) if all(found) else []


def rows_are_named_as_lists(setting: Setting, firmness: ListHeading = ListHeading.LIKELY) -> bool:
    table = setting.table
    headed = [column for column in table.columns if list_heading(column.name) >= firmness]
    has_items = any(column.key in ITEM_KEYS - VAGUE_ITEM_KEYS for column in table.columns)
    is_named = any(
        not repeated_share(column) and (column.has_words or column is table.columns[0])
        for column in headed
    )
    return setting.alone and not has_items and (is_named or is_survey_table(table))


def is_survey_table(table: Table) -> bool:
    return are_survey_headings([column.name for column in table.columns[:3]])


def are_survey_headings(headings: list[str]) -> bool:
    return not {*map(header_key, _SURVEY_HEADINGS)}.isdisjoint(map(header_key, headings))
