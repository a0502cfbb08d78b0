"""Do given groups of lists rank the items differently, and which items?

Each item gets a moderated F (Smyth 2004) on normal scores, and the groups' labels are shuffled.
An item's p-value is the share of all the items, in all the shuffles, that are as extreme.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
from numpy.random import Generator
from scipy.special import polygamma

from ranktool.engine.distinct import merge_identical
from ranktool.engine.normal_scores import normal_scores
from ranktool.engine.p_values import count_reaching, joint_p_value, q_values
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Rankings

_VALUES_A_BATCH, _ROUNDING = 500_000, 1e-9
_MOST_PRIOR_DEGREES = 50  # of freedom; by then every item has all but the common variance
_LEADING_ITEMS = 10


@dataclass(frozen=True, kw_only=True)
class Difference:
    p_value: float
    smallest_p: float
    item_p_values: Floats  # NaN where fewer than two groups assessed the item
    item_q_values: Floats
    means: Floats  # groups × items; NaN where a group did not assess it
    errors: Floats


@dataclass(frozen=True)
class Tally:
    overall: Floats  # shuffles × 2: a little difference on many items, and much on a few
    reaching: Indices  # how many deviates there are; then how many reach each observed one


@dataclass(frozen=True)
class Shuffling:
    shuffles: int  # with the given labels among them
    is_exact: bool  # whether those are all that exist
    shown: float  # the share of its items that each list was cut to, so that the groups are alike


def compare_groups(
    rankings: Rankings, units: Indices, labels: Indices, permutations: int, replicates: Replicates
) -> tuple[Difference, Shuffling]:
    """`units` numbers, for each list, those that are shuffled together; `labels` is each unit's group."""
    shares = rankings.listed / np.maximum(rankings.extent, 1)
    shown = min(float(np.median(shares[labels[units] == group])) for group in np.unique(labels))
    scores = _Scores(_unit_means(_scores_to(rankings, shown), units), labels.max() + 1)
    observed = scores.statistics(labels[None])[0]
    splits = count_splits(labels)
    if is_exact := splits <= permutations + 1:
        others = np.array(list(_splits(labels)))[1:]
        task, count = partial(_in_turn, scores, others, observed), len(others)
    else:
        task, count = partial(_shuffled, scores, labels, observed), permutations
    batch = _VALUES_A_BATCH // max(scores.values.shape) // scores.groups
    tallies = [tally(observed[None], observed)]
    tallies += replicates.run(task, stream="shuffled labels", count=count, batch=batch)
    smallest_p = 1 / min(splits, count + 1)
    found = tested(tallies, observed, smallest_p, *scores.means_and_errors(labels))
    return found, Shuffling(count + 1, is_exact, shown)


def count_splits(labels: Indices) -> int:
    """How many ways there are to part the units into groups of these sizes, up to a billion."""
    sizes = np.bincount(labels).tolist()
    repeats = [*sizes, *Counter(sizes).values()]  # groups of one size may swap their names
    log_count = math.lgamma(len(labels) + 1) - sum(math.lgamma(size + 1) for size in repeats)
    return round(math.exp(min(log_count, math.log(1e9))))


def _splits(labels: Indices) -> Iterator[Indices]:
    """Each such way once, and the given one first."""
    given = sorted(tuple(np.flatnonzero(labels == group).tolist()) for group in np.unique(labels))
    yield labels
    for parts in _partitions(tuple(range(len(labels))), Counter(map(len, given))):
        if parts != given:
            groups = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
            yield groups[np.argsort(np.concatenate(parts))]


def _partitions(units: tuple[int, ...], sizes: Counter[int]) -> Iterator[list[tuple[int, ...]]]:
    """The first unit takes each possible set of companions, and the rest are parted likewise."""
    if not units:
        yield []
    for size in sizes:
        for companions in combinations(units[1:], size - 1):
            rest = tuple(unit for unit in units[1:] if unit not in companions)
            for parts in _partitions(rest, sizes - Counter([size])):
                yield [(units[0], *companions), *parts]


def _scores_to(rankings: Rankings, share: float) -> Floats:
    """Lists × items, with any list that shows more than this share of its items cut there."""
    distinct = merge_identical(rankings, by_category=False)
    own, rows = distinct.rankings, []
    for first, listed, extent in zip(own.first.T, own.listed, own.extent, strict=True):
        depth = min(listed, round(share * extent))
        below = first[first > depth].min(initial=listed + 1)  # a tie across the cut stays whole
        places = np.append(
            np.minimum(first, below), below * bool(own.unseen and extent == own.total)
        )
        rows.append(normal_scores(places, max(own.unseen - 1, 0) * (places[-1] > 0))[:-1])
    return np.array(rows)[distinct.of_list]


def _unit_means(scores: Floats, units: Indices) -> Floats:
    sums, counts = np.zeros((2, units.max() + 1, scores.shape[1]))
    np.add.at(sums, units, np.nan_to_num(scores))
    np.add.at(counts, units, ~np.isnan(scores))
    return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)


