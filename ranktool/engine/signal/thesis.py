"""The thesis's estimate: the median of several runs of an optimiser, with their diagnostics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.replication import Replicates
from ranktool.engine.signal import thesis_kernels as kernels
from ranktool.engine.signal.scale import unit
from ranktool.rankings import Floats, Positions, Rankings

USUAL_STEPS = {"mcmc": 10_000, "ga": 250}  # as in the thesis's Table 4.2
TRACE_POINTS = 1000  # of a run, that its moments and its plot are taken from


@dataclass(frozen=True, kw_only=True)
class Search:
    """An optimiser and its settings."""

    method: str  # a key of USUAL_STEPS
    window: int
    runs: int
    steps: int
    step_size: float

    def multiplications(self, items: int, lists: int) -> float:
        """About how many one estimate takes."""
        evaluations = self.runs * self.steps * (kernels.POPULATION if self.method == "ga" else 1)
        return evaluations * items * lists * (2 * lists * self.window + items)


@dataclass(frozen=True, kw_only=True)
class Run:
    signal: Floats
    noise_ratio: float
    trace: Floats  # of J
    acceptance: float
    means: Floats  # of the second half of the path
    variances: Floats


def by_mean_rank(rankings: Rankings) -> Rankings:
    """The rows from best to worst, as in the thesis's tables: J depends on their order."""
    mean_ranks = np.nanmean((rankings.mid_ranks - 0.5) / rankings.extent, axis=1)
    return rankings.take(items=np.argsort(mean_ranks, kind="stable"))


def problem_of(ranks: Positions, window: int) -> kernels.Problem:
    """What J needs to know of the observed ranks."""
    observed = np.ascontiguousarray(len(ranks) + 1.0 - ranks)
    lists = observed.shape[1]
    own = kernels.kernel_sum(observed, window, 0, lists, np.ones(lists))
    table = np.hstack([observed, observed])
    return kernels.Problem(table, window, own, kernels.median_correlation(observed, 0))


def optimise(first: Positions, search: Search, rng: Generator, _: range) -> Run:
    """One finished run, which orders any ties at random."""
    order = np.argsort(first + rng.random(first.shape) / 2, axis=0, kind="stable")
    ranks = np.argsort(order, axis=0, kind="stable") + 1
    problem = problem_of(ranks.astype(np.int32), search.window)
    path, trace = np.empty((search.steps + 1, len(first))), np.empty(search.steps + 1)
    if search.method == "mcmc":
        path[0] = rng.uniform(-1, 1, len(first))
        ratio = kernels.metropolis(problem, path, trace, search.step_size, rng)
    else:
        ratio = kernels.genetic(problem, path, trace, rng)
    late = unit(path[len(path) // 2 :: max(1, len(path) // TRACE_POINTS)])
    return Run(
        signal=unit(path[trace.argmin()]),
        noise_ratio=ratio,
        trace=trace,
        acceptance=float((path[1:, 0] != path[:-1, 0]).mean()),
        means=late.mean(axis=0),
        variances=late.var(axis=0, ddof=1),
    )


def search_runs(first: Positions, search: Search, replicates: Replicates) -> list[Run]:
    return list(replicates.run(optimise, first, search, stream="runs", count=search.runs, batch=1))


def median_signal(runs: Sequence[Run]) -> Floats:
    return unit(np.median([run.signal for run in runs], axis=0))


def gelman_rubin(means: Floats, variances: Floats, length: int) -> Floats:
    """The potential scale reduction of each item, from runs × items."""
    within = np.maximum(variances.mean(axis=0), 1e-12)
    between = (1 + 1 / len(means)) * means.var(axis=0, ddof=1)
    factors: Floats = np.sqrt((length - 1) / length + between / within)
    return factors


def convergence(runs: Sequence[Run], search: Search) -> dict[str, float]:
    """How well the runs searched. The matched noise is on the scale of the unit-norm signal."""
    noise_ratio = np.median([run.noise_ratio for run in runs])
    found = {
        "objective": np.median([run.trace.min() for run in runs]),
        "matched_noise": noise_ratio / math.sqrt(len(runs[0].signal)),
    }
    if search.method == "ga":
        found["agreement_of_runs"] = np.mean([run.signal @ median_signal(runs) for run in runs])
    else:
        found["acceptance"] = np.mean([run.acceptance for run in runs])
    if search.method == "mcmc" and len(runs) > 1:
        means, variances = np.array([(run.means, run.variances) for run in runs]).swapaxes(0, 1)
        found["gelman_rubin"] = gelman_rubin(means, variances, search.steps // 2).max()
    return {name: float(value) for name, value in found.items()}
