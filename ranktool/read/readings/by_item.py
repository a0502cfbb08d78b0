"""Readings in which each row is an item: one list, or a list in each column of numbers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    RANK_KEYS,
    SCORE_HEADERS,
    STATISTIC_KEYS,
)
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, joined_column
from ranktool.read.readings.items import are_whole_numbers, could_be_ids, counts_rows, item_columns
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.scores import p_value_end, score_choices
from ranktool.read.readings.setting import Setting, repeated_share
from ranktool.read.readings.wide import joined_names, wide_readings

_ITEM_COLUMNS_TRIED, _MOST_ROWS_JOINED = 3, 50_000


def propose(setting: Setting, columns: list[Column]) -> Iterator[Reading]:
    items = item_columns(setting, columns)
    if not items:
        yield from _among_numbers(setting, columns)
    for number, item in enumerate(
        items[:1] + _told_apart(setting, columns, items) + items[1:_ITEM_COLUMNS_TRIED]
    ):
        objection = setting.objection_to_items(item)
        for reading in _of_items(setting, columns, item):
            if number == 0:
                yield replace(reading, objection=objection or reading.objection)
            elif reading.support > Support.GUESS and not objection:
                answer = {**reading.answer, "item_column": item.name}
                yield replace(reading, support=Support.GUESS, answer=answer)


def _told_apart(setting: Setting, columns: list[Column], items: list[Column]) -> list[Column]:
    """Names that now and then repeat, joined to a column that tells them apart, such as a size."""
    if (
        not items
        or setting.options.item_column
        or setting.tool
        or len(setting.table) > _MOST_ROWS_JOINED
    ):
        return []
    if not repeated_share(items[0]) or setting.objection_to_items(items[0]):
        return []
    kinds = (
        column for column in columns[:20] if column is not items[0] and repeated_share(column) > 0.5
    )
    joined = (joined_column([items[0], column]) for column in kinds)
    return list(islice((column for column in joined if not repeated_share(column)), 1))


def _among_numbers(setting: Setting, columns: list[Column]) -> Iterator[Reading]:
    """With no names, the rows may be the items, or the first column may hold their ids."""
    table, first = setting.table, columns[0]
    has_ids = counts_rows(table, first) or could_be_ids(table, first)
    doubt = (
        f"{table.label}: column {quoted(first.name)} could number the items, but was read as a "
        f"list. If it does, name it with {as_typed('item_column')}."
    )
    for reading in _of_items(setting, columns, None):
        is_doubtful = has_ids and setting.options.columns is None
        warnings = reading.warnings + (doubt,) * is_doubtful
        is_named = setting.options.layout == "wide"
        if is_named or (reading.layout == "wide" and setting.alone):
            support = reading.support if is_named else Support.GUESS
            yield replace(reading, support=support, warnings=warnings)
    if len(columns) > 1 and are_whole_numbers(first) and setting.options.layout != "wide":
        reading = next(_of_items(setting, columns, first))
        yield replace(reading, support=Support.GUESS, answer={"item_column": first.name})


def _of_items(setting: Setting, columns: list[Column], item: Column | None) -> Iterator[Reading]:
    table, options, tool = setting.table, setting.options, setting.tool
    naming = table.all_chosen(options.item_column, "item_column") if options.item_column else [item]
    others = [
        column
        for column in columns
        if column not in naming and (not item or column.position != item.position)
    ]
    numeric = [column for column in others if column.is_numeric]
    wide = Reading(
        layout="wide",
        table=table,
        support=Support.NAMED,
        answer={"layout": "wide"},
        values=(),
        item=item,
    )
    if not setting.score and numeric:
        if options.columns is not None:
            yield replace(
                wide,
                support=Support.USUAL,
                values=tuple(table.all_chosen(options.columns, "columns")),
            )
            return
        if tool and not table.find(*tool.scores) and (contrasts := tool.contrasts(table)):
            yield replace(wide, support=Support.USUAL, values=tuple(contrasts))
            return
        if (options.layout == "wide" and not _is_rank_and_score(setting, numeric)) or (
            setting.alone and not tool and not _is_one_study(setting, numeric)
        ):
            yield from wide_readings(setting, wide, others)
            return
    for score in score_choices(setting, numeric, [np.arange(len(table))]):
        yield replace(
            wide,
            layout="one list",
            support=Support.USUAL if score.is_preferred else Support.GUESS,
            answer=score.answer,
            values=(score.column,) if score.column else (),
            position=score.position,
            beside=score.beside,
            objection=score.objection,
            warnings=_row_order_warning(setting, others) if score.column is None else (),
        )
    if len(numeric) > 1 and not setting.score and not tool:
        yield replace(
            wide,
            support=Support.GUESS,
            values=tuple(numeric),
            answer={"columns": joined_names(numeric)},
        )


def _is_rank_and_score(setting: Setting, numeric: list[Column]) -> bool:
    table = setting.table
    rank = next(
        (column for column in numeric if column.key in RANK_KEYS or column.holds_places), None
    )
    if len(numeric) != 2 or rank is None:
        return False
    (score,) = (column for column in numeric if column is not rank)
    is_scored = table.find(*SCORE_HEADERS) is score
    return is_scored or (
        rank.key in RANK_KEYS
        and are_ranks(table.values(rank))
        and not are_ranks(table.values(score))
    )


def _is_one_study(setting: Setting, numeric: list[Column]) -> bool:
    """Whether the numbers are a rank and its score, or a p-value and what goes with it."""
    if _is_rank_and_score(setting, numeric):
        return True
    p_values = [column for column in numeric if p_value_end(setting.table, column)]
    statistics = [column for column in numeric if column.key in STATISTIC_KEYS]
    annotations = [column for column in numeric if column.key in ANNOTATION_KEYS]
    has_company = len({*p_values, *statistics, *annotations}) >= min(2, len(numeric))
    return setting.options.best is None and (
        len(statistics) > 1 or (len(p_values) == 1 and has_company)
    )


def _row_order_warning(setting: Setting, unused: list[Column]) -> tuple[str, ...]:
    """Scores such as "<0.001" or "2x" look like text, and the rows may be in any order."""
    if not unused or setting.options.item_column or setting.options.layout == "sets":
        return ()
    return (
        f"{setting.table.label}: there are no numbers in {examples(column.name for column in unused)}, "
        f"so the order of the rows was taken as the ranking. Pass {as_typed('item_column')} to confirm that.",
    )
