"""Readings in which each row gives a rank or a score to the items that head the columns."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.read.cells.headings import (
    HEADER_WORDS,
    ITEM_KEYS,
    VAGUE_ITEM_KEYS,
    ListHeading,
    list_heading,
)
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.row_signs import (
    QUESTION_AND_CHOICE,
    ROWS_TRIED,
    VALID_SHARE,
    chosen_columns,
    is_survey_table,
    rows_are_named_as_lists,
)
from ranktool.read.readings.setting import Setting

_WIDEST_SEARCHED = 30  # columns, of which each in turn is left out in search of the ranks
_MOST_LISTS_AN_ITEM = 50  # a longer table is not offered on its side, unless something points to it
_SURVEY_FLAGS = ("status", "finished")  # Qualtrics' own small numbers


def numbers_in_rows(setting: Setting, reading: Reading, columns: list[Column]) -> Iterator[Reading]:
    table, options = setting.table, setting.options
    numeric = [column for column in columns if column.is_numeric or not column.has_words]
    first = table.columns[0]
    is_said_to_name = table.form.indexed or options.header or first.key in HEADER_WORDS
    if list_heading(first.name) or not first.named or (options.transpose and is_said_to_name):
        numeric = [column for column in numeric if column is not first]
    if (
        len(numeric) < 2
        or not table.form.header
        or not any(column.is_numeric for column in numeric)
    ):
        return
    if options.transpose and not all(
        _is_comparable_along_rows(table, column) for column in numeric
    ):
        return
    if chosen := chosen_columns(setting):
        support = Support.NAMED if options.transpose else Support.GUESS
        yield replace(reading, values=tuple(chosen), support=support)
        return
    blocks = _rank_blocks(setting, numeric) if setting.best() in (None, "low") else []
    for block in blocks:
        names = {"columns": ",".join(column.name for column in block)} if len(blocks) > 1 else {}
        support = _support_of_ranks(setting, block, is_part=len(block) < len(numeric))
        yield replace(
            reading, values=tuple(block), support=support, answer={**reading.answer, **names}
        )
    if options.transpose or (not blocks and _could_be_scores(setting, numeric)):
        yield replace(reading, values=tuple(numeric), support=_support_of_scores(setting, numeric))


def _is_comparable_along_rows(table: Table, column: Column) -> bool:
    """Numbers too small for a double are ordered within their column only."""
    return not column.has_words and table.numbers(column).size_ranks is None


def _could_be_scores(setting: Setting, numeric: list[Column]) -> bool:
    is_short = len(setting.table) <= len(numeric) * _MOST_LISTS_AN_ITEM
    return rows_are_named_as_lists(setting) or (setting.alone and is_short)


def _support_of_scores(setting: Setting, numeric: list[Column]) -> Support:
    table, options = setting.table, setting.options
    is_rival = (
        options.columns is None
        and rows_are_named_as_lists(setting, ListHeading.SURE)
        and not all(are_ranks(table.values(column)) for column in numeric[:3])
    )
    return Support.USUAL if options.transpose or is_rival else Support.GUESS


def _rank_blocks(setting: Setting, numeric: list[Column]) -> list[list[Column]]:
    """Sets of columns along which the rows hold ranks: each question's, or else the largest."""
    heads = {column: setting.table.values(column)[:ROWS_TRIED] for column in numeric}

    def hold_ranks(block: list[Column]) -> bool:
        rows = np.column_stack([heads[column] for column in block])
        rows = rows[~np.isnan(rows).all(axis=1)]
        return bool(
            (rows > 1).any(axis=1).sum() > 1
            and np.mean([are_ranks(row) for row in rows]) >= VALID_SHARE
        )

    questions: dict[str, list[Column]] = {}
    for column in numeric:
        if found := QUESTION_AND_CHOICE.fullmatch(column.caption or column.name):
            questions.setdefault(found[1], []).append(column)
    if blocks := [block for block in questions.values() if len(block) > 1 and hold_ranks(block)]:
        return blocks
    if is_survey_table(setting.table):  # whose forms have fields that nobody fills
        numeric = [
            column for column in numeric if column.is_numeric and column.key not in _SURVEY_FLAGS
        ]
    small = [
        column
        for column in numeric
        if not ((heads[column] < 1) | (heads[column] > len(numeric))).any()
    ]
    trials = [small] + [
        small[:j] + small[j + 1 :]
        for j in range(len(small) if len(small) < _WIDEST_SEARCHED else 1)
    ]
    is_large = (
        block
        for block in trials
        if len(block) > 1 and (2 * len(block) > len(numeric) or is_survey_table(setting.table))
    )
    return next(([block] for block in is_large if hold_ranks(block)), [])


def _support_of_ranks(setting: Setting, block: list[Column], *, is_part: bool) -> Support:
    table = setting.table
    is_question = all(
        QUESTION_AND_CHOICE.fullmatch(column.caption or column.name) for column in block
    )
    is_form = is_question or is_survey_table(table)
    if setting.options.transpose:  # with an end given, the other columns may hold scores as well
        return Support.SHOWN if is_form or not is_part or not setting.best() else Support.GUESS
    if table.columns[0].key in ITEM_KEYS - VAGUE_ITEM_KEYS:
        return Support.GUESS
    if is_form:
        return Support.SHOWN
    if all(are_ranks(table.values(column)) for column in block):  # both ways fit
        return Support.USUAL if rows_are_named_as_lists(setting) else Support.GUESS
    if rows_are_named_as_lists(setting) or all(column.holds_places for column in block):
        return Support.LIKELY
    return Support.GUESS if is_part else Support.USUAL