class _Scores:
    """Units × items, and all that no shuffle of the labels changes."""

    def __init__(self, scores: Floats, groups: int) -> None:
        self.groups, self.assessed = groups, (~np.isnan(scores)).astype(float)
        counts = self.assessed.sum(axis=0)
        self.centres = np.nansum(scores, axis=0) / np.maximum(counts, 1)
        self.values = np.nan_to_num(scores - self.centres).round(12)  # 0 where not assessed
        self.squares = (self.values**2).sum(axis=0)
        varies = self.squares > _ROUNDING
        degrees = counts[varies] - 1
        self.prior_variance, self.prior_degrees = _prior(self.squares[varies] / degrees, degrees)

    def statistics(self, labels: Indices) -> Floats:
        """Shuffles × items: the moderated F as a normal deviate, so that items with gaps compare."""
        _, counts, between, variances, degrees = self._analysis(labels)
        contrasts = (counts > 0).sum(axis=1) - 1.0
        contrasts[contrasts < 1] = np.nan
        root = np.cbrt(between / contrasts / variances)
        above, below = 2 / (9 * contrasts), 2 / (9 * degrees)
        deviates: Floats = ((1 - below) * root - (1 - above)) / np.sqrt(below * root**2 + above)
        return deviates  # Paulson 1942

    def means_and_errors(self, labels: Indices) -> tuple[Floats, Floats]:
        [sums], [counts], _, [variances], _ = self._analysis(labels[None])
        counts = np.where(counts > 0, counts, np.nan)
        return self.centres + sums / counts, np.sqrt(variances / counts)

    def _analysis(self, labels: Indices) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Each group's sums and counts; the squares between groups; the variance within, and its degrees."""
        members = (labels[:, None] == np.arange(self.groups)[:, None]).reshape(-1, labels.shape[1])
        sums, counts = (
            (members @ table).reshape(len(labels), self.groups, -1)
            for table in (self.values, self.assessed)
        )
        between = (sums**2 / np.maximum(counts, 1)).sum(axis=1).round(12)
        degrees = self.prior_degrees + counts.sum(axis=1) - (counts > 0).sum(axis=1)
        within = np.maximum(self.squares - between, 0)
        variances = (self.prior_degrees * self.prior_variance + within) / degrees
        return sums, counts, between, variances, degrees


def _prior(variances: Floats, degrees: Floats) -> tuple[float, float]:
    """The common variance, and its worth in degrees of freedom, from the scatter of the items' own."""
    if len(variances) < 2:
        return 1.0, 1.0
    excess = np.log(variances).var(ddof=1) - polygamma(1, degrees / 2).mean()
    candidates = np.arange(1, _MOST_PRIOR_DEGREES + 1)
    nearest = candidates[np.abs(polygamma(1, candidates / 2) - excess).argmin()]
    return float(np.median(variances)), float(nearest)


def _shuffled(
    scores: _Scores, labels: Indices, observed: Floats, rng: Generator, draws: range
) -> Tally:
    shuffled = rng.permuted(np.tile(labels, (len(draws), 1)), axis=1)
    return tally(scores.statistics(shuffled), observed)


def _in_turn(
    scores: _Scores, splits: Indices, observed: Floats, _: Generator, rows: range
) -> Tally:
    return tally(scores.statistics(splits[rows]), observed)


def tally(deviates: Floats, observed: Floats) -> Tally:
    """From each item's deviate in some draws of the null, and in the data."""
    squares = np.fmax(deviates, 0) ** 2
    leading = max(1, min(_LEADING_ITEMS, squares.shape[1] // 4))
    highest = np.partition(squares, -leading, axis=1)[:, -leading:]
    overall = np.column_stack([squares.mean(axis=1), highest.mean(axis=1)])
    return Tally(overall, count_reaching(deviates, np.append(-np.inf, observed - _ROUNDING)))


def tested(
    tallies: Sequence[Tally], observed: Floats, smallest_p: float, means: Floats, errors: Floats
) -> Difference:
    """The data come first in the tallies. An item's p is the share of all deviates that reach its own."""
    overall = np.concatenate([one.overall for one in tallies])
    reaching = np.sum([one.reaching for one in tallies], axis=0)
    p_values = np.where(np.isnan(observed), np.nan, reaching[1:] / max(reaching[0], 1))
    return Difference(
        p_value=max(joint_p_value(overall[:, 0], overall[:, 1], rounding=_ROUNDING), smallest_p),
        smallest_p=smallest_p,
        item_p_values=p_values,
        item_q_values=np.maximum(_adaptive_q_values(p_values), smallest_p),
        means=means,
        errors=errors,
    )


def _adaptive_q_values(p: Floats) -> Floats:
    """Benjamini and Hochberg's, times the share of items that do not differ (Storey et al. 2004)."""
    tests = int(np.isfinite(p).sum())
    # Capped at 1, this share would be liberal.
    null_share = 2 * (np.count_nonzero(p > 0.5) + 1) / max(tests, 1)
    return np.where(p > 0.5, 1, np.minimum(null_share * q_values(p, tests), 1))
