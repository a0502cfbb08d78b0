"""What the layouts with a row for each item share: the items' column, and how many lists there are."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    RANK_KEYS,
    SCORE_HEADERS,
    STATISTIC_KEYS,
    names_remarks,
)
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, joined_column
from ranktool.read.recognise.families import Families
from ranktool.read.recognise.items import are_whole_numbers, could_be_ids, counts_rows, item_columns
from ranktool.read.recognise.reading import Reading, Support
from ranktool.read.recognise.scores import numbers_among, p_value_end
from ranktool.read.recognise.setting import Setting

Proposer = Callable[[Reading], Iterator[Reading]]

_ITEM_COLUMNS_TRIED, _MOST_ROWS_JOINED, _MOST_KINDS = 3, 50_000, 40


def for_each_item_column(of_items: Proposer) -> Proposer:
    """`of_items` is given a blank reading with its `item` set, and the other columns as `values`."""

    def propose(blank: Reading) -> Iterator[Reading]:
        setting, columns = blank.setting, list(blank.values)
        items = item_columns(setting, columns)
        if not items:
            yield from _among_numbers(blank, of_items)
        tried = items[:1] + _told_apart(setting, columns, items) + items[1:_ITEM_COLUMNS_TRIED]
        is_numbered = (
            len(items) > 1 and counts_rows(blank.table, items[0]) and not items[1].repeated_share
        )
        for item in tried:
            objection = setting.objection_to_items(item)
            is_rival = (
                not (objection or names_remarks(item.name) or item.is_numeric)
                and item.repeated_share <= items[0].repeated_share
            )
            for reading in of_items(_with_item(blank, item)):
                if item is items[0]:
                    doubt = (
                        "the rows have names"
                        if is_numbered and not reading.support
                        else reading.doubt
                    )
                    yield replace(reading, objection=objection or reading.objection, doubt=doubt)
                elif is_rival and (
                    reading.support > Support.GUESS or not reading.layout.has_one_score
                ):
                    answer = {**reading.answer, "item_column": item.name}
                    yield replace(reading, support=Support.GUESS, answer=answer)

    return propose


def holds_several_lists(setting: Setting, others: list[Column]) -> bool:
    """Whether the columns beside the items are lists, and not what one study says of each item."""
    table, options, tool = setting.table, setting.options, setting.tool
    if setting.score or not (numeric := numbers_among(others)):
        return False
    if options.columns is not None or (
        tool and not table.find(*tool.scores) and tool.contrasts(table)
    ):
        return True
    if _is_rank_and_score(setting, numeric):
        return False
    return options.layout == "wide" or (
        setting.alone and not tool and not _is_one_study(setting, numeric)
    )


def _with_item(blank: Reading, item: Column | None) -> Reading:
    name = blank.setting.options.item_column
    naming = blank.table.all_chosen(name, "item_column") if name else [item]
    taken = {column.position for column in naming if column}
    return replace(
        blank, item=item, values=tuple(one for one in blank.values if one.position not in taken)
    )


def _told_apart(setting: Setting, columns: list[Column], items: list[Column]) -> list[Column]:
    """Names that repeat, joined to a column that tells them apart, such as a size."""
    if not items or setting.options.item_column or setting.tool:
        return []
    if len(setting.table) > _MOST_ROWS_JOINED or not items[0].repeated_share:
        return []
    # With many repeats and few numbers, that column would rather name the lists.
    if setting.objection_to_items(items[0]) and len(numbers_among(columns)) < 6:
        return []
    labels = (one for one in columns[:20] if len({*one.sample}) <= _MOST_KINDS)
    kinds = (one for one in labels if one is not items[0] and one.repeated_share > 0.4)
    joined = (joined_column([items[0], column]) for column in kinds)
    return list(islice((column for column in joined if not column.repeated_share), 1))


def _among_numbers(blank: Reading, of_items: Proposer) -> Iterator[Reading]:
    """With no names, the rows may be the items, or the first column may hold their ids."""
    setting, table, first = blank.setting, blank.table, blank.values[0]
    is_named, counts = setting.options.layout == "wide", counts_rows(table, first)
    is_doubtful = (counts or could_be_ids(table, first)) and setting.options.columns is None
    is_counter = (
        counts and is_doubtful and not all(are_ranks(table.values(one)) for one in blank.values[:3])
    )
    warning = (
        f"{table.label}: column {quoted(first.name)} could number the items, but was read as a "
        f"list. If it does, name it with {as_typed('item_column')}."
    )
    if is_named or (setting.alone and not blank.layout.has_one_score):
        for reading in of_items(blank):
            doubt = (
                "the rows differ in length"
                if not is_named and _are_ragged(blank)
                else reading.doubt
            )
            if is_counter and first in reading.values:
                doubt = f"{quoted(first.name)} only counts the rows"
            yield replace(
                reading,
                support=reading.support if is_named else Support.GUESS,
                answer={"layout": "wide", **reading.answer},
                warnings=reading.warnings + (warning,) * is_doubtful,
                doubt=doubt,
            )
    if len(blank.values) > 1 and are_whole_numbers(first) and not is_named:
        families = Families(table, blank.values[:2])
        is_measure = not counts and first.named and families.on_one_scale(*blank.values[:2])
        for reading in islice(of_items(_with_item(blank, first)), 1):
            doubt = (
                f"{quoted(first.name)} is like the other numbers" if is_measure else reading.doubt
            )
            yield replace(
                reading, support=Support.GUESS, answer={"item_column": first.name}, doubt=doubt
            )


def _are_ragged(blank: Reading) -> bool:
    """Whether many rows end early and none has a hole, as when each row is a list of ids."""
    is_filled = np.array([column.packed.lengths > 0 for column in blank.values])
    is_short = is_filled.sum(axis=0) < is_filled.sum(axis=0).max()
    return bool((is_filled[:-1] >= is_filled[1:]).all() and is_short.mean() > 0.2)


def _is_rank_and_score(setting: Setting, numeric: list[Column]) -> bool:
    table = setting.table
    rank = next((one for one in numeric if one.key in RANK_KEYS or one.holds_places), None)
    if len(numeric) != 2 or rank is None:
        return False
    (score,) = (column for column in numeric if column is not rank)
    are_ranked = rank.key in RANK_KEYS and are_ranks(table.values(rank))
    return table.find(*SCORE_HEADERS) is score or (
        are_ranked and not are_ranks(table.values(score))
    )


def _is_one_study(setting: Setting, numeric: list[Column]) -> bool:
    """Whether the numbers are a p-value and what goes with it."""
    p_values = [column for column in numeric if p_value_end(setting.table, column)]
    statistics = [column for column in numeric if column.key in STATISTIC_KEYS]
    annotations = [column for column in numeric if column.key in ANNOTATION_KEYS]
    has_company = len({*p_values, *statistics, *annotations}) >= min(2, len(numeric))
    is_study = len(statistics) > 1 or (len(p_values) == 1 and has_company)
    return setting.options.best is None and is_study
