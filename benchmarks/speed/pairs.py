"""Pairs, beside evalica and choix.

Times are those of whole processes. The scripts read the file with pandas. The made-up games are
between random opponents, with ties.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import ranktool
from benchmarks.games import ELO, games, held_out_loss, real_games
from benchmarks.peers import outside_data
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process

READ = "import sys, pandas; table = pandas.read_csv(sys.argv[1])\n"
WINNERS = """
import evalica
codes = {"left": evalica.Winner.X, "right": evalica.Winner.Y, "tie": evalica.Winner.Draw}
games = table["left"], table["right"], table["winner"].map(codes)
"""
EVALICA = READ + WINNERS + "evalica.bradley_terry(*games)"
RESAMPLES = 20
EVALICA_BOOTSTRAP = (
    READ + WINNERS + f"evalica.bootstrap(evalica.bradley_terry, *games, n_resamples={RESAMPLES}, "
    "bootstrap_method='percentile', random_state=0)"
)


def _peers(table, sides, scores):
    """Centred log-strengths by evalica and by choix, with a tie as half a win."""
    import choix
    import evalica

    winners = scores.map({1: evalica.Winner.X, 0: evalica.Winner.Y, 0.5: evalica.Winner.Draw})
    fit = evalica.bradley_terry(
        table[sides[0]], table[sides[1]], winners, tolerance=1e-8, limit=10_000
    )
    by_evalica = np.log(fit.scores)
    first, second = (by_evalica.index.get_indexer(table[side]) for side in sides)
    wins = np.zeros((len(by_evalica),) * 2)
    np.add.at(wins, (first, second), scores)
    np.add.at(wins, (second, first), 1 - scores)
    by_choix = pd.Series(choix.ilsr_pairwise_dense(wins, alpha=1e-4), by_evalica.index)
    return by_evalica - by_evalica.mean(), by_choix - by_choix.mean()


def _real_files() -> Report:
    rows = []
    for name, table, sides, scores in real_games(outside_data()):
        plain = ranktool.signal(
            outside_data() / "pairs" / name / "battles.csv", method="bradley-terry"
        )
        ours = (plain.table.set_index("item").rating - 1000) / ELO
        gaps = [(ours - peer).abs().max() for peer in _peers(table, sides, scores)]
        held, losses = np.arange(len(table)) % 5 == 4, []
        for peer in _peers(table[~held], sides, scores[~held]):
            lead = peer[table[sides[0]][held]].to_numpy() - peer[table[sides[1]][held]].to_numpy()
            losses.append(np.mean(np.logaddexp(0, lead) - scores[held] * lead))
        losses += [held_out_loss(table, sides, scores, effect) for effect in (False, True)]
        rows.append([name, *(f"{gap:.4f}" for gap in gaps), *(f"{loss:.4f}" for loss in losses)])
    header = [
        "file",
        "gap to evalica",
        "to choix",
        "loss: evalica",
        "choix",
        "signal --no-order-effect",
        "with --order-effect",
    ]
    remark = (
        "A gap is the largest between `bradley-terry`'s log-strengths and the peer's. A loss is the "
        "log-loss on every fifth row, after fitting the others. The files are Ustalov's LLMFAO crowd "
        "judgements, and Jürisoo's international football results."
    )
    return Report("Real games", header, rows, remark)


def measure() -> Iterator[Report]:
    if outside_data():
        yield _real_files()
    sizes = [(200, 1_000_000), (200, 10_000_000), (2000, 20_000), (20_000, 200_000)]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for items, count in sizes:
            rng, path = np.random.default_rng(0), Path(folder, f"{count}.csv")
            games(rng, rng.normal(size=items), count, ties=0.3).to_csv(path, index=False)
            costs = [process(*RANKTOOL, name, path) for name in ("signal", "bootstrap")]
            cells = [f"{duration(cost.seconds)}, {megabytes(cost.peak_bytes)}" for cost in costs]
            read = process(sys.executable, "-c", READ, path).seconds
            repeats = 3 if count <= 1_000_000 else 1
            peer = (
                process(sys.executable, "-c", EVALICA, path, repeats=repeats)
                if items <= 2000
                else None
            )
            rows.append(
                [
                    f"{count:,}",
                    f"{items:,}",
                    *cells,
                    duration(read),
                    duration(peer.seconds) if peer else "not run",
                ]
            )
        yield Report(
            "Time and memory",
            ["games", "items", "signal", "bootstrap", "pandas, only reading", "evalica"],
            rows,
        )
        path = Path(folder, "1000000.csv")
        ours = process(*RANKTOOL, "bootstrap", path, "--resamples", RESAMPLES).seconds
        peer = process(sys.executable, "-c", EVALICA_BOOTSTRAP, path, repeats=1).seconds
    header = ["resamples", "bootstrap", "evalica", "ratio"]
    remark = "The table above has our time for 200 resamples. evalica fits each resample anew."
    yield Report(
        "Resampling a million games",
        header,
        [[RESAMPLES, duration(ours), duration(peer), peer / ours]],
        remark,
    )
