"""The compiled loops of the cross-entropy search. An order lists the items by position."""

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats, Indices

_FLOOR = 1e-12  # added to every chance, so that the items left never have a total of 0
_GAIN = 1e-9  # the least that counts, so that rounding cannot make a move and undo it


@compiled
def draw_orders(chances: Floats, uniforms: Floats) -> Indices:
    """One order for each row of `uniforms`, drawn position by position from the items left."""
    samples, count = uniforms.shape
    orders = np.empty((samples, count), np.intp)
    for sample in range(samples):
        order = orders[sample]
        for k in range(count):
            order[k] = k
        for position in range(count):
            mass = 0.0
            for k in range(position, count):
                mass += chances[position, order[k]] + _FLOOR
            left, k = mass * uniforms[sample, position], position
            while k < count - 1:
                left -= chances[position, order[k]] + _FLOOR
                if left < 0:
                    break
                k += 1
            order[position], order[k] = order[k], order[position]
    return orders


@compiled
def distances(orders: Indices, costs: Floats, is_pairwise: bool) -> Floats:
    """The total cost of each order. `costs` is item × later item if pairwise, else item × position."""
    totals = np.zeros(len(orders))
    for sample in range(len(orders)):
        order, total = orders[sample], 0.0
        for position in range(len(order)):
            if is_pairwise:
                for later in range(position + 1, len(order)):
                    total += costs[order[position], order[later]]
            else:
                total += costs[order[position], position]
        totals[sample] = total
    return totals


@compiled
def polish(order: Indices, costs: Floats, is_pairwise: bool) -> None:
    """Improves the order in place: moves one item (if pairwise) or swaps two, while that gains."""
    improved = True
    while improved:
        improved = False
        for a in range(len(order)):
            for direction in range(-1, 2, 2):
                gain, b = 0.0, a + direction
                while 0 <= b < len(order) and gain <= _GAIN:
                    x, y = order[a], order[b]
                    if is_pairwise:
                        gain += direction * (costs[x, y] - costs[y, x])
                    else:
                        gain = costs[x, a] + costs[y, b] - costs[x, b] - costs[y, a]
                    b += direction
                if gain > _GAIN:
                    improved = True
                    stride = direction if is_pairwise else b - direction - a
                    for k in range(a, b - direction, stride):
                        order[k], order[k + stride] = order[k + stride], order[k]
