"""Expectation propagation (Minka 2001) through ranked lists, for `signal` and for `groups`.

Each constraint "a exceeds b" is replaced by a Gaussian factor in the gap a − b, chosen to match
the moments of a truncated Gaussian, as in TrueSkill (Herbrich, Minka and Graepel 2006). The
members of a tied group make parallel paths between their two bounds. Messages sent along each
path would count the rest of the list once for every member, and grow without limit from group to
group. So the members are integrated out into one joint factor of the two bounds, a link, and
messages pass along a plain chain.
"""

import math
from typing import NamedTuple

import numpy as np

from ranktool.engine.compiled import compiled, in_kernels
from ranktool.engine.signal.graph import PRECISION, SHIFT, THRESHOLD, Graph, Messages
from ranktool.rankings import Floats, Indices

# The columns of the evidence on each list's noise: squared residuals, and degrees of freedom.
SQUARES, FREEDOM = 0, 1

_UNBOUNDED = 1.0, 0.0  # stands for a bound that does not exist; nothing is linked to it
_TINY = 1e-300
_FAR_TAIL = -8.0  # below it, erfc loses the digits that the variance needs
_VERY_FAR = -60.0  # below it, seven terms of the fraction give every digit
# A node that stands for many items is updated repeatedly. The next sweep finishes what is left.
_MOST_REPEATS, _SETTLED = 20, 1e-4
# Identical lists all move at once, and overshoot. At half a step, 50 unanimous ones never settle.
_STEP_OF_COPIES = 0.3

Gaussian = tuple[float, float]
# A factor of the bounds u and l of a group: the precision of u − l, then a Gaussian in each.
Link = tuple[float, float, float, float, float]
# The two gaps of a tied item, each as (mean, variance); their covariance, and its determinant.
Gaps = tuple[tuple[float, float], tuple[float, float], float, float]


class Schedule(NamedTuple):
    """The lists in the order of the sweep, with those that share a vote next to each other."""

    lists: Indices
    vote_starts: Indices
    node_counts: Floats  # how many times each node's site counts


class _Chain(NamedTuple):
    """Room for one list. It is made in Python, as allocating in a kernel is slow to compile.

    Link k joins nodes[k] to nodes[k + 1]. The first and last entry of `nodes` are no nodes.
    """

    nodes: Indices  # the untied ones
    links: Floats
    from_above: Floats  # the message to each link
    from_below: Floats


class Room(NamedTuple):
    """What a sweep writes as it goes. Made once, as fresh memory would cost a fifth of the time."""

    incoming: Floats  # to each latent score, from its item
    outgoing: Floats  # what the list's order says of each latent score
    chain: _Chain

    @classmethod
    def of(cls, graph: Graph) -> "Room":
        nodes = len(graph.item)
        return cls(np.ones((nodes, 2)), np.zeros((nodes, 2)), _chain_for(graph))

    def scores(self) -> Floats:
        """The mean of each node's latent score, after a sweep."""
        both = self.incoming + self.outgoing
        return both[:, SHIFT] / both[:, PRECISION]


def sweep_orders(graph: Graph, messages: Messages, incoming: Floats) -> tuple[Floats, Floats]:
    """Update every list's gaps, given a Gaussian `incoming` to each latent score.

    Returns what the orders say of each score, and the log probability of each list's order.
    """
    outgoing, log_chances = np.empty((len(graph.item), 2)), np.empty(len(graph.starts) - 1)
    _sweep_orders(graph, messages, incoming, outgoing, log_chances, _chain_for(graph))
    return outgoing, log_chances


def _chain_for(graph: Graph) -> _Chain:
    size = int(np.diff(graph.starts).max()) + 2
    return _Chain(np.empty(size, np.intp), np.empty((size, 5)), *np.empty((2, size, 2)))


