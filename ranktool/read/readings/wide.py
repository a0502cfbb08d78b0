"""Which columns of numbers in a wide table are its lists."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    COUNTER_KEYS,
    RANK_KEYS,
    STATISTIC_KEYS,
    SUMMARY_KEYS,
    ListHeading,
    list_heading,
    names_no_list,
    names_raw_p,
    names_remarks,
)
from ranktool.read.cells.numbers import is_number
from ranktool.read.cells.table import Column
from ranktool.read.readings.items import counts_rows
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.scores import conflict
from ranktool.read.readings.setting import Setting

_ROUNDING = 0.02  # by which a printed average may be off


def wide_readings(setting: Setting, wide: Reading, others: list[Column]) -> Iterator[Reading]:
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
        answer=wide.answer if is_sure else {"columns": joined_names(lists)},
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
                wide, support=support, values=tuple(part), answer={"columns": joined_names(part)}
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


def joined_names(columns: list[Column]) -> str:
    return ",".join(column.name for column in columns)
