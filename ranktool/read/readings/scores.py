"""Which column a list is ranked by, where each list has only one."""

from collections.abc import Sequence
from typing import NamedTuple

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
from ranktool.read.readings.setting import Setting
from ranktool.read.remarks import Answer

_ROWS_COMPARED = 2000
_MOST_OFFERED = 8


class Score(NamedTuple):
    column: Column | None  # None for the order of the rows
    position: Column | None = None  # ranks that should agree with it
    beside: Column | None = None  # scores that should agree with it
    is_preferred: bool = True
    objection: str | None = None

    @property
    def answer(self) -> Answer:
        return {"score_column": self.column.name} if self.column else {}


def score_choices(setting: Setting, numeric: list[Column], lists: Sequence[Indices]) -> list[Score]:
    """The candidates, likeliest first. `lists` are the rows of some lists, to try them on.

    Where several are preferred, nothing chooses among them.
    """
    table, tool = setting.table, setting.tool
    rank = _rank_column(table, numeric, lists)
    if score := setting.score or (tool.default_score(table) if tool else None):
        if tool:
            own = {header_key(name): ranks for name, ranks in tool.ranks.items()}.get(score.key)
            rank = table.find(own) if own else None
        return [Score(score, None if rank is score else rank)]
    if table.form.suffix == ".rnk":
        return [Score(next(iter(table.columns[1:]), None))]
    others = sorted((column for column in numeric if column is not rank), key=_unlikeliness)
    if rank is None and not others:
        return [
            Score(table.find(*RANK_KEYS[:4], *SCORE_HEADERS))
        ]  # its words will be named as errors
    p_values = [column for column in others if p_value_end(table, column)]
    fits_options = len(p_values) == 1 and setting.best(p_values[0].name) in (
        None,
        p_value_end(table, p_values[0]),
    )
    p_value = p_values[0] if fits_options else None
    objection = _objection_to_ranks(table, rank, others, lists) if rank else None
    if rank is None or objection:
        measures = [column for column in others if not _is_only_counter(setting, column, lists)]
        preferred = [p_value] if p_value else measures or others
    else:
        preferred = _rank_or_scores(setting, rank, others, p_value, lists)
    beside = others[0] if len(others) == 1 else p_value or table.find(*SCORE_HEADERS)
    choices = [Score(rank, None, beside, rank in preferred, objection)] if rank else []
    choices += [
        Score(column, None if objection else rank, None, column in preferred)
        for column in others[:_MOST_OFFERED]
    ]
    return sorted(choices, key=lambda choice: not choice.is_preferred)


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
    if (
        any(_agree(table, rank, column, end, lists) for column in others for end in ("low", "high"))
        and not p_values
    ):
        return None
    is_in_order = all((np.diff(values[rows]) >= 0).all() for rows in lists)
    if not p_values and (is_in_order or (values == 1).any()):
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
