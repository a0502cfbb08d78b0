"""A meta-analysis, beside metafor and RobustRankAggreg.

All times are CPU times, on five studies of gene expression in obesity. The R script reads them, runs
RobustRankAggreg on the rises and on the falls, and calls `rma` on each gene that two studies have.
That loop is timed on 300 genes drawn at random, and scaled to all. The script draws nothing.
"""

import resource
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.peers import has_r_package, outside_data, run_r
from benchmarks.report import Report, duration
from benchmarks.studies import expression_studies
from benchmarks.timing import RANKTOOL
from ranktool.engine.random_effects import pooled_effects

SCRIPT = """
suppressMessages({library(metafor); library(RobustRankAggreg)})
cpu <- function() sum(proc.time()[1:2])
studies <- lapply(args, read.delim)
genes <- unique(unlist(lapply(studies, `[[`, "Symbol")))
for (way in c(1, -1)) aggregateRanks(
    lapply(studies, function(s) s$Symbol[order(way * sign(s$Log2FC) * log(s$pvalue))]),
    N = length(genes))
y <- sapply(studies, function(s) s$Log2FC[match(genes, s$Symbol)])
se <- sapply(studies, function(s) (s$CI.R - s$CI.L)[match(genes, s$Symbol)] / (2 * 1.959964))
several <- which(rowSums(!is.na(y)) > 1)
set.seed(1); timed <- sample(several, 300)
before <- cpu()
means <- sapply(timed, function(i) tryCatch(
    coef(rma(na.omit(y[i, ]), sei = na.omit(se[i, ]))), error = function(e) NaN))
cat(before, (cpu() - before) * length(several) / length(timed), "\\n")
cat(paste(genes[timed], means), sep = "\\n")
"""


def _pooling_seconds(effects, errors):
    times = []
    for _ in range(3):
        start = time.process_time()
        pooled_effects(effects, errors)
        times.append(time.process_time() - start)
    return min(times)


def _report_seconds(paths):
    with tempfile.TemporaryDirectory() as folder:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [*RANKTOOL, "report", *paths, "--out", folder, "--jobs", "1"]
        subprocess.run(command, capture_output=True, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _beside_r() -> Report:
    paths = sorted((outside_data() / "obesity").glob("GSE*"))
    studies = [pd.read_csv(path, sep="\t", index_col="Symbol") for path in paths]
    effects = pd.concat([one.Log2FC for one in studies], axis=1)
    errors = pd.concat([(one["CI.R"] - one["CI.L"]) / (2 * 1.959964) for one in studies], axis=1)
    pooling, whole = _pooling_seconds(effects.values, errors.values), _report_seconds(paths)
    ours = {"pooling": pooling, "`ranktool report`, and the whole script": whole}
    title, header = f"Five studies of {len(effects):,} genes", ["", "ranktool", "R", "ratio"]
    if not (has_r_package("metafor") and has_r_package("RobustRankAggreg")):
        return Report(title, header, [[k, duration(own), "skipped", ""] for k, own in ours.items()])

    times, *means = (line.split() for line in run_r(SCRIPT, *paths).splitlines())
    rest, loop = map(float, times)
    pooled = pd.Series(pooled_effects(effects.values, errors.values).effect, effects.index)
    differences = (pd.Series(dict(means)).astype(float) - pooled).dropna().abs()
    rows = [
        [name, duration(own), duration(theirs), theirs / own]
        for (name, own), theirs in zip(ours.items(), (loop, rest + loop), strict=True)
    ]
    remark = (
        f"On the {len(differences)} timed genes that metafor could fit, the pooled effects differ "
        f"by at most {differences.max():.1e}."
    )
    return Report(title, header, rows, remark)


def _costs(genes):
    tables = expression_studies(np.random.default_rng(0), 5, genes=genes, true=genes // 10)
    cells = (np.column_stack([one[name] for one in tables.values()]) for name in ("logFC", "SE"))
    with tempfile.TemporaryDirectory() as folder:
        for name, table in tables.items():
            table.to_csv(Path(folder, f"{name}.tsv"), sep="\t", index=False)
        return _pooling_seconds(*cells), _report_seconds(sorted(Path(folder).iterdir()))


def _growth() -> Report:
    costs = zip(("pooling", "`ranktool report`"), _costs(6000), _costs(60_000), strict=True)
    rows = [[name, duration(few), duration(many), many / few] for name, few, many in costs]
    return Report("Five simulated studies", ["", "6,000 genes", "60,000 genes", "factor"], rows)


def measure() -> Iterator[Report]:
    if outside_data():
        yield _beside_r()
    yield _growth()
