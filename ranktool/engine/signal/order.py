"""The errors that bear on the order of the items, which are smaller than those of the signal.

Lists that never disagree leave the gaps between items open, and `se` must say so. They settle the
order all the same: were two items level, each list would put either first as often as the other.
So the error of the order is at most that of a sign test on the lists, and shrinks with their
number. The rest of an item's error can move it only within the ties that it is part of.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array
from scipy.special import ndtr, ndtri

from ranktool.engine.ranks import LEAD_DRAWS, contenders
from ranktool.engine.signal.ep import Posterior
from ranktool.engine.signal.graph import PRECISION, THRESHOLD, bounds_of
from ranktool.engine.signal.learning import typical_variance
from ranktool.rankings import Floats, Indices, sorting_order

# The constants were set by judgement, and `benchmarks/validation/intervals.py` checks the result.
_SIGN_TEST_EFFICIENCY = 2 / math.pi  # under Gaussian noise (Pitman)
_OTHER_ITEMS = 15  # spread evenly over the order; enough for a median
_FURTHEST = 4.0  # SDs by which a score can move in a tie that has no bound


@dataclass(frozen=True)
class Order:
    """Each item lies at `signal`, plus a Gaussian error, plus a move within its ties."""

    signal: Floats
    sd: Floats
    tied_sd: Floats  # of the move, before it is cut off at the room
    room: Floats  # 2 × items: how far the move can go up, and down

    @property
    def se(self) -> Floats:
        """An upper bound on the SD of the error and the move together."""
        se: Floats = np.hypot(self.sd, np.minimum(self.tied_sd, self.room.sum(axis=0) / 2))
        return se

    @property
    def tied(self) -> Indices:
        """The items that can move within a tie."""
        return np.flatnonzero((self.tied_sd > 0) & self.room.any(axis=0))

    def moves(self, items: Indices) -> Callable[[Floats], Floats]:
        """The quantile function of the items' moves, which are truncated Gaussians."""
        sd = self.tied_sd[items]
        up, down = self.room[:, items] / np.maximum(sd, 1e-300)
        start, width = ndtr(-down), ndtr(up) - ndtr(-down)
        return lambda quantiles: sd * ndtri(start + quantiles * width)

    def winners(self, rng: Generator) -> Indices:
        """The item that is first in each of many draws of the errors.

        What one of two neighbours gains in a list, the other loses. The draws are independent, so
        they get twice the variance, as the difference of two such opposed errors has.
        """
        rows = contenders(self.signal, self.se)
        sd = math.sqrt(2) * self.sd[rows]
        draws = self.signal[rows] + sd * rng.standard_normal((LEAD_DRAWS, len(rows)))
        is_tied = np.isin(rows, self.tied)
        draws[:, is_tied] += self.moves(rows[is_tied])(rng.random(draws.shape)[:, is_tied])
        return np.asarray(rows[draws.argmax(axis=1)])


def order_of(posterior: Posterior, signal: Floats, least_sd: Floats | float = 0.0) -> Order:
    """The errors of the order of `signal`, an estimate with unit norm.

    Unit norm stretches a weak signal's means, all by one factor. That moves no item past another,
    and it stretches every posterior SD too.
    """
    means, own = posterior.means, posterior.signal
    length = np.linalg.norm(means - means.mean()) if own.any() else posterior.norm
    variances = posterior.unit_variances * (posterior.norm / length) ** 2
    of_sign_test = _sign_test_variances(posterior) / length**2
    # An estimate by another method errs further, as far as it puts the items in another order.
    misplaced = np.sort(own)[np.argsort(np.lexsort([own, signal]))] - own
    sd = np.maximum(np.sqrt(np.minimum(variances, of_sign_test) + misplaced**2), least_sd)
    room = _room_in_ties(posterior)[:, posterior.reported] / length
    return Order(signal, sd, np.sqrt(np.maximum(variances - sd**2, 0)), room)


def _node_precisions(posterior: Posterior) -> Floats:
    """What each node's latent score would tell of its item, if the score itself were seen."""
    layout = posterior.layout
    precisions = posterior.schedule.node_counts / posterior.noise_variances[layout.node_list]
    return np.where(layout.graph.item == THRESHOLD, 0, precisions)


def _sign_test_variances(posterior: Posterior) -> Floats:
    """Each item's share in the variance of a sign test against a typical other item.

    Only the lists that assessed both take part, and with none the variance is infinite. However
    small the noise seems, V lists put two neighbours about √V standard errors apart at most.
    """
    layout, noise, rows = posterior.layout, posterior.noise_variances, posterior.reported
    assessed = posterior.rankings.assessed[: len(rows)]
    by_signal = sorting_order(posterior.means, "stable")
    others = assessed[by_signal[np.linspace(0, len(rows) - 1, _OTHER_ITEMS).astype(int)]]
    nodes = np.flatnonzero(layout.graph.item != THRESHOLD)
    precisions = csr_array(
        (_node_precisions(posterior)[nodes], (layout.graph.item[nodes], layout.node_list[nodes])),
        shape=(len(posterior.gaussians), len(noise)),
    )
    of_both = np.median(precisions @ others.T.astype(float), axis=1)[rows]
    gaps = np.diff(posterior.means[by_signal], prepend=-np.inf, append=np.inf)
    nearest = np.minimum(gaps[:-1], gaps[1:])[sorting_order(by_signal)]
    of_one_list = np.maximum(
        1 / _SIGN_TEST_EFFICIENCY, nearest**2 / (2 * typical_variance(noise, posterior.counts))
    )
    with np.errstate(divide="ignore"):
        variances: Floats = of_one_list / of_both
    return variances


def _room_in_ties(posterior: Posterior) -> Floats:
    """How far each item would move up, and down, if its tied scores all went to their bounds."""
    layout, scores, precisions = posterior.layout, posterior.scores, _node_precisions(posterior)
    variances = 1 / posterior.gaussians[layout.graph.item, PRECISION]
    furthest = _FURTHEST * np.sqrt(variances + posterior.noise_variances[layout.node_list])
    total = posterior.prior.precisions + layout.by_item(precisions)
    room = []
    for bound in bounds_of(layout):
        to_bound = np.where(bound >= 0, np.abs(scores[bound] - scores), np.inf)
        in_tie = layout.graph.is_tied * np.minimum(to_bound, furthest)
        room.append(layout.by_item(precisions * in_tie) / total)
    return np.array(room)