@compiled
def sweep(
    graph: Graph,
    schedule: Schedule,
    messages: Messages,
    posteriors: Floats,
    noise_variances: Floats,
    moments: tuple[float, float],
    evidence: Floats,
    room: Room,
) -> None:
    """Update every list's messages, the items' posteriors, and the evidence on the noise.

    A list meets the cavity: the posterior without its own vote. A list that counts more than once
    stands for independent lists, of which the others stay in. `moments` are the mean and the
    variance of all the items' signals, from which a threshold takes its prior.
    """
    item, sites, counts, starts = graph.item, messages.sites, schedule.node_counts, graph.starts
    (centre, signal_variance), (incoming, outgoing, chain) = moments, room
    for vote in range(len(schedule.vote_starts) - 1):
        lists = schedule.lists[schedule.vote_starts[vote] : schedule.vote_starts[vote + 1]]
        for j in lists:
            _add_sites(item, sites, counts, starts[j], starts[j + 1], -1.0, posteriors)
        for j in lists:
            noise = noise_variances[j]
            for node in range(starts[j], starts[j + 1]):
                i = item[node]
                if i == THRESHOLD:
                    precision = 1 / (graph.prior_widths[node] * (signal_variance + noise))
                    incoming[node, PRECISION], incoming[node, SHIFT] = precision, precision * centre
                else:
                    through_noise = 1 / (1 + posteriors[i, PRECISION] * noise)
                    incoming[node, PRECISION] = posteriors[i, PRECISION] * through_noise
                    incoming[node, SHIFT] = posteriors[i, SHIFT] * through_noise
        for j in lists:
            noise, squares, freedom = noise_variances[j], 0.0, 0.0
            _sweep_list(graph, messages, starts[j], starts[j + 1], incoming, outgoing, chain)
            for node in range(starts[j], starts[j + 1]):
                i = item[node]
                if i == THRESHOLD:
                    continue
                through_noise = 1 / (1 + outgoing[node, PRECISION] * noise)
                step = min(_STEP_OF_COPIES + (1 - _STEP_OF_COPIES) / counts[node], 1.0)
                for k in range(2):
                    change = step * (outgoing[node, k] * through_noise - sites[node, k])
                    sites[node, k] += change
                    if counts[node] > 1:
                        posteriors[i, k] += (counts[node] - 1) * change
                precision, shift = incoming[node, PRECISION], incoming[node, SHIFT]
                variance = 1 / (precision + outgoing[node, PRECISION])
                residual = noise * (precision * (shift + outgoing[node, SHIFT]) * variance - shift)
                determined = noise * precision * outgoing[node, PRECISION] * variance
                squares += graph.twins[node] * residual * residual
                freedom += graph.twins[node] * determined
            evidence[j, SQUARES], evidence[j, FREEDOM] = squares, freedom
            _add_sites(item, sites, counts, starts[j], starts[j + 1], 1.0, posteriors)


@in_kernels
def _add_sites(
    item: Indices, sites: Floats, counts: Floats, start: int, stop: int, sign: float, sums: Floats
) -> None:
    """One vote's worth at most. In a loop so short, the waits for scattered items overlap."""
    for node in range(start, stop):
        if item[node] != THRESHOLD:
            for k in range(2):
                sums[item[node], k] += sign * min(counts[node], 1.0) * sites[node, k]


@compiled
def _sweep_orders(
    graph: Graph,
    messages: Messages,
    incoming: Floats,
    outgoing: Floats,
    log_chances: Floats,
    chain: _Chain,
) -> None:
    for j in range(len(log_chances)):
        start, stop = graph.starts[j], graph.starts[j + 1]
        _sweep_list(graph, messages, start, stop, incoming, outgoing, chain)
        log_chances[j] = _log_chance(graph, messages, start, stop, incoming, chain)


@in_kernels
def _link(
    graph: Graph, messages: Messages, start: int, stop: int, incoming: Floats, room: _Chain
) -> int:
    """Write one list's chain and its messages from below. Returns the number of its last link."""
    (chain, links, _, from_below), last = room, 0
    chain[0] = start - 1
    for node in range(start, stop):
        if not graph.is_tied[node]:
            last += 1
            chain[last] = node
    chain[last + 1] = stop
    upper_gaps, lower_gaps, below = messages.upper_gaps, messages.lower_gaps, _UNBOUNDED
    for k in range(last, -1, -1):
        top, bottom = chain[k], chain[k + 1]
        link = 0.0, 0.0, 0.0, 0.0, 0.0
        if bottom == top + 1 and 0 < k < last:
            link = _direct_link((upper_gaps[bottom, 0], upper_gaps[bottom, 1]))
        for node in range(top + 1, bottom):
            own = incoming[node, 0], incoming[node, 1]
            upper = upper_gaps[node, 0], upper_gaps[node, 1]
            lower = lower_gaps[node, 0], lower_gaps[node, 1]
            link = _with_member(link, own, upper, lower, graph.twins[node])
        links[k, 0], links[k, 1], links[k, 2], links[k, 3], links[k, 4] = link
        from_below[k, 0], from_below[k, 1] = below
        if k > 0:
            below = _times(_upward(link, below), (incoming[top, 0], incoming[top, 1]))
    return last


