"""The runs that must give the same tables wherever they are computed."""

from dataclasses import dataclass, field

import joblib
import pytest

from ranktool.commands.catalogue import COMMANDS
from ranktool.options.running import WorkerOptions
from ranktool.replicates import Replicator
from tests.cli.cases import BOTTLES, CASES
from tests.cli.conftest import tables

_CASES = {command: [command, *case[0]] for command, case in CASES.items()}
_TWO_AGAINST_THE_REST = ["--columns", "P1,P2", "--background", BOTTLES]
RUNS = _CASES | {
    "fdr": [*_CASES["changepoint"], "--rule", "fdr"],
    "simultaneous": [*_CASES["bootstrap"], "--simultaneous"],
    "influence": ["signal", BOTTLES, "--influence"],
    "map": [*_CASES["overlap"], "--map"],
    "maic": ["aggregate", BOTTLES, "--top", 5, "--method", "maic"],
    "background": ["null", BOTTLES, *_TWO_AGAINST_THE_REST, "--permutations", 19],
    "rrf": ["aggregate", BOTTLES, "--method", "rrf"],
}
WITH_WORKERS = [
    name for name, run in RUNS.items() if issubclass(COMMANDS[run[0]].options, WorkerOptions)
]


@dataclass
class Computed:
    tables: dict
    outcomes: list  # a hash for each batch, since a table may be too coarse to show a change
    said: str = field(compare=False)


def computed(cli, name, out, *options):
    hashes, run = [], Replicator.run

    def recording(*arguments, **keywords):
        for outcome in run(*arguments, **keywords):
            hashes.append(joblib.hash(outcome))
            yield outcome

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Replicator, "run", recording)
        patch.setattr("ranktool.commands.report.pictures.drawn", lambda *_: ([], []))
        done = cli(*RUNS[name], *options, "--plot-format", "none", "--out", out)
    assert done.returncode == 0, done.stderr
    return Computed(tables(out), hashes, done.stderr)
