"""The thesis's objective, noise matching and two optimisers (sections 4.2.3 and 4.4), compiled.

They share a file because the disk cache would not notice a change in a kernel's callee elsewhere.
Ranks are held as P + 1 − rank, so that the top item has the largest.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats

# `benchmarks/validation/signal.py` checks these settings against the thesis's results.
POPULATION = 10
_CROSSOVER, _MUTATION = 0.8, 0.3
_REMATCH_EVERY = 500  # evaluations; the matching noise depends on the candidate's shape
_HELP_TABLES, _BISECTIONS = 6, 8
_LEAST_NOISE, _MOST_NOISE = 0.02, 8.0  # over the candidate's SD


class Problem(NamedTuple):
    table: Floats  # items × 2·lists: the observed lists, then room for simulated ones
    window: int
    own: float  # K(R, R)
    correlation: float  # the median Spearman correlation of the observed lists


@compiled
def kernel_sum(table: Floats, window: int, start: int, stop: int, signs: Floats) -> float:
    """Σ over columns a in start..stop and all b of signs[b] × Σ over windows of Π min(a, b)."""
    items, columns = table.shape
    ending = np.empty((window + 1, columns))  # the windows of up to h rows that end at this row
    sums = np.zeros(columns)
    for a in range(start, stop):
        for height in range(window + 1):
            for b in range(columns):
                ending[height, b] = 0
        for row in range(items):
            own = table[row, a]
            for height in range(window, 0, -1):
                for b in range(columns):
                    ending[height, b] = min(own, table[row, b]) * (1 + ending[height - 1, b])
            for b in range(columns):
                sums[b] += ending[window, b]
    total = 0.0
    for b in range(columns):
        total += signs[b] * sums[b]
    return float(total / (stop - start) ** 2)


@compiled
def objective(problem: Problem) -> float:
    """Equation 4.14 in closed form: J = (K(R,R) + K(S,S) − 2K(R,S))/window."""
    lists = problem.table.shape[1] // 2
    signs = np.ones(2 * lists)
    for b in range(lists):
        signs[b] = -2
    others = kernel_sum(problem.table, problem.window, lists, 2 * lists, signs)
    return float((problem.own + others) / problem.window)


@compiled
def median_correlation(table: Floats, start: int) -> float:
    """The median Spearman's ρ between the columns from `start` on."""
    items, columns = table.shape
    most = items * (items * items - 1) // 3
    counts = np.zeros(most + 1)  # Σd² is a small whole number, so counting sorts it
    for a in range(start, columns):
        for b in range(start, a):
            squares = 0.0
            for row in range(items):
                squares += (table[row, a] - table[row, b]) ** 2
            counts[int(squares)] += 1
    half, seen, low = (columns - start) * (columns - start - 1) / 4, 0.0, -1
    for high in range(most + 1):
        seen += counts[high]
        if low < 0 and seen >= half:
            low = high
        if seen > half:
            return float(1 - (low + high) / most)
    return -1.0


@compiled
def _spread(candidate: Floats) -> tuple[float, float]:
    mean = squares = 0.0
    for value in candidate:
        mean += value / len(candidate)
    for value in candidate:
        squares += (value - mean) ** 2
    return mean, math.sqrt(squares / len(candidate))


@compiled
def _simulate(table: Floats, candidate: Floats, ratio: float, rng: Generator) -> None:
    """Fill the second half of the table with lists that order the candidate plus noise."""
    items, lists = len(candidate), table.shape[1] // 2
    sd = ratio * _spread(candidate)[1]
    scores = np.empty(items)
    for column in range(lists, 2 * lists):
        for row in range(items):
            scores[row] = candidate[row] + sd * rng.standard_normal()
        for row in range(items):
            beaten = 0
            for other in range(items):
                beaten += scores[other] <= scores[row]
            table[row, column] = beaten


