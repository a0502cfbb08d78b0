"""What one scale of ratings hides: items that no games link, and cycles."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ranktool.engine.blocks import linked
from ranktool.engine.majority import shortest_cycle
from ranktool.engine.ratings.fit import Fit, expected_score
from ranktool.pairs import LOSS, WIN, Pairs
from ranktool.rankings import Floats, Indices

_LEVEL = 0.05


@dataclass(frozen=True)
class Meetings:
    """A row for each two items that met, on either side. `a` is the lower number."""

    a: Indices
    b: Indices
    counts: Floats  # of a's wins, ties and losses
    of_row: Indices  # for each row of the pairs

    @classmethod
    def of(cls, pairs: Pairs) -> "Meetings":
        low, high = np.minimum(pairs.first, pairs.second), np.maximum(pairs.first, pairs.second)
        keys, of_row = np.unique(
            low.astype(np.int64) * len(pairs.items) + high, return_inverse=True
        )
        turned = np.where((pairs.first == low)[:, None], pairs.counts, pairs.counts[:, ::-1])
        counts = np.column_stack([np.bincount(of_row, own) for own in turned.T]).astype(float)
        a, b = np.divmod(keys, len(pairs.items))
        return cls(a, b, counts, of_row)

    def between(self, a: Indices, b: Indices) -> Floats:
        """For each a and b, a's wins, ties and losses."""
        stride = int(max(self.b.max(), a.max(), b.max())) + 1
        keys, wanted = self.a * stride + self.b, np.minimum(a, b) * stride + np.maximum(a, b)
        rows = keys.searchsorted(wanted).clip(max=len(keys) - 1)
        counts = self.counts[rows] * (keys[rows] == wanted)[:, None]
        return np.asarray(np.where((a < b)[:, None], counts, counts[:, ::-1]))


def linked_groups(pairs: Pairs) -> Indices:
    """For each item, the lowest number among the items that a chain of games links it with."""
    return linked(pairs.first, pairs.second, len(pairs.items))


def cycle_beyond_chance(fit: Fit, meetings: Meetings) -> list[int]:
    """Items that each beat the next head to head, and the last the first; empty if none are shown.

    Each win must pass the sign test with Bonferroni's correction over all the pairs. If some order
    is true, a cycle needs a win against it, and so appears with a chance under 5%.
    """
    pairs = fit.design.pairs
    # A margin is counted from what the covariates would give to equals.
    of_equals = np.append(np.zeros(len(pairs.items)), [*fit.effects.values()])
    of_effects = pairs.games * (2 * expected_score(fit.design.log_odds(of_equals)) - 1)
    margins = np.sign(pairs.second - pairs.first) * (
        pairs.counts[:, WIN] - pairs.counts[:, LOSS] - of_effects
    )
    totals = np.bincount(meetings.of_row, margins)
    variances = meetings.counts[:, WIN] + meetings.counts[:, LOSS]
    if categories := pairs.labels.get("category_column"):
        cells = meetings.of_row * len(categories.labels) + categories.codes
        _, firsts, of_row = np.unique(cells, return_index=True, return_inverse=True)
        squares = np.bincount(meetings.of_row[firsts], np.bincount(of_row, margins) ** 2)
        variances = np.maximum(variances, squares)
    needed = NormalDist().inv_cdf(1 - _LEVEL / len(totals)) * np.sqrt(variances.clip(1))
    is_won = np.abs(totals) - 1 > needed
    winners = np.where(totals > 0, meetings.a, meetings.b)[is_won]
    losers = np.where(totals > 0, meetings.b, meetings.a)[is_won]
    if (fit.strengths[winners] > fit.strengths[losers]).all():
        return []
    while not (is_kept := np.isin(winners, losers) & np.isin(losers, winners)).all():
        winners, losers = winners[is_kept], losers[is_kept]
    items = np.unique(winners)
    beats = np.zeros((len(items), len(items)), bool)
    beats[items.searchsorted(winners), items.searchsorted(losers)] = True
    cycles = (shortest_cycle(beats, start) for start in np.argsort(-fit.strengths[items]).tolist())
    return [int(items[place]) for place in next(filter(None, cycles), [])]
