"""Which of a wide table's columns are its lists. One that is unlike the others stops the run."""

import re
from collections import Counter
from itertools import combinations

import numpy as np

from ranktool.messages.wording import quoted
from ranktool.rankings import Floats, tie_intervals
from ranktool.read.cells import headings
from ranktool.read.cells.headings import words_in
from ranktool.read.cells.numbers import could_be_places, is_number, may_name_choice
from ranktool.read.cells.table import Column
from ranktool.read.recognise.items import without_empty
from ranktool.read.recognise.reading import Setting
from ranktool.read.recognise.scores import conflict, numbers_among

_ROWS_SAMPLED = 200
_HUGE = 1e50  # larger numbers would overflow in a correlation
_MANY_COLUMNS = 30  # among more, some headings and sizes look odd by chance
_SAME_SCALE = 0.7  # powers of ten between the typical sizes of two columns
_AGREEING = 0.7  # a correlation
_UNRELATED = 0.6  # a share of the others' correlation, below which a column is odd
_ROUNDING = 0.02  # by which a printed average may be off
_POOLING_WORDS = frozenset({
    *("overall", "consensus", "average", "avg", "mean", "total"),
    *("combined", "pooled", "fisher", "stouffer"),
})  # fmt: skip


def list_columns(setting: Setting, item: Column | None, columns: list[Column]) -> list[Column]:
    numbers, filled = set(numbers_among(columns)), without_empty(columns)
    # A word among numbers is a fault to point out, and no reason to leave a list out.
    numeric = [one for one in filled if one.is_measurement] or [
        one for one in filled if one in numbers or not one.has_words or _has_some_numbers(one)
    ]
    plain = [column for column in numeric if not headings.names_no_list(column.name)]
    unsuspected = set(plain)
    lists = [one for one in numeric if one in unsuspected or _is_list(setting, item, one, plain)]
    lists = lists if len(lists) > 1 else numeric  # "mean" and "median" may be the lists
    is_settled = setting.options.layout or any(column.has_words for column in lists[1:])
    if not is_settled and (reason := _doubt(setting, item, lists, columns)):
        raise setting.unclear(reason)
    return lists


def _has_some_numbers(column: Column) -> bool:
    is_remark = column.key in headings.ANNOTATION_KEYS or headings.names_remarks(column.name)
    return not is_remark and any(map(is_number, column.sample))


def _are_ranks(*columns: Column) -> bool:
    return all(not one.has_words and one.numbers.intervals is not None for one in columns)


def _is_list(setting: Setting, item: Column | None, column: Column, plain: list[Column]) -> bool:
    """Whether a column that is headed like a position or a summary is a list all the same."""
    table, values = setting.table, column.values
    if not plain or (column is table.columns[0] and column.key in headings.COUNTER_KEYS):
        return False
    is_after_item = column.position > (item.position if item else -1)
    if column.key in headings.SUMMARY_KEYS:
        is_doubtful = _is_no_summary(values, [other.values for other in plain])
    elif not _are_ranks(column):
        return bool(np.nansum(values[np.isfinite(values)] % 1)) and not _are_ranks(*plain)
    elif not _are_ranks(*plain):
        is_overall = column.key in ("rank", *headings.COUNTER_KEYS) or column.counts_rows
        is_doubtful = not is_overall and not setting.options.layout
    elif column.key in headings.COUNTER_KEYS:  # `no` may be Norway
        if is_after_item and all(len(other.name) == len(column.name) for other in plain):
            return True
        is_doubtful = is_after_item and not column.counts_rows
    elif column is table.columns[0] and column.counts_rows:
        is_doubtful = column.key in (*headings.RANK_KEYS[1:], "start", "end")
    else:
        follows = not conflict(values, np.mean([other.values for other in plain], axis=0))
        is_among_lists = is_after_item and column.position < plain[-1].position
        may_sum_up = follows and column.key in headings.RANK_KEYS and not is_among_lists
        if column.key != "rank" and not may_sum_up:
            return True
        is_doubtful = column.key != "rank" or not follows
    if is_doubtful:
        raise setting.unclear(f"{quoted(column.name)} may or may not be a list")
    return False


def _is_no_summary(values: Floats, lists: list[Floats]) -> bool:
    """Whether numbers are on the lists' scale, and yet neither amid each row's nor their total."""
    rows = np.column_stack([values, *lists]).astype(float)
    rows = rows[(np.abs(rows) < _HUGE).all(axis=1)]
    if not len(rows):
        return False
    own, low, high = rows[:, 0], rows[:, 1:].min(axis=1), rows[:, 1:].max(axis=1)
    margin = _ROUNDING * (high.max() - low.min())
    is_amid = (low - margin <= own) & (own <= high + margin)
    is_total = np.allclose(own, rows[:, 1:].sum(axis=1), rtol=_ROUNDING)
    return bool(low.min() <= np.median(own) <= high.max() and not is_amid.all() and not is_total)