@in_kernels
def _sweep_list(
    graph: Graph,
    messages: Messages,
    start: int,
    stop: int,
    incoming: Floats,
    outgoing: Floats,
    room: _Chain,
) -> None:
    """Update one list's gaps, and write to `outgoing` what its order says of each latent score.

    One pass updates the constraints from the top down, and a second reads off the result.
    """
    upper_gaps, lower_gaps = messages.upper_gaps, messages.lower_gaps
    chain, links, from_above, from_below = room
    last = _link(graph, messages, start, stop, incoming, room)

    above = _UNBOUNDED
    for k in range(last + 1):
        top, bottom = chain[k], chain[k + 1]
        link = links[k, 0], links[k, 1], links[k, 2], links[k, 3], links[k, 4]
        below = from_below[k, 0], from_below[k, 1]
        if bottom == top + 1 and 0 < k < last:
            gap = _positive(above[1] / above[0] - below[1] / below[0], 1 / above[0] + 1 / below[0])
            upper_gaps[bottom, 0], upper_gaps[bottom, 1] = gap
            link = _direct_link(gap)
        for node in range(top + 1, bottom):
            own, many = (incoming[node, 0], incoming[node, 1]), graph.twins[node]
            upper = upper_gaps[node, 0], upper_gaps[node, 1]
            lower = lower_gaps[node, 0], lower_gaps[node, 1]
            for _ in range(_MOST_REPEATS):
                cavity = _with_member(link, own, upper, lower, -1.0)
                link = _with_member(link, own, upper, lower, -many)
                before = upper[0] + lower[0]
                gaps = _gaps(cavity, above, below, own)
                if k > 0:
                    upper = _positive(*_given(gaps, 0, lower))
                if k < last:
                    lower = _positive(*_given(gaps, 1, upper))
                link = _with_member(link, own, upper, lower, many)
                if many == 1 or abs(upper[0] + lower[0] - before) <= _SETTLED * before:
                    break
            upper_gaps[node, 0], upper_gaps[node, 1] = upper
            lower_gaps[node, 0], lower_gaps[node, 1] = lower
        links[k, 0], links[k, 1], links[k, 2], links[k, 3], links[k, 4] = link
        from_above[k, 0], from_above[k, 1] = above
        if k < last:
            passed = _downward(link, above)
            outgoing[bottom, 0], outgoing[bottom, 1] = passed
            above = _times(passed, (incoming[bottom, 0], incoming[bottom, 1]))

    below = _UNBOUNDED
    for k in range(last, -1, -1):
        top, bottom = chain[k], chain[k + 1]
        link = links[k, 0], links[k, 1], links[k, 2], links[k, 3], links[k, 4]
        above = from_above[k, 0], from_above[k, 1]
        for node in range(top + 1, bottom):
            upper = upper_gaps[node, 0], upper_gaps[node, 1]
            lower = lower_gaps[node, 0], lower_gaps[node, 1]
            cavity = _with_member(link, (incoming[node, 0], incoming[node, 1]), upper, lower, -1.0)
            outgoing[node, 0], outgoing[node, 1] = _to_member(cavity, above, below, upper, lower)
        if k > 0:
            passed = _upward(link, below)
            outgoing[top, 0] += passed[0]
            outgoing[top, 1] += passed[1]
            below = _times(passed, (incoming[top, 0], incoming[top, 1]))


