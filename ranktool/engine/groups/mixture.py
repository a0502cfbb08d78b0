"""The fit of a mixture with a given number of groups.

A list of group g orders θ(g) + noise, and θ(g) has a Gaussian prior. With some chance a list is a
random order whatever its group. Expectation propagation integrates θ out, so each list is judged
against what the other lists say of its group, and the fit comes with its evidence.
"""

import math
from dataclasses import dataclass

import numpy as np

from ranktool.engine.breakdown import BreakdownError
from ranktool.engine.groups.lists import Lists, in_units_of, orders_of
from ranktool.engine.signal.graph import Messages
from ranktool.rankings import Floats

# The constants were set by judgement, and `benchmarks/validation/groups.py` checks the result.
SETTLING_ROUNDS = 8  # before these, the evidence may still be far too high or too low

# How firmly a list's noise is drawn to its group's. With the 4 of the signal's fit, poor lists pay
# so much for their noise that they gain by a group of their own.
_PSEUDO_ITEMS = 2.0
_OWN_NOISE_PLACES = 10  # a shorter list takes its group's noise, as it would overfit its own
_LEAST_NOISE = 0.01  # of the signal's variance; keeps the fit of identical lists finite
_RANDOM_PRIOR = 0.5, 4.5  # pseudo-lists that are random and that are not
_EMPTY = 0.1  # lists
_CLASSIFYING_ROUNDS = 6
_STEP = 0.8  # damping, as all the lists are updated at once and could oscillate
_CORRELATIONS = 0, 0.4, 0.7  # of camps: equally likely beforehand


@dataclass
class Group:
    """One signal, and what each list tells of it if it is a member."""

    messages: Messages  # on the scale where a score has variance 1
    site_precision: Floats  # of each node's message to its item's signal
    site_shift: Floats
    relative_noise: Floats  # each list's variance over the group's
    noise: float = 0.5
    variance: float = 0.5  # of the signal


@dataclass
class Mixture:
    groups: list[Group]
    members: Floats  # groups × lists: the chance that the list is in the group, and is not random
    shares: Floats
    random_share: float = 0.1
    rounds: int = 0
    log_evidence: float = -math.inf  # over that of random orders
    converged: bool = False

    @property
    def probabilities(self) -> Floats:
        """Groups × lists. A random list belongs to each group as often as any list does."""
        random: Floats = (1 - self.members.sum(axis=0)).clip(0)
        return self.members + np.outer(self.shares, random)


def start(lists: Lists, members: Floats) -> Mixture:
    groups = [_new_group(lists) for _ in members]
    return Mixture(groups, members, _shares(members @ lists.counts))


def improve(lists: Lists, mixture: Mixture, most_rounds: int, tolerance: float) -> Mixture:
    """Update the mixture in place, until its evidence stands still for two rounds.

    A group that has lost its lists ends the fit too, as the rest is that of fewer groups.
    """
    still = 0
    for _ in range(most_rounds):
        before = mixture.log_evidence
        _round(lists, mixture)
        mixture.rounds += 1
        if not math.isfinite(mixture.log_evidence):
            raise BreakdownError(mixture.rounds)
        still = still + 1 if abs(mixture.log_evidence - before) < tolerance else 0
        has_empty = len(mixture.groups) > 1 and (mixture.members @ lists.counts).min() < _EMPTY
        mixture.converged = bool(still == 2 or (has_empty and mixture.rounds >= SETTLING_ROUNDS))
        if mixture.converged:
            break
    return mixture


def _posterior(lists: Lists, group: Group, members: Floats) -> tuple[Floats, Floats]:
    """The posterior precision and shift of each item, and a last entry for the thresholds."""
    weights = (lists.counts * members)[lists.list_of]
    precision = 1 / group.variance + lists.by_item(weights * group.site_precision)
    return precision, lists.by_item(weights * group.site_shift)


