"""Which column a list is ranked by, where each list has only one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ranktool.messages.wording import quoted
from ranktool.rankings import Best, Floats, Indices, sort_keys
from ranktool.read.cells.headings import (
    COUNTER_KEYS,
    RANK_KEYS,
    SCORE_HEADERS,
    SUMMARY_KEYS,
    header_key,
    list_heading,
    mentions_rank,
    names_log_p,
    names_no_list,
    names_raw_p,
    usual_end,
)
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.reading import Reading, Support
from ranktool.read.recognise.setting import Setting

_ROWS_COMPARED = 2000
_MOST_OFFERED = 8


def numbers_among(columns: Sequence[Column]) -> list[Column]:
    """The columns of numbers, or else those of times."""
    return [one for one in columns if one.is_numeric] or [one for one in columns if one.holds_times]


def by_each_score(blank: Reading, numeric: list[Column], lists: Sequence[Indices]) -> list[Reading]:
    """The reading with each candidate score, likeliest first. `lists` are the rows of some lists.

    The preferred ones keep its support. Where there are several, nothing chooses among them.
    """
    setting, table, tool = blank.setting, blank.table, blank.setting.tool

    def by(score: Column | None, is_preferred: bool = True, **roles: Any) -> Reading:
        return replace(
            blank,
            values=(score,) if score else (),
            support=blank.support if is_preferred else Support.GUESS,
            answer={"score_column": score.name} if score else {},
            **roles,
        )

    rank = _rank_column(table, numeric, lists)
    if score := setting.score or (tool.default_score(table) if tool else None):
        if tool:
            own = {header_key(name): ranks for name, ranks in tool.ranks.items()}.get(score.key)
            rank = table.find(own) if own else None
        return [by(score, position=None if rank is score else rank)]
    if table.form.suffix == ".rnk":
        return [by(next(iter(table.columns[1:]), None))]
    others = sorted((column for column in numeric if column is not rank), key=_unlikeliness)
    others = [column for column in others if not _is_constant(column)] or others
    if rank is None and not others:
        return [by(table.find(*RANK_KEYS[:4], *SCORE_HEADERS))]  # its words will be named as errors
    p_values = [column for column in others if p_value_end(table, column)]
    p_value = p_values[0] if len(p_values) == 1 else None
    if p_value and setting.best(p_value.name) not in (None, p_value_end(table, p_value)):
        p_value = None
    objection = _objection_to_ranks(table, rank, others, lists) if rank else None
    if rank is None or objection:
        measures = [column for column in others if not _is_only_counter(setting, column, lists)]
        preferred = [p_value] if p_value else measures or others
    else:
        preferred = _rank_or_scores(setting, rank, others, p_value, lists)
    beside = others[0] if len(others) == 1 else p_value or table.find(*SCORE_HEADERS)
    choices = [by(rank, rank in preferred, beside=beside, objection=objection)] if rank else []
    position = None if objection else rank
    choices += [by(one, one in preferred, position=position) for one in others[:_MOST_OFFERED]]
    order = [*preferred, rank, *others]
    choices.sort(key=lambda choice: order.index(choice.values[0]))
    times = [one for one in table.columns if one.holds_times and one not in numeric]
    return choices + [by(one, False, position=position) for one in times if one is not blank.item]


def p_value_end(table: Table, column: Column) -> Best | None:
    """The top of a column whose heading and cells both say p-values, or their logarithms."""
    if not names_raw_p(column.name) and not names_log_p(column.name):
        return None
    values = table.values(column)
    has_negative, has_positive = (values < 0).any(), (values > 0).any()
    if names_raw_p(column.name):
        return None if has_negative or (values > 1).any() else "low"
    return None if has_negative and has_positive else "low" if has_negative else "high"


def are_ranks_in(table: Table, column: Column, lists: Sequence[Indices]) -> bool:
    """Whether each of these lists that has numbers has valid ranks, and some list orders anything."""
    values = table.values(column)
    given = [values[rows] for rows in lists if not np.isnan(values[rows]).all()]
    return all(map(are_ranks, given)) and any(np.nanmax(ranks) > 1 for ranks in given)


def conflict(a: Floats, b: Floats) -> bool:
    """Whether the keys put some pair in opposite orders."""
    both = ~(np.isnan(a) | np.isnan(b))
    ordered = b[both][np.lexsort((b[both], a[both]))]
    return bool((ordered[1:] < ordered[:-1]).any())


def _rank_column(table: Table, numeric: list[Column], lists: Sequence[Indices]) -> Column | None:
    headed = sorted(
        (column for column in numeric if column.key in RANK_KEYS),
        key=lambda column: RANK_KEYS.index(column.key),
    )
    likely = [
        column
        for column in numeric
        if column.holds_places
        or (mentions_rank(column.name) and are_ranks_in(table, column, lists))
    ]
    return headed[0] if headed else likely[0] if len(likely) == 1 else None


def _is_constant(column: Column) -> bool:
    return len(set(column.sample)) == 1 and len(column.coded.labels) == 1


def _is_only_counter(setting: Setting, column: Column, lists: Sequence[Indices]) -> bool:
    """A column headed "No." may be the ranks, if it counts from 1 and the top may be the lowest."""
    could_be_ranks = setting.best(column.name) in (None, "low") and are_ranks_in(
        setting.table, column, lists
    )
    return column.key in COUNTER_KEYS and not could_be_ranks


def _objection_to_ranks(
    table: Table, rank: Column, others: list[Column], lists: Sequence[Indices]
) -> str | None:
    """Why these are no ranks. Gaps are allowed if they start at 1, are sorted, or follow a score."""
    if not others or are_ranks_in(table, rank, lists):
        return None
    values = table.values(rank)
    if rank.key in ("pos", "position") and np.nanmax(values, initial=0) > 10 * len(table):
        return f"the numbers in {quoted(rank.name)} are too large for ranks"
    p_values = [column for column in others if p_value_end(table, column)]
    follows = (_agree(table, rank, one, end, lists) for one in others for end in ("low", "high"))
    is_in_order = all((np.diff(values[rows]) >= 0).all() for rows in lists)
    if not p_values and (is_in_order or (values == 1).any() or any(follows)):
        return None
    return f"the numbers in {quoted(rank.name)} are no ranks"


def _rank_or_scores(
    setting: Setting,
    rank: Column,
    others: list[Column],
    p_value: Column | None,
    lists: Sequence[Indices],
) -> list[Column]:
    """The ranks, unless the end that the user named is meant for the scores."""
    ends = {column: setting.best(column.name) for column in others}
    meant = [column for column in others if ends[column] not in (None, setting.best(rank.name))]
    if meant or (ends and setting.best(rank.name) in ("high", "abs")):
        return meant or others
    if p_value and rank.key in ("pos", "position"):  # on a chromosome, perhaps
        ends_of = {one: p_value_end(setting.table, one) or "high" for one in others}
        if not any(_agree(setting.table, rank, one, end, lists) for one, end in ends_of.items()):
            return [p_value, rank]
    if len(others) != 1 or setting.best(rank.name) is None:
        return [rank]
    if p_value or _agree(setting.table, rank, others[0], "low", lists):
        return others
    return [rank] if _agree(setting.table, rank, others[0], "high", lists) else [rank, *others]


def _agree(table: Table, rank: Column, score: Column, end: Best, lists: Sequence[Indices]) -> bool:
    ranks, keys = table.values(rank), sort_keys(table.values(score), end)
    return not any(
        conflict(ranks[rows[:_ROWS_COMPARED]], keys[rows[:_ROWS_COMPARED]]) for rows in lists
    )


def _unlikeliness(column: Column) -> int:
    """A sort key for advice: p-values, then known measures, then the rest, then ids and positions."""
    if names_raw_p(column.name) or names_log_p(column.name):
        return 0
    is_label = names_no_list(column.name) or list_heading(column.name) or not column.named
    if is_label and column.key not in SUMMARY_KEYS:
        return 3
    return 1 if column.key in SCORE_HEADERS or usual_end(column.name) else 2
