"""Lists from one data set: false shortlists, and true ones.

The shortlist's stated false discovery rate is 10%. On a shuffled outcome every item is false, so a
shortlist may appear in at most 10% of the data sets. Each has 80 samples and 40 predictors, in
blocks of five with correlation 0.5. Resampled lists are 10 bootstrap samples, and each test takes
39 shuffles.
"""

import io
import json
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy.stats import chi2

import ranktool
from benchmarks.peers import has_r_package, run_r
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import raw_data
from benchmarks.validation.changepoint import TRUE
from ranktool.cli.main import exit_code

QUICK = {"permutations": 39, "jobs": 1}
RESAMPLED = {"resample": "bootstrap", "times": 10}
SURVIVAL = {"outcome_column": "time", "event_column": "status"}


def shuffled(seed, *, survival=False):
    """A table whose outcome followed three predictors, until it was shuffled."""
    rng = np.random.default_rng(seed)
    values = (rng.normal(size=(80, 40)) + rng.normal(size=(80, 8)).repeat(5, axis=1)) / 2**0.5
    table = pd.DataFrame(values).add_prefix("x").rename(index="s{}".format)
    risk = rng.permutation(values[:, :15:5].sum(axis=1) + rng.normal(size=80))
    if not survival:
        return table.assign(y=(risk > 0).astype(int))
    death, end = rng.exponential(12 * np.exp(-risk / 2)), rng.uniform(5, 30, 80)
    return table.assign(time=np.ceil(np.minimum(death, end)), status=(death < end).astype(int))


def _claims(summary) -> bool:
    return bool(summary.get("fdr", {}).get("items"))


def _in_the_shell(seed, *, piped):
    with tempfile.TemporaryDirectory() as folder:
        shuffled(seed).to_csv(data := f"{folder}/data.csv")
        common = ["--quiet", "--jobs", "1", "--seed", str(seed)]
        saving = ["--out", folder, "--plot-format", "none"]
        rank = ["rank", data, "--outcome-column", "y", "--resample", "bootstrap", "--times", "10"]
        with redirect_stdout(io.TextIOWrapper(pipe := io.BytesIO(), write_through=True)):
            assert exit_code([*rank, *common, *([] if piped else saving)]) == 0
            stdin = io.TextIOWrapper(io.BytesIO(pipe.getvalue()))
        lists = "-" if piped else f"{folder}/rank.tsv"
        with patch("sys.stdin", stdin):
            assert exit_code(["changepoint", lists, "--permutations", "39", *common, *saving]) == 0
        return _claims(json.loads(Path(folder, "changepoint.manifest.json").read_text())["summary"])


def _in_python(seed, **options):
    made = ranktool.rank(shuffled(seed), outcome_column="y", seed=seed, jobs=1, **RESAMPLED)
    return _claims(ranktool.changepoint(made, seed=seed, **QUICK, **options).summary)


def _with_outcome(seed, **options):
    table = shuffled(seed, survival="event_column" in options)
    return _claims(ranktool.changepoint(table, rule="fdr", seed=seed, **QUICK, **options).summary)


def _false_shortlists() -> Report:
    by_class = partial(_with_outcome, outcome_column="y")
    routes = {
        "`rank`, through a pipe": (30, partial(_in_the_shell, piped=True)),
        "`rank`, through a saved file": (30, partial(_in_the_shell, piped=False)),
        "`rank`, in Python": (30, _in_python),
        "the same, wrongly declared `--independent`": (30, partial(_in_python, independent=True)),
        "`--outcome`, `welch` on resamples": (300, partial(by_class, **RESAMPLED)),
        "`--outcome`, `welch` and `logistic`": (
            300,
            partial(by_class, ranker=["welch", "logistic"]),
        ),
        "`--event-column`, `cox` on resamples": (
            200,
            partial(_with_outcome, **SURVIVAL, **RESAMPLED),
        ),
    }
    return Report(
        "A shuffled outcome",
        ["route to `changepoint`", "data sets", "share with a shortlist"],
        [
            [route, count, mean_with_error(map(claims, range(count)))]
            for route, (count, claims) in routes.items()
        ],
        "Without the outcome no shortlist is offered, so the first three rows test that the lists' "
        "origin survives. The fourth shows what happens where it is lost.",
    )


def _true_predictors() -> Report:
    found, false = [], []
    for seed in range(20):
        data, outcome = raw_data(seed, samples=400, predictors=1000, true=15)
        options = {"rule": "fdr", "seed": seed, "resample": "bootstrap", "times": 8, **QUICK}
        items = set(ranktool.changepoint(data, outcome=outcome, **options).tables["items"].item)
        found.append(len(items & TRUE))
        false.append(len(items - TRUE) / max(len(items), 1))
    return Report(
        "The paper's simulation, with `--outcome`",
        ["data sets", "true predictors found, of 15", "fewest", "false share"],
        [[len(found), mean_with_error(found, 1), min(found), mean_with_error(false)]],
        "400 samples and 1,000 predictors, as for the [change points](changepoint.md), ranked on 8 "
        "bootstrap samples.",
    )


def _against_coxph() -> Report:
    names = ["trt", "karno", "diagtime", "age", "prior"]
    code = "write.csv(survival::veteran[c('time', 'status', args)], row.names = FALSE)"
    table = pd.read_csv(io.StringIO(run_r(code, *names)))
    code = """library(survival)
    for (x in args) cat(sprintf("%.15g ", coxph(Surv(time, status) ~ get(x), veteran)$score))"""
    theirs = np.array(run_r(code, *names).split(), float)
    scores = ranktool.rank(table, **SURVIVAL).tables["scores"].set_index("item").iloc[:, 0]
    ours = chi2.isf(10 ** -scores[names], 1)
    return Report(
        "`cox` beside R's `coxph`",
        ["predictor", "our χ²", "`coxph`'s score test", "relative difference"],
        list(zip(names, ours, theirs, np.abs(ours / theirs - 1), strict=True)),
        f"The veterans' lung cancer trial of R's survival package: {len(table)} patients, with "
        f"{table.time.nunique()} distinct times. This table needs R.",
    )


def measure() -> Iterator[Report]:
    yield _true_predictors()
    if has_r_package("survival"):
        yield _against_coxph()
    yield _false_shortlists()
