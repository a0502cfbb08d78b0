import socket
import sys

import pandas as pd
from distributed import Client

import ranktool
from benchmarks.cluster import loopback_cluster
from ranktool.replicates.cluster import ClusterPool
from tests.cli.cases import BOTTLES, CASES, RESAMPLING


def test_a_real_cluster(cli, tmp_path, monkeypatch):
    """One test, as a cluster is slow to start."""
    shared, share = [], ClusterPool.share
    monkeypatch.setattr(ClusterPool, "share", lambda *args: shared.append(1) or share(*args))
    with loopback_cluster(tmp_path) as cluster:
        cluster.add_workers(2)
        for command in RESAMPLING:
            shared.clear()
            remote = cli(command, *CASES[command][0], "--scheduler", cluster.address)
            assert remote.stdout == cli(command, *CASES[command][0], "--jobs", 1).stdout != ""
            assert len(shared) == (
                2 if command == "changepoint" else 1
            )  # once for each kind of replicate

        answers, result = [], ClusterPool.result

        def kill_a_worker_on_the_way(pool, future):
            answers.append(result(pool, future))
            if len(answers) == 2:
                cluster.workers[0].kill()
            return answers[-1]

        monkeypatch.setattr(ClusterPool, "result", kill_a_worker_on_the_way)
        with Client(cluster.address) as client:
            remote = ranktool.bootstrap(BOTTLES, resamples=2000, scheduler=client)
            assert len(client.nthreads()) == 1
        local = ranktool.bootstrap(BOTTLES, resamples=2000, jobs=1)
        pd.testing.assert_frame_equal(remote.table, local.table, check_exact=True)

        older = tmp_path / "older" / "ranktool-0.0.1.dist-info"
        older.mkdir(parents=True)
        (older / "METADATA").write_text("Metadata-Version: 2.1\nName: ranktool\nVersion: 0.0.1\n")
        cluster.add_workers(1, PYTHONPATH=str(older.parent))
        done = cli("null", BOTTLES, "--scheduler", cluster.address)
        assert (done.returncode, "has ranktool 0.0.1" in done.stderr) == (1, True)


def test_an_unreachable_scheduler(cli, monkeypatch):
    monkeypatch.setattr("ranktool.replicates.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        done = cli("null", BOTTLES, "--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert (done.returncode, "No Dask scheduler answers" in done.stderr) == (2, True)


def test_a_missing_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = cli("null", BOTTLES, "--scheduler", "tcp://127.0.0.1:1")
    assert (done.returncode, "[cluster]" in done.stderr) == (2, True)