def pooled_sites(lists: Lists, mixture: Mixture) -> tuple[Floats, Floats]:
    """Groups × items: the precision and shift from the lists alone, for signals of variance 1."""
    pairs = zip(mixture.groups, mixture.members, strict=True)
    precision, shift = np.array([_posterior(lists, *pair) for pair in pairs]).swapaxes(0, 1)
    variance = np.array([[group.variance] for group in mixture.groups])
    return precision * variance - 1, shift * np.sqrt(variance)


def classify(lists: Lists, mixture: Mixture, others: Lists) -> Floats:
    """`Mixture.members` for lists of the same items that had no part in the fit."""
    fits = []
    for fitted, members in zip(mixture.groups, mixture.members, strict=True):
        precision, shift = (part[others.item_of] for part in _posterior(lists, fitted, members))
        group = _new_group(others)
        group.noise, group.variance = fitted.noise, fitted.variance
        for _ in range(_CLASSIFYING_ROUNDS):
            fit, squares, freedom = _compare(others, group, shift / precision, 1 / precision)
            _learn_own_noise(others, group, squares, freedom)
        fits.append(fit)
    return _memberships(mixture, np.array(fits))[0]


def _new_group(lists: Lists) -> Group:
    through = 1 / (1 + lists.at_random.precision * Group.noise)
    sites = lists.at_random.precision * through, lists.at_random.shift * through
    return Group(in_units_of(lists.messages, 1), *sites, np.ones(len(lists.counts)))


def _round(lists: Lists, mixture: Mixture) -> None:
    gain = log_bayes_factor(lists.copies, *pooled_sites(lists, mixture), against=0)
    fits, normalisers = zip(
        *(_update(lists, *pair) for pair in zip(mixture.groups, mixture.members, strict=True)),
        strict=True,
    )
    members, log_fits = _memberships(mixture, np.array(fits))
    total = lists.counts.sum()
    # Each share costs what a parameter does in the Bayesian information criterion.
    cost_of_shares = (len(members) - 1) * math.log(max(total, 1)) / 2
    mixture.log_evidence = float(lists.counts @ log_fits + sum(normalisers) + gain - cost_of_shares)
    mixture.members = mixture.members + _STEP * (members - mixture.members)
    sizes = mixture.members @ lists.counts
    mixture.shares = _shares(sizes)
    mixture.random_share = (total - sizes.sum() + _RANDOM_PRIOR[0]) / (total + sum(_RANDOM_PRIOR))


def _shares(sizes: Floats) -> Floats:
    shares: Floats = (sizes + 0.5) / (sizes + 0.5).sum()
    return shares


def _memberships(mixture: Mixture, fits: Floats) -> tuple[Floats, Floats]:
    """Bayes' rule, and each list's log-likelihood under the mixture, over that of a random order."""
    joint = fits + np.log(mixture.shares * (1 - mixture.random_share))[:, None]
    overall = np.logaddexp(np.logaddexp.reduce(joint), math.log(mixture.random_share))
    return np.exp(joint - overall), overall


def _update(lists: Lists, group: Group, members: Floats) -> tuple[Floats, float]:
    """Renew one group. Returns each list's fit to it, and the signal's part of the evidence."""
    precision, shift = _posterior(lists, group, members)
    own = (np.minimum(lists.counts, 1) * members)[lists.list_of] * (lists.item_of < lists.items)
    cavity_precision = precision[lists.item_of] - own * group.site_precision
    cavity_shift = shift[lists.item_of] - own * group.site_shift
    posterior = _log_normaliser(precision, shift)
    removed = _log_normaliser(cavity_precision, cavity_shift) - posterior[lists.item_of]
    normaliser = lists.counts @ lists.by_list(removed) + lists.copies @ (posterior - posterior[-1])

    fit, squares, freedom = _compare(
        lists, group, cavity_shift / cavity_precision, 1 / cavity_precision
    )
    # MacKay's (1992) form of the EM steps. A pseudo-item keeps each variance off 0.
    weights, informed = lists.counts * members, 1 - 1 / (precision * group.variance)
    signal_squares = lists.copies @ (shift / precision) ** 2
    group.variance = float((signal_squares + group.noise / 4) / (lists.copies @ informed + 1))
    _learn_own_noise(lists, group, squares, freedom)
    _learn_common_noise(lists, group, weights, squares, freedom)
    return fit, float(normaliser)


