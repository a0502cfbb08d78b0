"""One compiled sweep of expectation propagation (Minka 2001).

Each constraint "a exceeds b" is replaced by a Gaussian factor in the gap a − b, chosen to match
the moments of a truncated Gaussian, as in TrueSkill (Herbrich, Minka and Graepel 2006). The
members of a tied group make parallel paths between their two bounds. Messages sent along each
path would count the rest of the list once for every member, and grow without limit from group to
group. So the members are integrated out into one joint factor of the two bounds, a link, and
messages pass along a plain chain.

A Gaussian is held as (precision, precision × mean), so that multiplying is adding.
"""

import math
from typing import NamedTuple

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.engine.signal.graph import THRESHOLD, Graph
from ranktool.rankings import Floats, Indices

PRECISION, SHIFT = 0, 1  # the columns of an array of Gaussians
SQUARES, FREEDOM = 0, 1  # the columns of the evidence on each list's noise

_UNBOUNDED = 1.0, 0.0  # stands for a bound that does not exist; nothing is linked to it
_FAR_TAIL = -8.0  # below it, erfc loses the digits that the variance needs
_MOST_REPEATS, _SETTLED = 20, 1e-4  # of the update of a node that stands for many items

Gaussian = tuple[float, float]
# A factor of the bounds u and l of a group: the precision of u − l, then a Gaussian in each.
Link = tuple[float, float, float, float, float]


class Messages(NamedTuple):
    """A Gaussian for each node."""

    upper_gaps: Floats  # in the gap to its upper bound
    lower_gaps: Floats  # in the gap to its lower bound
    sites: Floats  # in its item's signal: all that the list says of the item


class Schedule(NamedTuple):
    """The lists in the order of the sweep, with those that share a vote next to each other."""

    lists: Indices
    vote_starts: Indices
    node_counts: Floats  # how many times each node's site counts


@compiled
def sweep(
    graph: Graph,
    schedule: Schedule,
    messages: Messages,
    posteriors: Floats,
    noise_variances: Floats,
    centre: float,
    signal_variance: float,
    evidence: Floats,
) -> None:
    """Update every list's messages, the items' posteriors, and the evidence on the noise.

    A list meets the cavity: the posterior without its own vote. A list that counts more than once
    stands for independent lists, of which the others stay in. `centre` and `signal_variance` are
    the moments of all the items' signals, from which a threshold takes its prior.
    """
    item, sites, counts, starts = graph.item, messages.sites, schedule.node_counts, graph.starts
    cavities = np.empty((len(posteriors), 2))
    incoming, outgoing = np.empty((len(item), 2)), np.empty((len(item), 2))
    for vote in range(len(schedule.vote_starts) - 1):
        places = range(schedule.vote_starts[vote], schedule.vote_starts[vote + 1])
        for is_removing in range(2):
            for place in places:
                j = schedule.lists[place]
                for node in range(starts[j], starts[j + 1]):
                    i = item[node]
                    for k in range(2 if i != THRESHOLD else 0):
                        if is_removing:
                            cavities[i, k] -= min(counts[node], 1.0) * sites[node, k]
                        else:
                            cavities[i, k] = posteriors[i, k]
        for place in places:
            j = schedule.lists[place]
            noise, squares, freedom = noise_variances[j], 0.0, 0.0
            for node in range(starts[j], starts[j + 1]):
                i = item[node]
                if i == THRESHOLD:
                    precision = 1 / (graph.prior_widths[node] * (signal_variance + noise))
                    incoming[node, PRECISION], incoming[node, SHIFT] = precision, precision * centre
                else:
                    through_noise = 1 / (1 + cavities[i, PRECISION] * noise)
                    incoming[node, PRECISION] = cavities[i, PRECISION] * through_noise
                    incoming[node, SHIFT] = cavities[i, SHIFT] * through_noise
            _sweep_list(graph, messages, starts[j], starts[j + 1], incoming, outgoing)
            for node in range(starts[j], starts[j + 1]):
                i = item[node]
                if i == THRESHOLD:
                    continue
                through_noise = 1 / (1 + outgoing[node, PRECISION] * noise)
                # Identical lists all move at once, which can overshoot twofold.
                step = min(0.5 + 0.5 / counts[node], 1.0)
                for k in range(2):
                    change = step * (outgoing[node, k] * through_noise - sites[node, k])
                    sites[node, k] += change
                    posteriors[i, k] += counts[node] * change
                precision, shift = incoming[node, PRECISION], incoming[node, SHIFT]
                variance = 1 / (precision + outgoing[node, PRECISION])
                residual = noise * (precision * (shift + outgoing[node, SHIFT]) * variance - shift)
                determined = noise * precision * outgoing[node, PRECISION] * variance
                squares += graph.multiplicity[i] * residual * residual
                freedom += graph.multiplicity[i] * determined
            evidence[j, SQUARES], evidence[j, FREEDOM] = squares, freedom


