"""Which columns of numbers belong together. Lists resemble each other; sizes and dates do not."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from ranktool.rankings import Floats, tie_intervals
from ranktool.read.cells.headings import SUMMARY_KEYS, describes_item, mentions_rank, words_in
from ranktool.read.cells.numbers import could_be_places
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.items import counts_rows

_ROWS_SAMPLED, _MOST_COLUMNS = 200, 500
_SAME_SCALE = 0.7  # powers of ten between the typical sizes of two neighbouring columns
_WORTH_OF_A_PATTERN = 1.5  # so three columns with one go before four without
# A correlation; and a share of the family's, below which a column is odd.
_AGREEING, _UNRELATED = 0.7, 0.6


class Families:
    """The families among some columns, judged by headings, scale and the order of the items."""

    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        self._table, self.columns = table, list(columns)
        self._rows = np.unique(np.linspace(0, len(table) - 1, _ROWS_SAMPLED).astype(int))

    @cached_property
    def likeliest(self) -> list[list[Column]]:
        """Each family that could be the lists. None if the columns are too unlike, or too many."""
        if not 2 < len(self.columns) <= _MOST_COLUMNS:
            return [self.columns]
        plain = [column for column in self.columns if column not in self.describing]
        found = [scale for scale in self._scales if 2 * len({*scale} & {*plain}) >= len(plain)]
        found += [
            [column for column in pattern if column in scale]
            for pattern in self._patterns.values()
            for scale in self._scales
        ]

        @cache  # the headings and the scale often give the same seed
        def without_strangers(seed: tuple[Column, ...]) -> list[Column]:
            return [one for one in seed if not self._is_stranger(one, list(seed))]

        for _ in range(2):  # a mean shows as such only once the other strangers are gone
            found = [without_strangers(tuple(seed)) for seed in found]
        families = [[*family] for family in dict.fromkeys(map(tuple, found)) if len(family) > 1]
        families.sort(key=self._unlikeliness)
        rivals = [
            one
            for one in families
            if 3 * len(one) > len(families[0]) and not {*one} <= self.describing
        ]
        return rivals or ([] if plain else families[:1])

    @cached_property
    def strangers(self) -> list[Column]:
        """The columns that differ from the likeliest family in several ways."""
        family = next(iter(self.likeliest), self.columns)
        members = set(family)
        return [
            one for one in self.columns if one not in members and self._is_stranger(one, family)
        ]

    @cached_property
    def describing(self) -> set[Column]:
        """Those headed like a size, a date or a summary.

        Not `week 1` beside `week 2`, nor `test_age_f1` beside `test_sex_f1`.
        """
        series = {one for key, columns in self._patterns.items() if "#" in key for one in columns}
        headed = {one for one in self.columns if describes_item(one.name) and one not in series}
        frames = {
            one: tuple(words_in(one.name)[:1] + words_in(one.name)[2:]) for one in self.columns
        }
        of_lists = {frames[one] for one in self.columns if one not in headed and frames[one][1:]}
        return {one for one in headed if frames[one] not in of_lists}

    def despite_headings(self) -> list[Column]:
        """The likeliest family, with the columns that only a word in their heading keeps out."""
        if not 2 < len(self.columns) <= _MOST_COLUMNS:
            return []
        with_plain = [scale for scale in self._scales if not {*scale} <= self.describing]
        if not self.likeliest and len(with_plain) > 1:
            return []  # nothing says which scale is the lists'
        family = next(iter(self.likeliest + with_plain), None) or max(self._scales, key=len)
        alike = [one for one in self.columns if self.on_one_scale(one, family[0])]
        alike = [one for one in alike if one.key != "year"]
        alike = [
            one for one in alike if one.key not in SUMMARY_KEYS and not self._sums_up(one, alike)
        ]
        vague = [one for one in alike if one not in self.describing or len(words_in(one.name)) == 1]
        vague = [one for one in vague if one.position or not counts_rows(self._table, one)]
        return [
            one
            for one in alike
            if one in family or (one in vague and not self._differences(one, family))
        ]

    def is_plain(self, family: list[Column]) -> bool:
        """Whether three or more headings of one pattern leave no doubt that this is a family."""
        return len(family) > 2 and any({*family} <= {*one} for one in self._patterns.values())

    def on_one_scale(self, *columns: Column) -> bool:
        return any({*columns} <= {*scale} for scale in self._scales)

    def _unlikeliness(self, family: list[Column]) -> tuple[bool, bool, float, bool]:
        """A sort key. Two series of one length, such as two metrics' folds, are two families."""
        series = [
            len(one) for key, one in self._patterns.items() if "#" in key and {*one} <= {*family}
        ]
        is_mixed = len(series) > 1 and min(series) == max(series) > 2
        is_fitted = any("train" in words_in(column.name) for column in family)
        size = len(family) * (_WORTH_OF_A_PATTERN if self.is_plain(family) else 1)
        return {*family} <= self.describing, is_mixed, -size, is_fitted

    def _is_stranger(self, column: Column, family: list[Column]) -> bool:
        others = [other for other in family if other is not column]
        if column in self.describing and 2 * len({*others} & self.describing) < len(others):
            return True
        scores = [one for one in others if self._kinds[one][1] and not mentions_rank(one.name)]
        if mentions_rank(column.name) and 2 * len(scores) > len(others) > 1:
            return True
        if len(others) < 2 or (column.has_words and not column.holds_times):  # a cell to correct
            return False
        differences = self._differences(column, others)
        is_odd = differences > 1 or (differences == 1 and self._is_unrelated(column, others))
        return is_odd or self._sums_up(column, others)

    def _differences(self, column: Column, others: list[Column]) -> int:
        """In the pattern of the headings, in scale, and in the kind of number."""
        return (
            any({*others} <= {*one} and column not in one for one in self._patterns.values())
            + bool(
                abs(self._sizes[column] - np.median([self._sizes[one] for one in others]))
                > _SAME_SCALE
            )
            + (self._kinds[column] not in {self._kinds[other] for other in others})
        )

    @cached_property
    def _values(self) -> dict[Column, Floats]:
        sampled = (self._table.values(column)[self._rows].astype(float) for column in self.columns)
        finite = (np.where(np.isfinite(values), values, np.nan) for values in sampled)
        return dict(zip(self.columns, finite, strict=True))

    @cached_property
    def _patterns(self) -> dict[str, list[Column]]:
        """Columns whose headings differ only in a number, or start or end with the same word."""
        groups = defaultdict(list)
        for column in filter(lambda column: column.named, self.columns):
            words, numbered = words_in(column.name), re.sub(r"\d+", "#", column.name)
            for key in {numbered, *([f"{words[0]} …", f"… {words[-1]}"] if words[1:] else [])}:
                groups[key].append(column)
        return {key: groups[key] for key in sorted(groups) if len(groups[key]) > 1}

    @cached_property
    def _sizes(self) -> dict[Column, float]:
        """The typical power of ten. Shares between 0 and 1 are all of one size."""
        sizes = {}
        for column, values in self._values.items():
            filled = np.abs(values[np.nan_to_num(values) != 0])
            is_share = not len(filled) or 0.05 < filled.max() <= 1
            sizes[column] = -0.5 if is_share else float(np.log10(np.median(filled)))
        return sizes

    @cached_property
    def _scales(self) -> list[list[Column]]:
        """Runs of columns with like sizes."""
        ordered = sorted(self._sizes.values())
        breaks = [high for low, high in pairwise(ordered) if high - low > _SAME_SCALE]
        scales = defaultdict(list)
        for column, size in self._sizes.items():
            scales[np.searchsorted(breaks, size, "right")].append(column)
        return list(scales.values())

    @cached_property
    def _kinds(self) -> dict[Column, tuple[bool, bool]]:
        """Whether a column could be ranks with holes, and whether it has fractions."""
        return {
            one: (could_be_places(self._table.values(one)), bool(np.nansum(values % 1)))
            for one, values in self._values.items()
        }

    def _sums_up(self, column: Column, family: list[Column]) -> bool:
        """Whether the column is the mean or the sum of the family's others, but for rounding."""
        others = [other for other in family if other is not column]
        rows = np.array([self._values[one] for one in [column, *others]])
        own, *_ = rows = rows[:, ~np.isnan(rows).any(axis=0)]
        if len(own) < 3 or len(others) < 2:
            return False
        tolerance = 0.1 * rows[1:].std(axis=0).mean()
        summaries = rows[1:].mean(axis=0), rows[1:].sum(axis=0)
        return any(np.abs(own - summary).max() < tolerance for summary in summaries)

    def _is_unrelated(self, column: Column, others: list[Column]) -> bool:
        """Whether the others agree on the order of the items, and this one does not follow them."""
        ranks = np.array([_centred_ranks(self._values[one]) for one in [column, *others[:20]]])
        correlations = np.abs(ranks @ ranks.T)
        typical = np.median(correlations[1:, 1:][np.triu_indices(len(ranks) - 1, 1)])
        return bool(typical >= _AGREEING and correlations[0, 1:].mean() < _UNRELATED * typical)


def _centred_ranks(values: Floats) -> Floats:
    """Of unit length, with 0 for a gap."""
    ranks, known = np.zeros(len(values)), ~np.isnan(values)
    ranks[known] = np.add(*tie_intervals(values[known])) - known.sum() - 1
    return np.asarray(ranks / max(float(np.linalg.norm(ranks)), 1))
