"""How many groups there are: add one for as long as the evidence rises enough."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
from numpy.random import Generator

from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.engine.groups.lists import Lists
from ranktool.engine.groups.mixture import (
    SETTLING_ROUNDS,
    Mixture,
    classify,
    improve,
    log_bayes_factor,
    pooled_sites,
    start,
)
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices

# The constants were set by judgement, and `benchmarks/validation/groups.py` checks the result.
MOST_GROUPS = 8

_MOST_CORRELATION = 0.9  # between the signals of two camps
_STRONG_EVIDENCE = math.log(20)  # on the scale of Kass and Raftery (1995)
# With thousands of lists any small misfit of the model is strong evidence. So a group must also
# make a ballot of three places about 1% more likely.
_GAIN_A_PLACE = 0.004
_MOST_ROUNDS, _MOST_FAILURES = 100, 3
# A fit ends when its log evidence moves by less than this share of the gain needed, or by less
# than the two floors. They follow the data, since the cost of a needless group does.
_TOLERANCE, _LEAST_TOLERANCE, _TOLERANCE_A_CELL = 1 / 300, 0.03, 1.5e-5

Flaw = Literal["small", "alike"]
_TRIES, _KEPT, _ROUNDS = 8, 2, 10  # of k-means
_POWER_STEPS = 6


@dataclass(frozen=True)
class Search:
    mixture: Mixture
    is_forced: bool  # whether a wanted group lost all its lists, so that k-means made the groups
    supported: int  # the number of groups that the criterion chooses
    log_evidence: Floats  # of the best fit with one group, with two, and so on
    flaws: list[Flaw | None]  # of the same fits
    gain_needed: float  # for each further group
    converged: bool  # whether every fit that was compared had settled


def search(lists: Lists, scores: Floats, wanted: int | None, replicates: Replicates) -> Search:
    """The mixture of `wanted` groups, or else the best one whose groups are all camps."""
    needed = max(_STRONG_EVIDENCE, _GAIN_A_PLACE * float(lists.counts @ lists.places))
    tolerance = max(_TOLERANCE * needed, _LEAST_TOLERANCE, _TOLERANCE_A_CELL * len(lists.item_of))

    def merit(mixture: Mixture) -> float:
        return mixture.log_evidence - needed * len(mixture.groups)

    fits = [improve(lists, start(lists, np.ones((1, len(scores)))), _MOST_ROUNDS, tolerance)]
    # A fit with a flawed group is no answer, but camps may show once that group is set aside.
    best, is_rising, failures = fits[0], True, 0
    most = min(MOST_GROUPS, int(lists.counts.sum()) // 2)
    while len(fits) < (wanted or 0) or (is_rising and len(fits) < most):
        fits.append(_one_more(lists, scores, fits[-1], tolerance, replicates))
        if is_rising := is_rising and merit(fits[-1]) > merit(fits[-2]):
            camps = _only_camps(lists, fits[-1], tolerance)
            if camps is not None and merit(camps) > merit(best) + needed * (
                len(camps.groups) <= len(best.groups)
            ):
                best, failures = camps, 0
            else:
                failures += 1
            is_rising = failures < _MOST_FAILURES
    by_size = {len(fit.groups): fit for fit in [*fits, best]}
    mixture = by_size[wanted] if wanted else best
    is_forced = wanted is not None and len(np.unique(mixture.probabilities.argmax(axis=0))) < wanted
    if is_forced:
        # The best clustering by k-means, with each list judged against signals that it helped make.
        fewer, rng = fits[len(mixture.groups) - 2], replicates.generator("forced")
        mixture = start(lists, _starts(scores, lists.counts, fewer.members, rng)[0])
        mixture.members = classify(lists, mixture, lists)
    return Search(
        mixture=mixture,
        is_forced=is_forced,
        supported=len(best.groups),
        log_evidence=np.array([fit.log_evidence for fit in by_size.values()]),
        flaws=[_flaw(lists, fit)[0] for fit in by_size.values()],
        gain_needed=needed,
        converged=lists.converged and all(fit.converged for fit in by_size.values()),
    )


def _one_more(
    lists: Lists, scores: Floats, fewer: Mixture, tolerance: float, replicates: Replicates
) -> Mixture:
    stream = f"starts for {len(fewer.groups) + 1} groups"
    guesses = _starts(scores, lists.counts, fewer.members, replicates.generator(stream))
    trials = replicates.run(_try, lists, guesses, stream=stream, count=len(guesses), batch=1)
    best = max(trials, key=lambda trial: round(trial.log_evidence, 6))
    return improve(lists, best, _MOST_ROUNDS, tolerance)


def _try(lists: Lists, guesses: list[Floats], _: Generator, numbers: range) -> Mixture:
    return improve(lists, start(lists, guesses[numbers.start]), SETTLING_ROUNDS, 0)


def _only_camps(lists: Lists, mixture: Mixture, tolerance: float) -> Mixture | None:
    """The mixture, refitted without each group that is no camp; None if one group is left."""
    while (flawed := _flaw(lists, mixture))[0]:
        if len(flawed[1]) == 1:
            return None
        mixture = improve(lists, start(lists, flawed[1]), _MOST_ROUNDS, tolerance)
    return mixture


def _flaw(lists: Lists, mixture: Mixture) -> tuple[Flaw | None, Floats]:
    """Why some group is no camp, and the memberships without that group."""
    members = mixture.members.copy()
    if len(members) == 1:
        return None, members
    sizes = members @ lists.counts
    if sizes.min() < FEWEST_IN_A_CAMP - 0.5:
        return "small", np.delete(members, sizes.argmin(), axis=0)
    precision, shift = pooled_sites(lists, mixture)
    for pair in combinations(range(len(members)), 2):
        if _are_alike(lists.copies, precision[list(pair)], shift[list(pair)]):
            members[pair[0]] += members[pair[1]]
            return "alike", np.delete(members, pair[1], axis=0)
    return None, members


def _are_alike(copies: Floats, precision: Floats, shift: Floats) -> bool:
    """Whether two signals may be one, as when a group is just the noisier lists, or nearly are."""
    if log_bayes_factor(copies, precision, shift, against=1) < _STRONG_EVIDENCE:
        return True
    covariance = np.cov(shift / (1 + precision), aweights=copies)
    return bool(
        covariance[0, 1] > _MOST_CORRELATION * math.sqrt(covariance[0, 0] * covariance[1, 1])
    )


def _starts(scores: Floats, counts: Floats, members: Floats, rng: Generator) -> list[Floats]:
    """First guesses at memberships with one group more than `members`, which is groups × lists.

    They are the best clusterings by k-means, and the present groups with one of them split.
    """
    count, scores = len(members) + 1, scores * (counts > 0)[:, None]
    points = scores @ _leading_axes(scores, counts, count, rng)
    tries = sorted(
        (_k_means(points, counts, count, rng) for _ in range(_TRIES)), key=lambda t: -t[0]
    )
    clusterings = list(dict.fromkeys(_by_first_member(labels) for _, labels in tries))[:_KEPT]
    split = _by_first_member(_split(scores, counts, members.argmax(axis=0), count - 1, rng))
    return [np.eye(count)[:, labels] for labels in dict.fromkeys([*clusterings, split])]


def _by_first_member(labels: Indices) -> tuple[int, ...]:
    """The same partition, numbered in one fixed way."""
    _, firsts, places = np.unique(labels, return_index=True, return_inverse=True)
    return tuple(np.argsort(np.argsort(firsts))[places].tolist())


def _leading_axes(scores: Floats, counts: Floats, count: int, rng: Generator) -> Floats:
    """Items × `count`: near the first right singular vectors, by subspace iteration."""
    axes = rng.normal(size=(scores.shape[1], count))
    for _ in range(_POWER_STEPS):
        axes = np.linalg.qr(scores.T @ (counts[:, None] * (scores @ axes)))[0]
    return axes


def _k_means(points: Floats, counts: Floats, count: int, rng: Generator) -> tuple[float, Indices]:
    """The fit and the labels. Clusters are directions, so a noisier list joins the same one."""
    lengths = np.linalg.norm(points, axis=1).clip(1e-12)
    centres, nearest = np.zeros((count, points.shape[1])), -lengths
    for centre in centres:  # seeded as by Arthur and Vassilvitskii (2007)
        odds = counts * (lengths - nearest).clip(0) * lengths + 1e-12
        seed = rng.choice(len(points), p=odds / odds.sum())
        centre[:] = points[seed] / lengths[seed]
        nearest = np.maximum(nearest, points @ centre)
    for _ in range(_ROUNDS):
        labels = (points @ centres.T).round(9).argmax(axis=1)
        sums = (np.eye(count)[:, labels] * counts) @ points
        norms = np.linalg.norm(sums, axis=1, keepdims=True)
        centres = sums / norms.clip(1e-12)
    return round(float(norms.sum()), 6), labels


def _split(scores: Floats, counts: Floats, labels: Indices, new: int, rng: Generator) -> Indices:
    """Halve the group that scatters most along one axis, across that axis."""
    widest, moved = -1.0, np.zeros(len(labels), bool)
    for label in range(new):
        weights = counts * (labels == label)
        centred = scores - weights @ scores / max(weights.sum(), 1)
        along = (centred @ _leading_axes(centred, weights, 1, rng))[:, 0].round(9)
        if (scatter := round(float(weights @ along**2), 6)) > widest:
            widest, moved = scatter, (labels == label) & (along > 0)
    return np.where(moved, new, labels)
