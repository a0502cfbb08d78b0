"""`python -m benchmarks.samples` writes the gene tables and the leaderboard of `sample_data/`."""

import numpy as np
import pandas as pd
from scipy.stats import ttest_ind

from benchmarks.boards import board
from benchmarks.peers import SAMPLES

LABS = 3
MODELS = [
    "alder",
    "birch",
    "cedar",
    "elm",
    "fir",
    "hazel",
    "larch",
    "maple",
    "oak",
    "pine",
    "rowan",
    "willow",
]
BENCHMARKS = 20


def lab_table(lab: int) -> pd.DataFrame:
    """AML against ALL in every third patient of the Golub data, so that no two labs share one."""
    expression = pd.read_csv(SAMPLES / "golub_expression.tsv", sep="\t", index_col=0)
    classes = pd.read_csv(SAMPLES / "golub_classes.tsv", sep="\t", index_col=0)["class"]
    own = classes.iloc[lab::LABS]
    first, second = (expression[own.index[own == name]] for name in ("AML", "ALL"))
    test = ttest_ind(first, second, axis=1)
    effect = first.mean(axis=1) - second.mean(axis=1)
    return pd.DataFrame({"logFC": effect, "SE": effect / test.statistic, "pvalue": test.pvalue})


def leaderboard() -> pd.DataFrame:
    """The true skills are evenly spaced, and are dealt to the models at random."""
    rng = np.random.default_rng(0)
    skills = rng.permutation(np.linspace(7, 3, len(MODELS)))
    scores = board(rng, skills, BENCHMARKS, filled=0.7)
    tasks = [f"task{number}" for number in range(1, BENCHMARKS + 1)]
    return pd.DataFrame(scores.round(2), index=pd.Index(MODELS, name="model"), columns=tasks)


if __name__ == "__main__":
    for lab in range(LABS):
        lab_table(lab).to_csv(SAMPLES / f"lab{lab + 1}.tsv", sep="\t", float_format="%.4g")
    leaderboard().to_csv(SAMPLES / "leaderboard.csv")
