"""Readings in which each row is an item: one list, or a list in each column of numbers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ranktool.rankings import Floats
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    COUNTER_KEYS,
    RANK_KEYS,
    SCORE_HEADERS,
    STATISTIC_KEYS,
    SUMMARY_KEYS,
    ListHeading,
    list_heading,
    names_no_list,
    names_raw_p,
    names_remarks,
)
from ranktool.read.cells.numbers import are_ranks, is_number
from ranktool.read.cells.table import Column, joined_column
from ranktool.read.readings.items import are_whole_numbers, could_be_ids, counts_rows, item_columns
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.scores import conflict, p_value_end, score_choices
from ranktool.read.readings.setting import Setting, repeated_share
from ranktool.spelling import as_typed
from ranktool.wording import examples, quoted

_ROUNDING = 0.02  # by which a printed average may be off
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
            yield from _wide(setting, wide, others)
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
            wide, support=Support.GUESS, values=tuple(numeric), answer={"columns": _joined(numeric)}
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


def _wide(setting: Setting, wide: Reading, others: list[Column]) -> Iterator[Reading]:
    """All the columns that look like lists, and then the parts of them that belong together."""
    # A word among numbers is a fault to point out, and no reason to leave a list out.
    numeric = [
        column
        for column in others
        if column.is_numeric
        or not column.has_words
        or (
            any(map(is_number, column.sample))
            and column.key not in ANNOTATION_KEYS
            and not names_remarks(column.name)
        )
    ]
    plain = [column for column in numeric if not names_no_list(column.name)]
    verdicts = dict.fromkeys(plain, True) | {
        column: _is_list(setting, wide.item, column, plain)
        for column in numeric
        if names_no_list(column.name)
    }
    lists = [column for column in numeric if verdicts[column]]
    lists = lists if len(lists) > 1 else numeric  # "mean" and "median" may be the lists
    perhaps = [column for column in numeric if verdicts[column] is not False]
    is_sure = len(perhaps) <= len(lists)
    yield replace(
        wide,
        support=Support.USUAL,
        values=tuple(lists),
        answer=wide.answer if is_sure else {"columns": _joined(lists)},
        warnings=_wide_warnings(setting, wide.item, lists, others),
    )
    offered = [lists]
    for part, support in (
        (lists if is_sure else perhaps, Support.USUAL),
        # Beside their effects, perhaps, which rank the other way.
        ([column for column in lists if names_raw_p(column.name)], Support.USUAL),
        ([column for column in lists if not column.has_words], Support.GUESS),
        ([column for column in lists if _are_ranks(setting, column)], Support.GUESS),
        (numeric, Support.GUESS),
    ):
        if len(part) > 1 and part not in offered:
            offered.append(part)
            yield replace(
                wide, support=support, values=tuple(part), answer={"columns": _joined(part)}
            )


def _is_list(
    setting: Setting, item: Column | None, column: Column, plain: list[Column]
) -> bool | None:
    """Whether a column headed like a position or a summary is a list. None if the cells cannot say."""
    table, values = setting.table, setting.table.values(column)
    if not plain or column.key in COUNTER_KEYS:
        return False
    if column.key in SUMMARY_KEYS:
        return None if _is_no_summary(values, [table.values(other) for other in plain]) else False
    if not all(_are_ranks(setting, other) for other in plain):
        has_fractions = bool((np.nan_to_num(values, posinf=0, neginf=0) % 1 > 0).any())
        return has_fractions and not _are_ranks(setting, column)
    if not _are_ranks(setting, column):
        return False
    is_overall = column.key == "rank"
    if column is table.columns[0] and counts_rows(table, column):
        return False if is_overall or column.key not in (*RANK_KEYS, "start", "end") else None
    follows_the_lists = not conflict(
        values, np.mean([table.values(other) for other in plain], axis=0)
    )
    if is_overall:
        return False if follows_the_lists else None
    is_among_the_lists = plain[-1].position > column.position > (item.position if item else -1)
    return (
        None if follows_the_lists and column.key in RANK_KEYS and not is_among_the_lists else True
    )


def _is_no_summary(values: Floats, lists: list[Floats]) -> bool:
    """Whether numbers are on the lists' scale, and yet neither amid each row's nor their total."""
    rows = np.column_stack([values, *lists]).astype(float)
    rows = rows[np.isfinite(rows).all(axis=1)]
    if not len(rows):
        return False
    own, low, high = rows[:, 0], rows[:, 1:].min(axis=1), rows[:, 1:].max(axis=1)
    margin = _ROUNDING * (high.max() - low.min())
    is_amid = (low - margin <= own) & (own <= high + margin)
    is_total = np.allclose(own, rows[:, 1:].sum(axis=1), rtol=_ROUNDING)
    return bool(low.min() <= np.median(own) <= high.max() and not is_amid.all() and not is_total)


def _are_ranks(setting: Setting, column: Column) -> bool:
    table = setting.table
    return (
        not np.isnan(table.values(column)[:1000]).all()
        and table.numbers(column).intervals is not None
    )


def _wide_warnings(
    setting: Setting, item: Column | None, lists: list[Column], others: list[Column]
) -> tuple[str, ...]:
    label, remedy = (
        setting.table.label,
        f"Name the lists with {as_typed('columns')} to settle this.",
    )
    warnings, chosen = [], set(lists)
    if left_out := [column.name for column in others if column not in chosen]:
        warnings.append(f"{label}: left out {examples(left_out)}, which seemed no list. {remedy}")
    if (
        item
        and list_heading(item.name) == ListHeading.LIKELY
        and not setting.options.layout
        and not _are_ranks(setting, lists[0])
    ):
        warnings.append(
            f"{label}: each {quoted(item.name)} was read as an item. If each is a list, pass "
            f"{as_typed(transpose=True)}; if not, {as_typed(layout='wide')} confirms this reading."
        )
    describing = ANNOTATION_KEYS | SUMMARY_KEYS | STATISTIC_KEYS
    ranks = [column for column in lists if _are_ranks(setting, column)]
    if doubtful := [column.name for column in lists if column.key in describing]:
        warnings.append(
            f"{label}: {examples(doubtful)} may only describe the items of one study, but each was "
            f"read as a list. {remedy}"
        )
    elif item and lists[0].position < item.position and counts_rows(setting.table, lists[0]):
        warnings.append(
            f"{label}: column {quoted(lists[0].name)} may only count the rows, but was read as a "
            f"list. {remedy}"
        )
    elif setting.options.best and 0 < len(ranks) < len(lists):
        odd = min(ranks, [column for column in lists if column not in ranks], key=len)
        warnings.append(
            f"{label}: some columns hold ranks and some do not, yet "
            f"{examples(column.name for column in odd)} "
            f"and the others were all read as lists. {remedy}"
        )
    return tuple(warnings)


def _row_order_warning(setting: Setting, unused: list[Column]) -> tuple[str, ...]:
    """Scores such as "<0.001" or "2x" look like text, and the rows may be in any order."""
    if not unused or setting.options.item_column or setting.options.layout == "sets":
        return ()
    return (
        f"{setting.table.label}: there are no numbers in {examples(column.name for column in unused)}, "
        f"so the order of the rows was taken as the ranking. Pass {as_typed('item_column')} to confirm that.",
    )


def _joined(columns: list[Column]) -> str:
    return ",".join(column.name for column in columns)
