"""contrast beside its peers.

Whole processes, on the accuracies of 9 classifiers over 85 data sets of the UCR archive, or on a
simulated table of that size where those are not at hand. Each reads the long table, runs Friedman's
test and the pairs' tests, and prints them.
"""

import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.peers import outside_data
from benchmarks.report import Report, duration
from benchmarks.timing import RANKTOOL, process

READ = """
import sys, pandas as pd
long = pd.read_csv(sys.argv[1], sep="\\t").sort_values(["classifier", "dataset"])
wide = long.pivot(index="dataset", columns="classifier", values="accuracy")
"""
AUTORANK = """
import autorank
result = autorank.autorank(wide, force_mode="nonparametric")
print(result)
"""
POSTHOCS = """
import scikit_posthocs as sp, scipy.stats
print(scipy.stats.friedmanchisquare(*wide.to_numpy().T))
p = sp.posthoc_wilcoxon(long, "accuracy", "classifier", zero_method="pratt", p_adjust="holm")
print(p)
"""
DRAW_AUTORANK = (
    "autorank.plot_stats(result, allow_insignificant=True).figure.savefig(sys.argv[2], dpi=200)"
)
DRAW_POSTHOCS = """
import matplotlib.pyplot as plt
sp.critical_difference_diagram(wide.rank(axis=1, ascending=False).mean(), p)
plt.savefig(sys.argv[2], dpi=200)
"""
PEERS = [
    ("nemenyi", "autorank", AUTORANK, DRAW_AUTORANK),
    ("wilcoxon", "scikit_posthocs", POSTHOCS, DRAW_POSTHOCS),
]


def accuracies(folder: Path) -> Path:
    if outside := outside_data():
        return outside / "known" / "ucr" / "accuracy.tsv"
    names = [[f"set{j}" for j in range(85)], [f"method{i}" for i in range(9)]]
    cells = pd.MultiIndex.from_product(names, names=["dataset", "classifier"])
    scores = np.random.default_rng(0).uniform(0.3, 0.7, (85, 9)) + np.arange(9) / 30
    pd.DataFrame({"accuracy": scores.ravel()}, cells).to_csv(folder / "accuracy.tsv", sep="\t")
    return folder / "accuracy.tsv"


def measure() -> Iterator[Report]:
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table = accuracies(folder)
        reading = "--list-column", "dataset", "--item-column", "classifier", "--best", "high"
        for test, peer, testing, drawing in PEERS:
            for draws in False, True:
                out = ("--out", folder / "out") if draws else ()
                ours = process(
                    *RANKTOOL, "contrast", table, *reading, "--test", test, *out, repeats=2
                )
                row = [
                    test + ", with plots" * draws,
                    duration(ours.seconds),
                    peer.replace("_", "-"),
                ]
                if find_spec(peer) is None:
                    rows.append([*row, "skipped: not installed", ""])
                    continue
                script = READ + testing + drawing * draws
                theirs = process(
                    sys.executable, "-c", script, table, folder / "peer.png", repeats=2
                )
                rows.append([*row, duration(theirs.seconds), theirs.seconds / ours.seconds])
    yield Report(
        "Whole commands",
        ["test", "ours", "peer", "its time", "times as fast"],
        rows,
        "With plots, we save two and the tables; the peer saves its diagram.",
    )