def _doubt(
    setting: Setting, item: Column | None, lists: list[Column], columns: list[Column]
) -> str | None:
    """Why these columns may not all be lists."""
    first = lists[0]
    if item and first.position < item.position and first.counts_rows:
        return f"{quoted(first.name)} may only number the rows"
    unnamed = [column for column in lists if column.name not in setting.options.best_keys()]
    pooling = [column for column in unnamed if _POOLING_WORDS & {*words_in(column.name)}]
    if 0 < 2 * len(pooling) < len(lists):
        return f"{quoted(pooling[0].name)} may sum up the lists"
    if _are_ranks(*lists):
        return None
    if item and headings.names_lists(item.name):
        return f"each {quoted(item.name)} may be an item or a list"
    stems = [name.rstrip("0123456789") for name in item.sample] if item else []  # of "Dataset 3"
    if item and stems and all(map(headings.names_lists, stems)):
        return f"{quoted(item.packed[0])} may be an item or a list"
    if setting.is_survey or all(may_name_choice(column.name) for column in lists):
        return "each row may be a list"
    if setting.may_be_low() and _rows_hold_places(lists):
        return "the rows hold ranks, so each may be a list"
    spare = [column for column in columns if column not in lists]
    has_labels = any(column.has_words and column.repeated_share for column in spare)
    has_times = any(column.holds_times for column in spare)
    if len(lists) == 1 and (has_times or (has_labels and not setting.best())):
        return "it may hold one list or several"
    if len({*map(_stem, lists)}) == 1:
        return None
    p_values = [column for column in unnamed if headings.names_p(column.name)]
    statistics = [column for column in unnamed if column.key in headings.STATISTIC_KEYS]
    for column in statistics or (p_values if len(p_values) < len(lists) else []):
        return f"{quoted(column.name)} may be one of several statistics of a study"
    if len(lists) > _MANY_COLUMNS:
        return None
    likeness = _Likeness(setting, lists)
    for column in filter(likeness.is_odd, unnamed):
        return f"{quoted(column.name)} is unlike the other columns of numbers"
    for a, b in combinations(unnamed, 2):
        if likeness.are_copies(a, b):
            return f"{quoted(b.name)} may be {quoted(a.name)} on another scale"
    return None


def _stem(column: Column) -> str:
    return re.sub(r"\d+", "#", column.name)


def _rows_hold_places(columns: list[Column]) -> bool:
    """Whether most columns hold small whole numbers that differ within each row, but for 0."""
    if not 2 < len(columns) <= _MANY_COLUMNS or len(columns[0].cells) < 5:
        return False
    heads = (np.nan_to_num(column.values[:_ROWS_SAMPLED]) for column in columns)
    small = [head for head in heads if np.isin(head, range(len(columns) + 1)).all()]
    if len(small) < max(3, len(columns) - 1):
        return False
    rows = np.sort(np.column_stack(small), axis=1)
    is_repeat = (np.diff(rows, axis=1) == 0) & (rows[:, 1:] > 0)
    return bool(not is_repeat.any() and (rows == 1).any(axis=1).mean() > 0.5 and rows.max() > 2)


