"""The consensus on real lists with a known answer.

`signal` and every method of `aggregate`, each with its defaults. The score is Kendall's τ where
the truth is an order. Where it is a set, the score is the average precision of the first 1,000
items, divided by all the true items, and averaged over the orders of any ties.
A set of several tasks gets their mean. Absent items lie below
the cut (in llm they were not assessed), an unranked list is one tie, and no categories are given.
One gene can move the macrophage
score by half. These sets were in view when the rules of `signal` and of the ensemble were
chosen, so they flatter both a little. The data are other people's: name their folder in
`RANKTOOL_OUTSIDE_DATA`.

| set | lists | truth | source |
| --- | --- | --- | --- |
| sars | 32 gene lists, of 20,000 genes | known genes | Wang et al. 2022 |
| macrophage | 6 gene lists | known genes | Wang et al. 2022 |
| cell cycle | 12 gene lists, of 6,206 genes | known genes | the R package RobustRankAggreg |
| trec | 50 queries, the top 100 of 17 runs | judged relevant | TREC 2003 Robust, Voorhees 2004 |
| crowd | 12 tasks, ordered by 26 to 148 people | matters of fact | Lee, Steyvers and Miller 2014 |
| dots | 4 tasks of 4 items, 15 draws of 7 people | the number of dots | Mao, Procaccia and Chen 2013 |
| potato | 2 tasks, 12 people order 20 potatoes | their weights | Liu et al. 2019 |
| crispr | 8 knockout screens of 8,266 genes | core essential genes | Hart et al. 2017, and others |
| docking | 3 programs score 3,212 ligands | known actives | Empereur-mot et al. 2016 |
| llm | 2 patchy boards, of 18 and 19 benchmarks | Chatbot Arena's ratings | Perlitz et al. 2024 |
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks import known
from benchmarks.peers import outside_data
from benchmarks.report import Report
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.options.declaration import declared_options

METHODS = next(one.choices for one in declared_options(AggregateOptions) if one.name == "method")


def mean_score(method, tasks):
    """The mean score, or NaN if the method refuses a task; and in how many tasks all items tie."""
    scores, ties = [], 0
    for task in tasks:
        try:
            result = (
                ranktool.signal(task.rankings)
                if method == "signal"
                else ranktool.aggregate(task.rankings, method=method)
            )
        except ranktool.InputError:
            return np.nan, 0
        scores.append(task.score(result.table))
        ties += (result.table["rank"] == 1).all()
    return np.mean(scores), ties


def cell(score, ties, tasks, best):
    if ties == tasks:
        return "all tie"
    text = "refused" if np.isnan(score) else f"{score:#.3g}"
    text = f"**{text}**" if score == best else text
    return f"{text} (all tie in {ties:.0f} of {tasks})" if ties else text


def _shares(shares):
    return ["", ""] if np.isnan(shares).any() else [f"{shares.mean():.3f}", f"{shares.min():.2f}"]


def trec_fits(outside, total):
    tasks = known.tasks_in(outside / "known" / "trec")
    results = [ranktool.signal(known.rankings_of(rows, total)) for rows, _ in tasks]
    finite = sum(np.isfinite(result.table[["signal", "se"]]).all(axis=None) for result in results)
    return [
        f"{total:,}",
        len(results),
        finite,
        sum(result.summary["converged"] for result in results),
    ]


def measure() -> Iterator[Report]:
    if not (outside := outside_data()):
        print("Skipped: RANKTOOL_OUTSIDE_DATA does not name the folder of third-party files.")
        return
    sets, methods = dict(known.known_sets(outside)), ["signal", *METHODS]
    scores, ties = np.array(
        [[mean_score(method, tasks) for tasks in sets.values()] for method in methods]
    ).transpose(2, 0, 1)
    best, counts = np.nanmax(scores, axis=0), [len(tasks) for tasks in sets.values()]
    shares = scores / best
    rows = [
        [method, *map(cell, scores[j], ties[j], counts, best), *_shares(shares[j])]
        for j, method in enumerate(methods)
    ]
    note = (
        "`ensemble` is the default, and `mean` is Borda's method. "
        'The best of a column is bold. "All tie" means that the method '
        "gave every item the same rank, and so no order. Such a task scores what a random order "
        "would. The last two columns are shares of each set's best score."
    )
    yield Report("Scores", ["method", *sets, "mean share", "least share"], rows, note)
    yield Report(
        "`signal` on every TREC query",
        ["total", "queries", "finite", "converged"],
        [trec_fits(outside, total) for total in (10_000, known.TREC_DOCUMENTS)],
    )
