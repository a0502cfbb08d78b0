"""The thesis's estimate: the median of several runs of an optimiser, with their diagnostics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.commands.signal.options import SignalOptions
from ranktool.engine.signal import thesis_kernels as kernels
from ranktool.engine.signal.scale import unit
from ranktool.errors import InputError
from ranktool.rankings import Floats, Positions, Rankings
from ranktool.result import Table

_STEPS = {"mcmc": 10_000, "ga": 250}  # as in the thesis's Table 4.2
_MOST_ITEMS = 100
_MOST_PRODUCTS, _PRODUCTS_A_MINUTE = 2e12, 1e11
_ACCEPTANCE = 0.15, 0.5  # the bounds in the thesis's appendix
_CONVERGED, _RUNS_AGREE = 1.2, 0.9
_TRACE_POINTS = 1000


@dataclass(frozen=True, kw_only=True)
class Run:
    signal: Floats
    noise_ratio: float
    trace: Floats  # of J
    acceptance: float
    means: Floats  # of the second half of the path
    variances: Floats


def steps_of(options: SignalOptions) -> int:
    return options.steps or _STEPS[options.method]


def check_cost(items: int, lists: int, options: SignalOptions, fits: int) -> None:
    evaluations = steps_of(options) * (kernels.POPULATION if options.method == "ga" else 1)
    products = (
        fits * options.runs * evaluations * items * lists * (2 * lists * options.window + items)
    )
    if items > _MOST_ITEMS:
        raise InputError(
            f"--method {options.method} cannot search more than {_MOST_ITEMS} items, and there "
            f"are {items:,}. Use --method ep, which fits the same model to any number."
        )
    if options.window > items:
        raise InputError(f"--window {options.window} is more than the {items} items. Lower it.")
    if products > _MOST_PRODUCTS:
        raise InputError(
            f"--method {options.method} would take some {products / _PRODUCTS_A_MINUTE:,.0f} "
            "minutes of one core on this. Use --method ep, which fits the same model in seconds, "
            "or ask for fewer --steps, --runs or --resamples."
        )


def check_full(rankings: Rankings, options: SignalOptions) -> None:
    if rankings.unseen or not rankings.ranked.all():
        raise InputError(
            f"--method {options.method} needs every item ranked in every list. Use --method ep, "
            "which takes gaps, or 'ranktool impute', which fills them."
        )


def problem_of(ranks: Positions, window: int) -> kernels.Problem:
    observed = np.ascontiguousarray(len(ranks) + 1.0 - ranks)
    lists = observed.shape[1]
    own = kernels.kernel_sum(observed, window, 0, lists, np.ones(lists))
    table = np.hstack([observed, observed])
    return kernels.Problem(table, window, own, kernels.median_correlation(observed, 0))


def optimise(shared: tuple[Positions, SignalOptions], rng: Generator, runs: range) -> list[Run]:
    """Each run orders any ties at random."""
    first, options = shared
    finished = []
    for _ in runs:
        ranks = (first + rng.random(first.shape) / 2).argsort(axis=0).argsort(axis=0) + 1
        problem = problem_of(ranks.astype(np.int32), options.window)
        path, trace = np.empty((steps_of(options) + 1, len(first))), np.empty(steps_of(options) + 1)
        if options.method == "mcmc":
            path[0] = rng.uniform(-1, 1, len(first))
            ratio = kernels.metropolis(problem, path, trace, options.step_size, rng)
        else:
            ratio = kernels.genetic(problem, path, trace, rng)
        late = unit(path[len(path) // 2 :: max(1, len(path) // _TRACE_POINTS)])
        finished.append(
            Run(
                signal=unit(path[trace.argmin()]),
                noise_ratio=ratio,
                trace=trace,
                acceptance=float((path[1:, 0] != path[:-1, 0]).mean()),
                means=late.mean(axis=0),
                variances=late.var(axis=0, ddof=1),
            )
        )
    return finished


def median_signal(runs: Sequence[Run]) -> Floats:
    return unit(np.median([run.signal for run in runs], axis=0))


def gelman_rubin(means: Floats, variances: Floats, length: int) -> Floats:
    """The potential scale reduction of each item, from runs × items."""
    within = np.maximum(variances.mean(axis=0), 1e-12)
    between = (1 + 1 / len(means)) * means.var(axis=0, ddof=1)
    factors: Floats = np.sqrt((length - 1) / length + between / within)
    return factors


def diagnose(runs: Sequence[Run], options: SignalOptions) -> tuple[dict[str, float], list[str]]:
    """Figures for the summary, and warnings."""
    figures = {
        "objective": float(np.median([run.trace.min() for run in runs])),
        "matched_noise": float(np.median([run.noise_ratio for run in runs]))
        / math.sqrt(len(runs[0].signal)),
    }
    warnings = []
    remedy = "Raise --steps or --runs, or compare with --method ep."
    if options.method == "ga":
        figures["agreement_of_runs"] = agreement = float(
            np.mean([run.signal @ median_signal(runs) for run in runs])
        )
        if agreement < _RUNS_AGREE:
            warnings.append(
                f"The runs end far apart (mean correlation {agreement:.2f} with their median). {remedy}"
            )
        return figures, warnings
    figures["acceptance"] = acceptance = float(np.mean([run.acceptance for run in runs]))
    if not _ACCEPTANCE[0] <= acceptance <= _ACCEPTANCE[1]:
        way = "Lower" if acceptance < _ACCEPTANCE[0] else "Raise"
        warnings.append(
            f"The chains accepted {acceptance:.1%} of their steps, outside 15% to 50%, so they "
            f"may have searched poorly. {way} --step-size, or compare with --method ep."
        )
    if len(runs) > 1:
        means, variances = np.array([(run.means, run.variances) for run in runs]).swapaxes(0, 1)
        figures["gelman_rubin"] = worst = float(
            gelman_rubin(means, variances, steps_of(options) // 2).max()
        )
        if worst > _CONVERGED:
            warnings.append(f"The chains have not converged (Gelman–Rubin {worst:.2f}). {remedy}")
    return figures, warnings


def trace_table(runs: Sequence[Run]) -> Table:
    length = len(runs[0].trace)
    steps = np.unique(np.linspace(0, length - 1, _TRACE_POINTS + 1).round().astype(int))
    return {
        "run": np.repeat(np.arange(1, len(runs) + 1), len(steps)),
        "step": np.tile(steps, len(runs)),
        "objective": np.concatenate([run.trace[steps] for run in runs]),
    }