@compiled
def _sweep_list(
    graph: Graph, messages: Messages, start: int, stop: int, incoming: Floats, outgoing: Floats
) -> None:
    """From the Gaussian `incoming` to each latent score, to what the list's order says of it.

    Link k joins chain[k] to chain[k + 1]. The first pass gathers the messages from below, the
    second updates the constraints from the top down, and the third reads off the result.
    """
    upper_gaps, lower_gaps, multiplicity = (
        messages.upper_gaps,
        messages.lower_gaps,
        graph.multiplicity,
    )
    chain, last = np.empty(stop - start + 2, np.intp), 0
    chain[0] = start - 1
    for node in range(start, stop):
        if not graph.is_tied[node]:
            last += 1
            chain[last] = node
    chain[last + 1] = stop
    links = np.empty((last + 1, 5))
    from_above, from_below = np.empty((last + 1, 2)), np.empty((last + 1, 2))

    below = _UNBOUNDED
    for k in range(last, -1, -1):
        top, bottom = chain[k], chain[k + 1]
        link = 0.0, 0.0, 0.0, 0.0, 0.0
        if bottom == top + 1 and 0 < k < last:
            link = _direct_link((upper_gaps[bottom, 0], upper_gaps[bottom, 1]))
        for node in range(top + 1, bottom):
            own = incoming[node, 0], incoming[node, 1]
            upper, lower = (
                (upper_gaps[node, 0], upper_gaps[node, 1]),
                (lower_gaps[node, 0], lower_gaps[node, 1]),
            )
            link = _with_member(link, own, upper, lower, multiplicity[graph.item[node]])
        links[k, 0], links[k, 1], links[k, 2], links[k, 3], links[k, 4] = link
        from_below[k, 0], from_below[k, 1] = below
        if k > 0:
            below = _times(_upward(link, below), (incoming[top, 0], incoming[top, 1]))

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
            own, many = (incoming[node, 0], incoming[node, 1]), multiplicity[graph.item[node]]
            upper, lower = (
                (upper_gaps[node, 0], upper_gaps[node, 1]),
                (lower_gaps[node, 0], lower_gaps[node, 1]),
            )
            for _ in range(_MOST_REPEATS):
                cavity = _with_member(link, own, upper, lower, -1.0)
                link = _with_member(link, own, upper, lower, -many)
                before = upper[0] + lower[0]
                upper, lower = _bounded(cavity, above, below, own, lower, k > 0, k < last)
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
            upper, lower = (
                (upper_gaps[node, 0], upper_gaps[node, 1]),
                (lower_gaps[node, 0], lower_gaps[node, 1]),
            )
            cavity = _with_member(link, (incoming[node, 0], incoming[node, 1]), upper, lower, -1.0)
            outgoing[node, 0], outgoing[node, 1] = _to_member(cavity, above, below, upper, lower)
        if k > 0:
            passed = _upward(link, below)
            outgoing[top, 0] += passed[0]
            outgoing[top, 1] += passed[1]
            below = _times(passed, (incoming[top, 0], incoming[top, 1]))


@compiled
def truncation(t: float) -> tuple[float, float]:
    """How far a unit Gaussian at t moves when cut off at 0, and the variance that it keeps."""
    if t > _FAR_TAIL:
        move = math.sqrt(2 / math.pi) * math.exp(-t * t / 2) / math.erfc(-t * math.sqrt(0.5))
        return move, 1 - move * (move + t)
    mean = rest = 0.0
    for k in range(20, 0, -1):  # the continued fraction of Mills' ratio
        mean, rest = k / (mean - t), mean
    return mean - t, mean * (rest - mean)


@compiled
def _positive(mean: float, variance: float) -> Gaussian:
    """The factor that gives a Gaussian gap the moments that it has when it must be positive."""
    sd = math.sqrt(variance)
    move, kept = truncation(mean / sd)
    scale = 1 / (kept * variance)
    return (1 - kept) * scale, ((1 - kept) * mean + move * sd) * scale


@compiled
def _times(a: Gaussian, b: Gaussian) -> Gaussian:
    return a[0] + b[0], a[1] + b[1]


@compiled
def _direct_link(gap: Gaussian) -> Link:
    return gap[0], 0.0, gap[1], 0.0, -gap[1]


@compiled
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


@compiled
def _downward(link: Link, above: Gaussian) -> Gaussian:
    """The message to the link's lower bound, given all that is `above` the upper one."""
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = link
    precision, shift = above[0] + top_precision, above[1] + top_shift
    passing = coupling / (coupling + precision)
    return bottom_precision + passing * precision, bottom_shift + passing * shift


@compiled
def _upward(link: Link, below: Gaussian) -> Gaussian:
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = link
    return _downward((coupling, bottom_precision, bottom_shift, top_precision, top_shift), below)


@compiled
def _bounded(
    cavity: Link,
    above: Gaussian,
    below: Gaussian,
    own: Gaussian,
    lower: Gaussian,
    has_upper: bool,
    has_lower: bool,
) -> tuple[Gaussian, Gaussian]:
    """New factors for a member's two gaps: each in turn, given the other's."""
    coupling, top_precision, top_shift, bottom_precision, bottom_shift = cavity
    a, a_shift = _times(above, (top_precision, top_shift))
    b, b_shift = _times(below, (bottom_precision, bottom_shift))
    scale, variance = 1 / (a * b + coupling * (a + b)), 1 / own[0]
    upper_mean = ((b + coupling) * a_shift + coupling * b_shift) * scale - own[1] * variance
    lower_mean = own[1] * variance - ((a + coupling) * b_shift + coupling * a_shift) * scale
    upper_variance = variance + (b + coupling) * scale
    lower_variance = variance + (a + coupling) * scale
    covariance, determinant = -(variance + coupling * scale), (1 + variance * (a + b)) * scale
    upper = 0.0, 0.0
    if has_upper:
        shrink = 1 / (1 + lower[0] * lower_variance)
        upper = _positive(
            upper_mean + covariance * (lower[1] - lower[0] * lower_mean) * shrink,
            (upper_variance + lower[0] * determinant) * shrink,
        )
    if has_lower:
        shrink = 1 / (1 + upper[0] * upper_variance)
        lower = _positive(
            lower_mean + covariance * (upper[1] - upper[0] * upper_mean) * shrink,
            (lower_variance + upper[0] * determinant) * shrink,
        )
    return upper, lower


@compiled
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