@in_kernels
def _log_chance(
    graph: Graph, messages: Messages, start: int, stop: int, incoming: Floats, room: _Chain
) -> float:
    """The log probability of one list's order.

    It is the integral of the Gaussian approximation, taken from the top down, times the constant
    that gives each gap's factor the mass of its constraint (Minka 2001).
    """
    upper_gaps, lower_gaps = messages.upper_gaps, messages.lower_gaps
    (chain, links, _, from_below), total, above = room, 0.0, _UNBOUNDED
    last = _link(graph, messages, start, stop, incoming, room)
    for k in range(last + 1):
        top, bottom = chain[k], chain[k + 1]
        link = links[k, 0], links[k, 1], links[k, 2], links[k, 3], links[k, 4]
        below, derivative = (from_below[k, 0], from_below[k, 1]), 0.0
        if bottom == top + 1 and 0 < k < last:
            gap = above[1] / above[0] - below[1] / below[0], 1 / above[0] + 1 / below[0]
            total += _log_constant(gap, (upper_gaps[bottom, 0], upper_gaps[bottom, 1]))[0]
        for node in range(top + 1, bottom):
            own, many = (incoming[node, 0], incoming[node, 1]), graph.twins[node]
            upper = upper_gaps[node, 0], upper_gaps[node, 1]
            lower = lower_gaps[node, 0], lower_gaps[node, 1]
            between = own[0] + upper[0] + lower[0], own[1] - upper[1] + lower[1]
            total += many * (_log_integral(between) - _log_integral(own))
            gaps = _gaps(_with_member(link, own, upper, lower, -1.0), above, below, own)
            if k > 0:
                total += many * _log_constant(_given(gaps, 0, lower), upper)[0]
            if k < last:
                constant, slope = _log_constant(_given(gaps, 1, upper), lower)
                total, derivative = total + many * constant, derivative + many * slope
        total += _log_integral((above[0] + link[0] + link[1], above[1] + link[2]))
        if k < last:
            own, passed = (incoming[bottom, 0], incoming[bottom, 1]), _downward(link, above)
            total -= _log_integral(own)
            above = _times(passed, own)
            if graph.item[bottom] == THRESHOLD:
                between = passed[0] + below[0] - own[0], passed[1] + below[1] - own[1]
                total += _log_without_threshold(own, between, derivative)
    return total


@in_kernels
def _log_without_threshold(prior: Gaussian, message: Gaussian, upper_slope: float) -> float:
    """The log of P(the order) / P(the order, and the threshold falls between its two groups).

    Under a flat prior, the denominator is the numerator times the expected gap, so the ratio is
    the denominator's log slope as the gap opens. Here that is the mean of the slopes as the upper
    group rises and as the lower one falls, over the prior's density where the threshold lies.
    """
    posterior, prior_mean = _times(prior, message), prior[1] / prior[0]
    lower_slope = upper_slope + prior[0] * (posterior[1] / posterior[0] - prior_mean)
    variance = 1 / prior[0] + 1 / message[0]
    distance = message[1] / message[0] - prior_mean
    log_density = -(math.log(math.tau * variance) + distance**2 / variance) / 2
    return math.log(max((upper_slope + lower_slope) / 2, _TINY)) - log_density


@in_kernels
def _log_integral(gaussian: Gaussian) -> float:
    """The log of the integral of exp(shift × x − precision × x²/2), over √(2π)."""
    return (gaussian[1] ** 2 / gaussian[0] - math.log(gaussian[0])) / 2


@in_kernels
def _log_constant(gap: tuple[float, float], factor: Gaussian) -> tuple[float, float]:
    """The log of the constant that gives `factor` the mass of "the gap is positive".

    The gap is a (mean, variance). Also returns the slope of that log mass in the mean.
    """
    mean, variance = gap
    t = mean / math.sqrt(variance)
    if t > _FAR_TAIL:
        mass = math.erfc(-t * math.sqrt(0.5)) / 2
        move, log_mass = math.exp(-t * t / 2) / (math.sqrt(math.tau) * mass), math.log(mass)
    else:
        move = truncation(t)[0]
        log_mass = -t * t / 2 - math.log(math.sqrt(math.tau) * move)
    widening = 1 + factor[0] * variance
    exponent = (factor[1] * (2 * mean + factor[1] * variance) - factor[0] * mean**2) / widening
    return log_mass - (exponent - math.log(widening)) / 2, move / math.sqrt(variance)


@in_kernels
def truncation(t: float) -> tuple[float, float]:
    """How far a unit Gaussian at t moves when cut off at 0, and the variance that it keeps."""
    if t > _FAR_TAIL:
        move = math.sqrt(2 / math.pi) * math.exp(-t * t / 2) / math.erfc(-t * math.sqrt(0.5))
        return move, 1 - move * (move + t)
    # The continued fraction of Mills' ratio, as one quotient. Most gaps of a long list come here,
    # and a division for each term would take a third of the sweep.
    small, numerator, denominator = -1 / t, 0.0, 1.0
    for k in range(20 if t > _VERY_FAR else 7, 1, -1):
        numerator, denominator = k * small * denominator, denominator + small * numerator
    rest, mean = numerator / denominator, small * denominator / (denominator + small * numerator)
    return mean - t, mean * (rest - mean)