def _compare(
    lists: Lists, group: Group, means: Floats, variances: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each list's fit to a signal given at its nodes, squared residuals and degrees of freedom.

    The fit is the log-likelihood over that of a random order, less the cost of the list's own
    noise. The group's messages and sites are renewed.
    """
    noise = (group.noise * group.relative_noise)[lists.list_of]
    scale, spread = np.sqrt(group.variance + noise), variances + noise
    orders = orders_of(lists.graph, group.messages, means / scale, spread / scale**2)
    cost = _PSEUDO_ITEMS / 2 * (np.log(group.relative_noise) + 1 / group.relative_noise - 1)
    precision, shift = orders.precision / scale**2, orders.shift / scale
    through = 1 / (1 + precision * noise)
    group.site_precision += _STEP * (precision * through - group.site_precision)
    group.site_shift += _STEP * (shift * through - group.site_shift)
    gain = noise / (1 + precision * spread)
    squares, freedom = (gain * (shift - precision * means)) ** 2, gain * precision
    fit = orders.log_chance - lists.at_random.log_chance - cost
    return fit, lists.by_list(squares), lists.by_list(freedom)


def _learn_own_noise(lists: Lists, group: Group, squares: Floats, freedom: Floats) -> None:
    own = (squares / group.noise + _PSEUDO_ITEMS) / (freedom + _PSEUDO_ITEMS)
    own = np.maximum(own, _LEAST_NOISE * group.variance / group.noise)
    group.relative_noise = np.where(lists.places >= _OWN_NOISE_PLACES, own, 1.0)


def _learn_common_noise(
    lists: Lists, group: Group, weights: Floats, squares: Floats, freedom: Floats
) -> None:
    """From the short lists' residuals, and the long lists' own noise, which stays as it is.

    The likeliest value is the positive root of a quadratic a x² + b x − c.
    """
    is_long = lists.places >= _OWN_NOISE_PLACES
    long, short, own = weights * is_long, weights * ~is_long, group.noise * group.relative_noise
    a = _PSEUDO_ITEMS * long @ (1 / own)
    b = short @ freedom + 1 - _PSEUDO_ITEMS * long.sum()
    c = short @ squares + group.noise
    group.noise = max(2 * c / (b + math.sqrt(b**2 + 4 * a * c)), _LEAST_NOISE * group.variance)
    group.relative_noise = np.where(is_long, own / group.noise, 1.0)


def _log_normaliser(precision: Floats, shift: Floats) -> Floats:
    """The log normalising constant of a Gaussian, up to an additive constant."""
    return (shift**2 / precision - np.log(precision)) / 2


def log_bayes_factor(copies: Floats, precision: Floats, shift: Floats, *, against: float) -> float:
    """The log Bayes factor for separate camps, over signals that correlate at `against`.

    The fit takes the signals for independent, which would charge two close camps twice for what they
    share. Here each is √ρ × a common signal + √(1 − ρ) × its own, and both are integrated out.
    `precision` and `shift` are those of `pooled_sites`.
    """
    camps = [_log_evidence(copies, precision, shift, rho) for rho in _CORRELATIONS]
    average = float(np.logaddexp.reduce(camps)) - math.log(len(camps))
    return average - _log_evidence(copies, precision, shift, against)


def _log_evidence(copies: Floats, precision: Floats, shift: Floats, rho: float) -> float:
    spread = 1 + (1 - rho) * precision
    own = _log_normaliser(spread, math.sqrt(1 - rho) * shift).sum(axis=0)
    common_precision = 1 + rho * (precision / spread).sum(axis=0)
    common = _log_normaliser(common_precision, math.sqrt(rho) * (shift / spread).sum(axis=0))
    return float(copies @ (own + common))
