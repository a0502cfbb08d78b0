"""Real lists with a known answer, and how a consensus is scored against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import kendalltau

import ranktool

GENES, YEAST_GENES, TREC_DOCUMENTS = 20_000, 6206, 528_155
DEPTH = 1000  # of average precision
DOTS_DRAWS, DOTS_LISTS = 15, 7


@dataclass(frozen=True)
class Task:
    rankings: ranktool.Rankings
    truth: pd.Series  # each item's true position; or 1 for each member of the true set
    is_order: bool

    def score(self, table: pd.DataFrame) -> float:
        """Kendall's τ-b with a true order, or for a true set the average precision.

        That is its mean over all orders of tied items, so the order of their names is no help.
        """
        if self.is_order:
            table = table[table.item.isin(self.truth.index)]
            return float(np.nan_to_num(kendalltau(table["rank"], self.truth[table.item])[0]))
        hits, before = table.item.isin(self.truth.index).to_numpy(), table["rank"].to_numpy() - 1
        size, in_tie = np.bincount(before)[before], np.bincount(before, hits)[before]
        places = np.arange(len(hits))
        # Given a hit at this place: itself, those above its tie, and those before it in the tie.
        so_far = 1 + np.append(0, hits.cumsum())[before]
        so_far = so_far + (places - before) * (in_tie - 1) / np.maximum(size - 1, 1)
        return float((in_tie / size * so_far / (places + 1))[:DEPTH].sum() / len(self.truth))


def rankings_of(rows: pd.DataFrame, total: int = 0, is_patchy: bool = False) -> ranktool.Rankings:
    """Absent items lie below the cut, or were not assessed. An unranked list is one tie."""
    keys = rows.fillna({"rank": 1}).pivot(index="item", columns="list", values="rank")
    return ranktool.Rankings.from_keys(
        keys.to_numpy(float),
        items=keys.index.to_numpy(object),
        lists=list(keys.columns),
        below=None if is_patchy else keys.isna().to_numpy(),
        total=max(total, len(keys)),
    )


def tasks_in(folder: Path) -> Iterator[tuple[pd.DataFrame, pd.Series]]:
    """The rows and the truth of each task."""
    names = {"task": str, "list": str, "item": str}
    rows = pd.read_csv(next(folder.glob("lists.tsv*")), sep="\t", dtype=names)
    truths = pd.read_csv(folder / "truth.tsv", sep="\t", dtype=names).set_index("item")
    for task, own in rows.groupby("task"):
        yield own, truths.value[truths.task == task]


def known_sets(outside: Path) -> Iterator[tuple[str, list[Task]]]:
    """Each set's name and tasks."""

    def read(name: str, total: int = 0, is_order: bool = False) -> list[Task]:
        tasks = tasks_in(outside / "known" / name)
        return [Task(rankings_of(rows, total), truth, is_order) for rows, truth in tasks]

    yield "sars", read("sars", GENES)
    yield "macrophage", read("macrophage", GENES)
    cell_cycle = ranktool.read_rankings(
        outside / "cell_cycle_lists.tsv", total=YEAST_GENES, duplicates="best"
    )
    genes = (outside / "cell_cycle_known_genes.txt").read_text().split()
    yield "cell cycle", [Task(cell_cycle, pd.Series(1, sorted(set(genes))), False)]
    yield "trec", read("trec", TREC_DOCUMENTS)
    yield "crowd", read("crowd", is_order=True)
    rng, draws = np.random.default_rng(0), []
    for task in read("dots", is_order=True):
        for _ in range(DOTS_DRAWS):
            drawn = rng.choice(len(task.rankings.lists), DOTS_LISTS, replace=False)
            draws.append(Task(task.rankings.take(lists=drawn), task.truth, True))
    yield "dots", draws
    yield "potato", read("potato", is_order=True)
    yield "crispr", read("crispr")
    yield "docking", read("docking")
    boards = tasks_in(outside / "known" / "llm")
    yield "llm", [Task(rankings_of(rows, is_patchy=True), truth, True) for rows, truth in boards]