@in_kernels
def _positive(mean: float, variance: float) -> Gaussian:
    """The factor that gives a Gaussian gap the moments that it has when it must be positive."""
    sd = math.sqrt(variance)
    move, kept = truncation(mean / sd)
    scale = 1 / (kept * variance)
    return (1 - kept) * scale, ((1 - kept) * mean + move * sd) * scale


@in_kernels
def _times(a: Gaussian, b: Gaussian) -> Gaussian:
    return a[0] + b[0], a[1] + b[1]


@in_kernels
def _direct_link(gap: Gaussian) -> Link:
    return gap[0], 0.0, gap[1], 0.0, -gap[1]


@in_kernels
def _with_member(link: Link, own: Gaussian, upper: Gaussian, lower: Gaussian, many: float) -> Link:
    """The link with `many` more members, each with its `own` Gaussian and two gaps."""
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = link
    share, shift = many / (own[0] + upper[0] + lower[0]), own[1] - upper[1] + lower[1]
    return (
        max(coupling + share * upper[0] * lower[0], 0.0),
        max(top_precision + share * upper[0] * own[0], 0.0),
        top_shift + many * upper[1] + share * upper[0] * shift,
        max(bottom_precision + share * lower[0] * own[0], 0.0),
        bottom_shift - many * lower[1] + share * lower[0] * shift,
    )


@in_kernels
def _downward(link: Link, above: Gaussian) -> Gaussian:
    """The message to the link's lower bound, given all that is `above` the upper one."""
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = link
    precision, shift = above[0] + top_precision, above[1] + top_shift
    passing = coupling / (coupling + precision)
    return bottom_precision + passing * precision, bottom_shift + passing * shift


@in_kernels
def _upward(link: Link, below: Gaussian) -> Gaussian:
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = link
    return _downward((coupling, bottom_precision, bottom_shift, top_precision, top_shift), below)


@in_kernels
def _gaps(cavity: Link, above: Gaussian, below: Gaussian, own: Gaussian) -> Gaps:
    """The joint Gaussian of a member's two gaps, before its own constraints."""
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = cavity
    a, a_shift = _times(above, (top_precision, top_shift))
    b, b_shift = _times(below, (bottom_precision, bottom_shift))
    scale, variance = 1 / (a * b + coupling * (a + b)), 1 / own[0]
    upper_mean = ((b + coupling) * a_shift + coupling * b_shift) * scale - own[1] * variance
    lower_mean = own[1] * variance - ((a + coupling) * b_shift + coupling * a_shift) * scale
    upper_variance = variance + (b + coupling) * scale
    lower_variance = variance + (a + coupling) * scale
    covariance, determinant = -(variance + coupling * scale), (1 + variance * (a + b)) * scale
    return (upper_mean, upper_variance), (lower_mean, lower_variance), covariance, determinant


@in_kernels
def _given(gaps: Gaps, side: int, factor: Gaussian) -> tuple[float, float]:
    """The mean and variance of the upper (0) or lower (1) gap, given a factor in the other."""
    upper, lower, covariance, determinant = gaps
    (mean, variance), (other_mean, other_variance) = (lower, upper) if side else (upper, lower)
    shrink = 1 / (1 + factor[0] * other_variance)
    return (
        mean + covariance * (factor[1] - factor[0] * other_mean) * shrink,
        (variance + factor[0] * determinant) * shrink,
    )


@in_kernels
def _to_member(
    cavity: Link, above: Gaussian, below: Gaussian, upper: Gaussian, lower: Gaussian
) -> Gaussian:
    """The message to a member's latent score, from its two bounds through its two gaps."""
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = cavity
    a, a_shift = _times(above, (top_precision, top_shift))
    b, b_shift = _times(below, (bottom_precision, bottom_shift))
    top, bottom, both = a + upper[0], b + lower[0], upper[0] + lower[0]
    scale = 1 / (top * bottom + coupling * (top + bottom))
    from_top = (upper[0] * bottom + coupling * both) * scale
    from_bottom = (lower[0] * top + coupling * both) * scale
    shift = from_top * (a_shift + upper[1]) + from_bottom * (b_shift - lower[1])
    return from_top * a + from_bottom * b, shift - upper[1] + lower[1]
