"""Which column a list is ranked by, where each list has only one."""

import re
from collections.abc import Sequence

import numpy as np

from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Best, Floats, Indices, sort_keys
from ranktool.read.cells import headings
from ranktool.read.cells.headings import RANK_KEYS, SCORE_HEADERS, names_log_p, names_raw_p
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.reading import Setting

_OF_A_GENOME = ("chr", "chrom", "chromosome", "snp", "rsid", "variant", "marker", "locus", "cpg")
_ROWS_COMPARED = 2000
_ALMOST_A_NUMBER = re.compile(r"[<>≤≥~]? ?[-+]?(\d*[.,]\d+\D*|\d+ ?[a-z%]{1,3}|\d+[a-z].*\.\d+s)")


def numbers_among(columns: Sequence[Column]) -> list[Column]:
    """The columns of numbers, or else those of times."""
    return [one for one in columns if one.is_numeric] or [one for one in columns if one.holds_times]


def score_of(setting: Setting, columns: list[Column], lists: Sequence[Indices]) -> Column | None:
    """None where the rows are in order. `lists` are the rows of some lists."""
    table, tool = setting.table, setting.tool
    if score := setting.score or (tool.default_score(table) if tool else None):
        return score
    if table.form.suffix == ".rnk":
        return next(iter(table.columns[1:]), None)
    if not (numeric := numbers_among(columns)):
        return _among_words(setting, columns)
    rank = _rank_column(numeric, lists)
    others = [column for column in numeric if column is not rank]
    others = [column for column in others if len({*column.sample}) > 1] or others
    p_values = [column for column in others if p_value_end(column)]
    if rank and not others:
        return rank
    if rank and _holds_ranks(table, rank, lists, is_strict=bool(p_values)):
        meant = [column for column in others if column.name in setting.options.best_keys()]
        if setting.may_be_low(rank.name) and not meant:
            return _rank_or_score(setting, rank, others, lists)
        others = meant or others
    if len(p_values) == 1 and setting.best(p_values[0].name) in (None, p_value_end(*p_values)):
        return p_values[0]
    measures = [one for one in others if not _is_only_counter(setting, one, lists)] or others
    measures += [column for column in columns if column.holds_times and column not in numeric]
    if len(measures) > 1:
        raise setting.unclear(f"each of {examples(one.name for one in measures)} may be the score")
    return measures[0]


def p_value_end(column: Column) -> Best | None:
    """The top of a column whose heading and cells both say p-values, or their logarithms."""
    if not names_raw_p(column.name) and not names_log_p(column.name):
        return None
    has_negative, has_positive = (column.values < 0).any(), (column.values > 0).any()
    if names_raw_p(column.name):
        return None if has_negative or (column.values > 1).any() else "low"
    return None if has_negative and has_positive else "low" if has_negative else "high"


def are_ranks_in(column: Column, lists: Sequence[Indices]) -> bool:
    """Whether each of these lists that has numbers has valid ranks, and some list orders anything."""
    values = column.values
    given = [values[rows] for rows in lists if not np.isnan(values[rows]).all()]
    return all(map(are_ranks, given)) and any(np.nanmax(ranks) > 1 for ranks in given)


def conflict(a: Floats, b: Floats) -> bool:
    """Whether the keys put some pair in opposite orders."""
    both = ~(np.isnan(a) | np.isnan(b))
    ordered = b[both][np.lexsort((b[both], a[both]))]
    return bool((ordered[1:] < ordered[:-1]).any())


def _among_words(setting: Setting, columns: list[Column]) -> Column | None:
    """Scores such as "<0.001" or "2x" look like text, and then the rows may be in any order."""
    if headed := setting.table.find(*RANK_KEYS[:4], *SCORE_HEADERS):
        return headed  # its words will be named as errors
    is_told = setting.options.item_column or setting.options.layout == "sets"
    for column in columns if not is_told and not setting.best() else ():
        if column.is_empty or any(map(_ALMOST_A_NUMBER.fullmatch, column.sample)):
            reason = f"{quoted(column.name)} may be meant for scores, but has no plain numbers"
            raise setting.unclear(f"{reason}. If the rows are in order, name only the items")
    return None


def _rank_column(numeric: list[Column], lists: Sequence[Indices]) -> Column | None:
    if headed := [column for column in numeric if column.key in RANK_KEYS]:
        return min(headed, key=lambda column: RANK_KEYS.index(column.key))
    called = (one for one in numeric if headings.mentions_rank(one.name))
    likely = {one for one in called if are_ranks_in(one, lists)}
    likely |= {one for one in numeric if one.holds_places}
    return likely.pop() if len(likely) == 1 else None


def _holds_ranks(table: Table, rank: Column, lists: Sequence[Indices], *, is_strict: bool) -> bool:
    """Ranks may have holes if they start at 1 or are sorted, but not beside p-values."""
    if rank.key in ("pos", "position") and table.find(*_OF_A_GENOME):
        return False
    if are_ranks_in(rank, lists):
        return True
    values = rank.values
    is_locus = rank.key in ("pos", "position") and np.nanmax(values, initial=0) > 10 * len(table)
    is_sorted = all((np.diff(values[rows]) >= 0).all() for rows in lists)
    return not (is_strict or is_locus) and (is_sorted or bool((values == 1).any()))


def _rank_or_score(
    setting: Setting, rank: Column, others: list[Column], lists: Sequence[Indices]
) -> Column:
    """The ranks, unless the score beside them gives another order, or `best` is meant for it."""

    def follows(score: Column, end: Best) -> bool:
        ranks, keys = rank.values, sort_keys(score.values, end)
        heads = (rows[:_ROWS_COMPARED] for rows in lists)
        return not any(conflict(ranks[rows], keys[rows]) for rows in heads)

    if len(others) == 1 and setting.best(rank.name) and follows(others[0], "low"):
        return others[0]

    def ends_of(score: Column) -> list[Best]:
        """A position beside small numbers may be a place in the genome, beside p-values."""
        are_small = is_position and not (np.abs(score.values - 0.5) > 0.5).any()
        end = p_value_end(score) or (are_small and (headings.usual_end(score.name) or "low"))
        return [end] if end else ["low", "high", "abs"]

    is_position = rank.key in ("pos", "position")
    is_measure = len(others) == 1 and headings.usual_end(others[0].name)
    headed = [one for one in others if is_measure or one.key in SCORE_HEADERS]
    scores = headed or [one for one in others if len(ends_of(one)) == 1]
    if scores and not any(follows(score, end) for score in others for end in ends_of(score)):
        names = f"{quoted(rank.name)} and {quoted(scores[0].name)}"
        raise setting.unclear(f"{names} put the items in different orders")
    return rank


def _is_only_counter(setting: Setting, column: Column, lists: Sequence[Indices]) -> bool:
    """A column headed "No." may be the ranks, if it counts from 1 and the top may be the lowest."""
    may_be_low = setting.may_be_low(column.name)
    return column.key in headings.COUNTER_KEYS and not (may_be_low and are_ranks_in(column, lists))
