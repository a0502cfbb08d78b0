import numpy as np
import pytest

from benchmarks.camps import camps
from ranktool.replicates.local import LocalPool
from tests.cli.conftest import tables


@pytest.mark.slow
@pytest.mark.parametrize("command", [("contrast", "--show", 60), ("groups",)], ids=lambda c: c[0])
def test_the_same_bytes_on_workers(cli, monkeypatch, tmp_path, command):
    """Neither need change with the seed, so the contract's test of the jobs does not fit them."""
    ranks = camps(0, [9, 5, 4], noise=1)[0].first
    rows = np.column_stack([[f"item{i}" for i in range(len(ranks))], ranks])
    header = "\t".join(["item", *(f"list{j}" for j in range(ranks.shape[1]))])
    np.savetxt(tmp_path / "ranks.tsv", rows, "%s", "\t", header=header, comments="")
    bundles, submit = [], LocalPool.submit
    monkeypatch.setattr(LocalPool, "submit", lambda *args: bundles.append(1) or submit(*args))
    monkeypatch.setattr("ranktool.replicates.replicator.WORTH_WORKERS", 0)
    for jobs in "12":
        cli(
            *command,
            tmp_path / "ranks.tsv",
            "--plot-format",
            "none",
            "-o",
            tmp_path / jobs,
            "--jobs",
            jobs,
        )
    assert bundles
    assert tables(tmp_path / "1") == tables(tmp_path / "2") != {}
