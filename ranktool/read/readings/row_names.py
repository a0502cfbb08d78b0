"""Readings in which each row is a list of names, as on a ballot."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.read.cells.places import ordinal_in, place_of
from ranktool.read.cells.table import Column
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.row_signs import (
    ROWS_TRIED,
    VALID_SHARE,
    chosen_columns,
    is_survey_table,
    rows_are_named_as_lists,
)
from ranktool.read.readings.setting import Setting, repeated_share

_REPEATS_OF_BALLOTS = 0.25  # of the names down a column; lists with duplicates have far fewer
_CHOICE_WORD = re.compile(r"(?i)choice|pref|pick|favou?rite")


def names_in_rows(setting: Setting, reading: Reading, columns: list[Column]) -> Iterator[Reading]:
    table, options = setting.table, setting.options
    words = [column for column in columns if column.has_words and not column.is_numeric]
    block = chosen_columns(setting) or _sharing_or_later(setting, words)
    if options.transpose and options.header and not table.form.is_typed:
        block = [column for column in block if column is not table.columns[0]]
    if len(block) < 2 or not all(column.has_words or not column.sample for column in block):
        return
    numbered = _in_order_of_headings(block) if table.form.header else []
    if numbered and (len(numbered) == len(block) or _are_choices(setting, numbered)):
        block = numbered if options.columns is None or len(numbered) == len(block) else block
    heads = (column.head(ROWS_TRIED) for column in block)
    rows = [[name for name in row if name not in ("", "NA")] for row in zip(*heads, strict=True)]
    are_distinct = bool(np.mean([len(set(row)) == len(row) for row in rows]) >= VALID_SHARE)
    support = (
        Support.LIKELY
        if options.transpose
        else _support_of_names(setting, block, block == numbered, are_distinct)
    )
    objection = (
        None if are_distinct or support > Support.GUESS else "the names repeat within the rows"
    )
    yield replace(reading, values=tuple(block), support=support, objection=objection)


def _in_order_of_headings(columns: list[Column]) -> list[Column]:
    """Those that are headed by a place, such as "2nd choice", unless two have the same."""
    places = {column: ordinal_in(column.caption or column.name) for column in columns}
    numbered = {column: place for column, place in places.items() if place is not None}
    is_series = len(set(numbered.values())) == len(numbered) > 1
    return sorted(numbered, key=numbered.__getitem__) if is_series else []


def _are_choices(setting: Setting, block: list[Column]) -> bool:
    return rows_are_named_as_lists(setting) or all(
        _CHOICE_WORD.search(column.name) for column in block
    )


def _support_of_names(
    setting: Setting, block: list[Column], is_numbered: bool, are_distinct: bool
) -> Support:
    """The support for ballots: names that repeat down the columns but not along the rows."""
    repeats = float(np.mean([repeated_share(column) for column in block]))
    are_places = all(place_of(column.name) for column in block)
    if is_numbered and (_are_choices(setting, block) or (are_places and repeats)):
        return Support.SHOWN
    if not are_distinct or repeats < _REPEATS_OF_BALLOTS:
        return Support.GUESS
    names = {name for column in block for name in column.sample}
    is_headed = not any(column.name.removesuffix("#2") in names for column in block)
    # Two columns may be any pairs, such as the home and the away team.
    if is_headed and setting.alone and (len(block) > 2 or is_survey_table(setting.table)):
        return Support.SHOWN if is_survey_table(setting.table) else Support.LIKELY
    # Merging repeats lifts the objection to lists in columns, but is no evidence for them.
    return Support.LIKELY if setting.options.duplicates != "error" and is_headed else Support.GUESS


def _sharing_or_later(setting: Setting, words: list[Column]) -> list[Column]:
    """The columns of names. A late choice that few made may share no name with the others."""
    table = setting.table
    sharing = setting.sharing_names(words) if len(words) > 1 else []
    if not table.form.header:  # the first column names the lists, unless its names are items
        return table.columns[table.columns[0] not in sharing :] if words else []
    stems = {_without_place(column.name) for column in sharing}
    return [
        column
        for column in words
        if column in sharing
        or (ordinal_in(column.name) is not None and _without_place(column.name) in stems)
    ]


def _without_place(heading: str) -> str:
    return re.sub(r"\d+\w*|\w+(?= choice)", "", heading.casefold())