class _Likeness:
    """How columns compare on a sample of the rows."""

    def __init__(self, setting: Setting, columns: list[Column]) -> None:
        self._setting, self._columns, table = setting, columns, setting.table
        rows = np.unique(np.linspace(0, len(table) - 1, _ROWS_SAMPLED).astype(int))
        sampled = np.array([column.values[rows] for column in columns], float)
        sampled[np.abs(sampled) > _HUGE] = np.nan
        self._values = dict(zip(columns, sampled, strict=True))
        self._ranks = {column: _centred_ranks(own) for column, own in self._values.items()}
        self._stems = Counter(map(_stem, columns))

    def is_odd(self, column: Column) -> bool:
        others = [other for other in self._columns if other is not column]
        if self._describes(column) and 2 * sum(map(self._describes, others)) <= len(others):
            return len(others) > 1 or self._differences(column, others) > 0
        if not np.nanstd(np.nan_to_num(self._values[column])):
            return False
        is_among_ranks = sum(_are_ranks(one) for one in others) >= min(2, len(others))
        is_no_rank = not could_be_places(column.values) and self._is_outside(column)
        if is_among_ranks and is_no_rank and self._setting.may_be_low():
            return True
        if len(others) < 2:
            return False
        differences = 0 if headings.usual_end(column.name) else self._differences(column, others)
        is_apart = differences or self._is_outside(column)
        is_unrelated = is_apart and self._is_unrelated(column, others)
        return differences > 1 or is_unrelated or self._sums_up(column, others)

    def are_copies(self, a: Column, b: Column) -> bool:
        """Whether one is a multiple of the other, or follows it under a longer heading."""
        both = np.array([self._values[a], self._values[b]])
        both = both[:, ~np.isnan(both).any(axis=0)]
        distinct = min(len(np.unique(own)) for own in both)
        words = sorted(({*words_in(column.name)} for column in (a, b)), key=len)
        if distinct > 3 and words[0] < words[1] and abs(self._ranks[a] @ self._ranks[b]) > 0.98:
            return True
        is_rescaled = distinct > 4 and not 0.8 < both[0].std() / both[1].std() < 1.25
        return is_rescaled and bool(abs(np.corrcoef(both)[0, 1]) > 0.9995)

    def _describes(self, column: Column) -> bool:
        """Whether it is headed like a size, a date or a summary. Not `week 1` beside `week 2`."""
        is_series = self._stems[_stem(column)] > 1
        is_judged = headings.names_no_list(column.name) or column.key in headings.RANK_KEYS
        is_measure = headings.usual_end(column.name) == self._setting.best(column.name) == "low"
        is_headed = headings.describes_item(column.name) or headings.mentions_rank(column.name)
        return is_headed and not (is_series or is_judged or is_measure)

    def _differences(self, column: Column, others: list[Column]) -> int:
        """In the pattern of the headings, in scale, and in the kind of number."""
        is_beside_series = len({*map(_stem, others)}) == 1 < len(others)
        is_off_scale = abs(self._size(column) - np.median([*map(self._size, others)])) > _SAME_SCALE
        is_other_kind = self._kind(column) not in map(self._kind, others)
        return int(is_beside_series) + int(is_off_scale) + int(is_other_kind)

    def _size(self, column: Column) -> float:
        """The typical power of ten. Numbers below 1 are all of one size."""
        sizes = np.abs(self._values[column][np.nan_to_num(self._values[column]) != 0])
        return float(np.log10(max(np.median(sizes) if len(sizes) else 0, 0.5)))

    def _kind(self, column: Column) -> tuple[bool, bool]:
        """Whether it could be ranks with holes, and whether it has fractions."""
        return could_be_places(column.values), bool(np.nansum(self._values[column] % 1))

    def _is_outside(self, column: Column) -> bool:
        """Whether most of its numbers lie outside the range of all the others'."""
        own = self._values[column][~np.isnan(self._values[column])]
        rest = np.concatenate([self._values[one] for one in self._columns if one is not column])
        low, high = np.nanmin(rest, initial=np.inf), np.nanmax(rest, initial=-np.inf)
        return bool(2 * ((own < low) | (own > high)).sum() > len(own))

    def _is_unrelated(self, column: Column, others: list[Column]) -> bool:
        """Whether the others agree on the order of the items, and this one does not follow them."""
        ranks = np.array([self._ranks[one] for one in [column, *others]])
        correlations = np.abs(ranks @ ranks.T)
        typical = np.median(correlations[1:, 1:][np.triu_indices(len(others), 1)])
        return bool(typical >= _AGREEING and correlations[0, 1:].mean() < _UNRELATED * typical)

    def _sums_up(self, column: Column, others: list[Column]) -> bool:
        """Whether the column is the others' mean or sum, but for rounding, or their pooled p-value."""
        rows = np.array([self._values[one] for one in [column, *others]])
        own, *_ = rows = rows[:, ~np.isnan(rows).any(axis=0)]
        if len(own) < 3:
            return False
        if len(own) > 4 and ((rows > 0) & (rows <= 1)).all() and own.min() < rows[1:].min() / 100:
            fisher = np.log(rows[1:]).sum(axis=0)
            return bool(_centred_ranks(own) @ _centred_ranks(fisher) > 0.9)
        tolerance = 0.1 * rows[1:].std(axis=0).mean()
        summaries = rows[1:].mean(axis=0), rows[1:].sum(axis=0)
        return any(np.abs(own - summary).max() < tolerance for summary in summaries)


def _centred_ranks(values: Floats) -> Floats:
    """Of unit length, with 0 for a gap."""
    ranks, known = np.zeros(len(values)), ~np.isnan(values)
    ranks[known] = np.add(*tie_intervals(values[known])) - known.sum() - 1
    return np.asarray(ranks / max(float(np.linalg.norm(ranks)), 1))
