"""Leaderboards with missing cells, and the fewest lists.

On a simulated board, a score is the model's skill plus Gaussian noise, and each benchmark has its
own noise and scale. Either the cells are missing at random, or the weakest model is run a seventh
as often as the strongest. A pair is false if its models are alike, or if the wrong one is named as
better. The level is 5%.

For `compare --fewest`, half of the items choose the lists. On the other half, the order by the
chosen lists is held against the consensus of all the lists, and so is the order by as many random
lists. The figures are mean Spearman correlations over 50 splits. The llm boards are those of
[the scoreboard](scoreboard.md); ucr has the accuracies of Ismail Fawaz et al. 2019.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks import known
from benchmarks.boards import board
from benchmarks.peers import outside_data
from benchmarks.released import VERSION, answers_of_the_release
from benchmarks.report import Report
from ranktool.engine import fewest
from ranktool.engine.signal.model import fit

RUNS, RUNS_OF_THE_RELEASE, SPLITS = 200, 40, 50
# The skills, the number of benchmarks, and the share of cells that are filled.
BOARDS = {
    "60 models × 49, a third filled": (np.linspace(2, -2, 60), 49, 0.33),
    "20 × 20, half filled": (np.linspace(2, -2, 20), 20, 0.5),
    "three tiers of 10 × 30, a third filled": (np.repeat([2.0, 1, 0], 10), 30, 0.33),
    "three tiers of 4 × 12, 60% filled": (np.repeat([2.0, 1, 0], 4), 12, 0.6),
    "20 alike × 20, 40% filled": (np.zeros(20), 20, 0.4),
}
CONTRAST = "ranktool.contrast(one, best='high', jobs=1).table.to_dict('list')"


def _scores(rng, skills, benchmarks, filled, weak_missing):
    scores = board(rng, skills, benchmarks, filled, weak_missing=weak_missing)
    lists = [
        {f"m{i}": score for i, score in enumerate(one.tolist()) if not np.isnan(score)}
        for one in scores.T
    ]
    return {f"b{j}": one for j, one in enumerate(lists) if len(one) > 1}


def _judged(table, skills):
    """Whether any pair is false, and the number of true ones."""
    rows = zip(table["item_a"], table["item_b"], table["better"], strict=True)
    are_true = [
        skills[int(better[1:])] > skills[int((b if better == a else a)[1:])]
        for a, b, better in rows
        if isinstance(better, str)
    ]
    return not all(are_true), sum(are_true)


def contrasts():
    rows = []
    for seed, (name, (skills, benchmarks, filled)) in enumerate(BOARDS.items()):
        for weak_missing in (False, True) if skills.any() else (False,):
            rng = np.random.default_rng([seed, weak_missing])
            boards = [_scores(rng, skills, benchmarks, filled, weak_missing) for _ in range(RUNS)]
            tables = (ranktool.contrast(one, best="high", jobs=1).table for one in boards)
            false, true = np.mean([_judged(table, skills) for table in tables], axis=0)
            old = answers_of_the_release(CONTRAST, boards[:RUNS_OF_THE_RELEASE])
            before = np.mean([_judged(table, skills)[1] for table in old])
            missing = "weak models" if weak_missing else "at random"
            rows.append([name, missing, false, f"{true:.1f}", f"{before:.1f}"])
    header = ["board", "missing", "runs with a false pair", "true pairs", f"in {VERSION}"]
    return Report(f"contrast, in {RUNS} runs ({RUNS_OF_THE_RELEASE} for {VERSION})", header, rows)


def _held_out(rankings, counts=(1, 2, 3, 5)):
    scores, consensus = fewest.scores_of(rankings), fit(rankings).posterior.signal
    rng, found = np.random.default_rng(0), []
    for _ in range(SPLITS):
        judging, choosing = np.array_split(rng.permutation(len(consensus)), 2)
        chosen = fewest.forward_selection(scores[:, choosing], consensus[choosing], max(counts))
        random = rng.permutation(len(scores))[: max(counts)]
        found.append(
            [
                fewest.agreements(scores[np.ix_(lists, judging)], consensus[judging])
                for lists in (chosen, random)
            ]
        )
    chosen, random = np.mean(found, axis=0)
    return [f"{chosen[count - 1]:.3f} / {random[count - 1]:.3f}" for count in counts]


def fewest_lists(outside):
    tasks = known.tasks_in(outside / "known" / "llm")
    sets = {f"llm, {rows.task.iloc[0]}": known.rankings_of(rows, 0, True) for rows, _ in tasks}
    for name in "accuracy", "accuracy128":
        sets[f"ucr, {name}"] = ranktool.read_rankings(
            outside / "known" / "ucr" / f"{name}.tsv",
            list_column="dataset",
            item_column="classifier",
            best="high",
        )
    rows = [
        [name, f"{len(one.items)} × {len(one.lists)}", *_held_out(one)]
        for name, one in sets.items()
    ]
    header = ["set", "items × lists", "1 list", "2", "3", "5"]
    return Report("Chosen / random lists, on held-out items", header, rows)


def measure() -> Iterator[Report]:
    yield contrasts()
    if outside := outside_data():
        yield fewest_lists(outside)