@compiled
def matched_noise(problem: Problem, candidate: Floats, rng: Generator) -> float:
    """The noise, over the candidate's SD, at which simulated lists correlate as the real ones."""
    low, high = _LEAST_NOISE, _MOST_NOISE
    for _ in range(_BISECTIONS):
        ratio, correlation = math.sqrt(low * high), 0.0
        for _ in range(_HELP_TABLES):
            _simulate(problem.table, candidate, ratio, rng)
            correlation += median_correlation(problem.table, problem.table.shape[1] // 2)
        low, high = (
            (ratio, high) if correlation / _HELP_TABLES > problem.correlation else (low, ratio)
        )
    return math.sqrt(low * high)


@compiled
def evaluate(problem: Problem, candidate: Floats, ratio: float, rng: Generator) -> float:
    """J for one table simulated from the candidate."""
    _simulate(problem.table, candidate, ratio, rng)
    return objective(problem)


@compiled
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@compiled
def metropolis(
    problem: Problem, path: Floats, trace: Floats, step_size: float, rng: Generator
) -> float:
    """Algorithm 2 from `path[0]`, filling `path` and its `trace` of J. Returns the noise ratio.

    J ignores shift and scale, so a free walk would drift outward and never converge. Each step is
    standardised.
    """
    ratio = 0.0
    for step in range(1, len(path)):
        if step % _REMATCH_EVERY == 1:
            ratio = matched_noise(problem, path[step - 1], rng)
        if step == 1:
            trace[0] = evaluate(problem, path[0], ratio, rng)
        for i in range(path.shape[1]):
            path[step, i] = path[step - 1, i] + step_size * rng.standard_normal()
        mean, sd = _spread(path[step])
        for i in range(path.shape[1]):
            path[step, i] = (path[step, i] - mean) / sd
        trace[step] = evaluate(problem, path[step], ratio, rng)
        if rng.random() >= math.exp(min(0.0, trace[step - 1] - trace[step])):
            _copy(path[step - 1], path[step])
            trace[step] = trace[step - 1]
    return ratio


@compiled
def genetic(problem: Problem, path: Floats, trace: Floats, rng: Generator) -> float:
    """Algorithm 1, filling `path` and `trace` with each generation's best. Returns the ratio.

    The best individual survives, as in the R package that the thesis used.
    """
    items = path.shape[1]
    population, children = np.empty((POPULATION, items)), np.empty((POPULATION, items))
    costs = np.empty(POPULATION)
    for k in range(POPULATION):
        for i in range(items):
            population[k, i] = 2 * rng.random() - 1
    ratio = 0.0
    for generation in range(len(path)):
        if generation % (_REMATCH_EVERY // POPULATION) == 0:
            ratio = matched_noise(problem, population[0], rng)
        best = 0
        for k in range(POPULATION):
            if k or not generation:  # the survivor keeps its J
                costs[k] = evaluate(problem, population[k], ratio, rng)
            best = k if costs[k] < costs[best] else best
        _copy(population[best], path[generation])
        trace[generation] = costs[best]
        _breed(population, costs, children, rng)
        population, children = children, population
        _copy(path[generation], population[0])
        costs[0] = trace[generation]
    return ratio


@compiled
def _select(costs: Floats, rng: Generator) -> int:
    """Linear ranking: the better of two different individuals is chosen with just that chance."""
    a = int(rng.random() * len(costs))
    b = (a + 1 + int(rng.random() * (len(costs) - 1))) % len(costs)
    return a if costs[a] < costs[b] else b


@compiled
def _breed(parents: Floats, costs: Floats, children: Floats, rng: Generator) -> None:
    """Selection, local arithmetic crossover and uniform mutation."""
    items = parents.shape[1]
    for k in range(0, len(parents), 2):
        a, b = _select(costs, rng), _select(costs, rng)
        crosses = rng.random() < _CROSSOVER
        for i in range(items):
            share = rng.random() if crosses else 1.0
            children[k, i] = share * parents[a, i] + (1 - share) * parents[b, i]
            children[k + 1, i] = share * parents[b, i] + (1 - share) * parents[a, i]
    for k in range(len(children)):
        if rng.random() < _MUTATION:
            children[k, int(rng.random() * items)] = 2 * rng.random() - 1
