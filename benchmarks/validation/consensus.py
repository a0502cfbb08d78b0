"""`signal` beside other consensus methods, and the error rates of `aggregate`.

Plackett–Luce is `choix.ilsr_rankings`; it is the right model under Gumbel noise. RRA's score
enters as −log p. Figures are means ± their Monte Carlo errors, and the best of a row is bold.
"""

from collections.abc import Iterator

import numpy as np
from scipy.stats import kendalltau

import ranktool
from benchmarks.peers import plackett_luce
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import random_rankings, random_tops, simulated
from ranktool.engine.signal.dependence import factor_loadings

CASES = {
    "Gaussian noise": {},
    "Gumbel noise": {"noise_shape": "gumbel"},
    "heavy-tailed noise": {"noise_shape": "heavy"},
    "two poor lists": {"poor": 2},
    "weak signal": {"noise": 0.3},
    "weak signal, Gumbel noise": {"noise": 0.3, "noise_shape": "gumbel"},
    "exponential signal": {"signal": "exponential"},
}


def _estimates(data):
    def column(result, name):
        return result.table.set_index("item")[name][data.items].to_numpy()

    return [
        column(ranktool.signal(data), "signal"),
        -column(ranktool.aggregate(data, method="mean"), "score"),
        -np.log(column(ranktool.aggregate(data, method="rra"), "score")),
        plackett_luce(data),
    ]


def _row(name, values):
    best = np.nanargmax(values.mean(axis=0))
    cells = ["skipped" if np.isnan(each).all() else mean_with_error(each) for each in values.T]
    return [name, *(f"**{cell}**" if j == best else cell for j, cell in enumerate(cells))]


def _hidden_over_shown(rng, lists, loadings):
    """The misfit that shared noise causes, over the misfit that the correlations show."""
    hidden, shown, is_pair = [], [], 1 - np.eye(lists)
    for _ in range(500):
        true, labs = rng.uniform(*loadings, lists), rng.integers(3, size=lists)
        shared = np.sqrt(rng.uniform(0.1, 0.25) * (1 - true**2))
        r = np.outer(true, true) + np.outer(shared, shared) * (labs[:, None] == labs)
        fitted = factor_loadings(r, is_pair / (1 - r**2) ** 2).clip(0.05, 0.99)
        residuals = is_pair * (r - np.outer(fitted, fitted)) / (1 - r**2)
        shown.append((residuals**2).sum() / (lists * (lists - 3)))
        # From n items, the log of a noise variance has the variance 2/n + 2φ.
        hidden.append(np.log((fitted**-2 - 1) / (true**-2 - 1)).var(ddof=1) / 2)
    return np.mean(hidden) / np.mean(shown)


def _misfit_multiple() -> Report:
    rng, sizes, strengths = np.random.default_rng(0), (5, 8, 12, 20), [(0.3, 0.6), (0.5, 0.85)]
    ratios = np.array([[_hidden_over_shown(rng, n, each) for n in sizes] for each in strengths])
    return Report(
        "How much misfit one factor hides",
        ["a list's correlation with the signal", *(f"{size} lists" for size in sizes)],
        [
            [f"{low} to {high}", *(f"{ratio:.1f}" for ratio in row)]
            for (low, high), row in zip(strengths, ratios, strict=True)
        ],
        "The lists come from three labs, and share 10 to 25% of their noise within a lab. That "
        "puts their estimated noise out. Each figure is the misfit φ that would allow for the "
        "error, over the variance that the exact correlations show about one factor. The geometric "
        f"mean is {np.exp(np.log(ratios).mean()):.1f}.",
    )


def measure() -> Iterator[Report]:
    found = {}
    for name, design in CASES.items():
        cases = (simulated(seed=seed, items=30, **design) for seed in range(100))
        found[name] = np.array(
            [
                [
                    (np.corrcoef(each, truth)[0, 1], kendalltau(each, truth)[0])
                    for each in _estimates(data)
                ]
                for data, truth in cases
            ]
        )
    for index, title in enumerate(["Margins: Pearson's r", "Order: Kendall's τ"]):
        rows = [_row(name, values[..., index]) for name, values in found.items()]
        header = ["case", "ep", "Borda", "RRA", "Plackett–Luce"]
        yield Report(f"{title} with the truth, 30 × 10, 100 data sets", header, rows)
    rows = []
    for options in {"method": "rra"}, {"method": "rra", "exact": True}, {"method": "rank-product"}:
        for kind in "full", "cut off", "not assessed":
            rates = []
            for seed in range(1000):
                rng = np.random.default_rng(seed)
                data = (
                    random_tops(rng, 500, [50] * 5)
                    if kind == "cut off"
                    else random_rankings(rng, 500, 5, "full" if kind == "full" else "gaps")
                )
                columns = ranktool.aggregate(data, **options).columns
                rates.append(
                    [
                        (columns["p_value"] <= 0.05).sum() / data.total,
                        (columns["q_value"] <= 0.05).any(),
                    ]
                )
            name = options["method"] + " --exact" * ("exact" in options)
            rows.append([name, kind, *map(mean_with_error, np.array(rates).T)])
    yield Report(
        "Five random lists of 500, 1,000 inputs: both rates should be at most 0.05",
        ["method", "lists", "items with p ≤ 0.05", "inputs with any q ≤ 0.05"],
        rows,
    )
    yield _misfit_multiple()
