import json
import socket
import sys
import time

import pytest
from distributed import Client, LocalCluster

import ranktool
from benchmarks.cluster import loopback_cluster
from ranktool.replicates import Replicator
from ranktool.replicates.cluster import ClusterPool
from tests.cli import tasks
from tests.cli.cases import BOTTLES
from tests.cli.runs import WITH_WORKERS, computed
from tests.conftest import SAMPLES

GOLUB = SAMPLES / "golub_ranks.tsv"  # long enough for many batches


@pytest.mark.slow
def test_a_real_cluster(cli, tmp_path, monkeypatch):
    """One test, as a cluster is slow to start."""
    shared, share = [], ClusterPool.share
    monkeypatch.setattr(ClusterPool, "share", lambda *args: shared.append(1) or share(*args))
    with loopback_cluster(tmp_path) as cluster:
        cluster.add_workers(2)
        answers, result = [], ClusterPool.result

        def kill_a_worker_on_the_way(pool, future):
            answers.append(result(pool, future))
            if len(answers) == 2:
                cluster.workers[0].kill()
            return answers[-1]

        monkeypatch.setattr(ClusterPool, "result", kill_a_worker_on_the_way)
        with Client(cluster.address) as client:
            remote = ranktool.null(GOLUB, permutations=299, scheduler=client)
            deadline = time.monotonic() + 30
            while len(client.nthreads()) > 1 and time.monotonic() < deadline:
                time.sleep(0.05)  # until the scheduler has seen the loss
            assert (len(client.nthreads()), len(shared)) == (1, 1)  # the data were sent once
        assert len(answers) > 3
        assert remote.table.equals(ranktool.null(GOLUB, permutations=299, jobs=1).table)

        for name in WITH_WORKERS:
            answers[:] = [None] * 3
            remote = computed(cli, name, tmp_path / name, "--scheduler", cluster.address)
            assert remote == computed(cli, name, tmp_path / name, "--jobs", 1), name
            assert (len(answers) > 3) == bool(remote.outcomes), name

        older = tmp_path / "older" / "ranktool-0.0.1.dist-info"
        older.mkdir(parents=True)
        (older / "METADATA").write_text("Metadata-Version: 2.1\nName: ranktool\nVersion: 0.0.1\n")
        cluster.add_workers(1, PYTHONPATH=str(older.parent))
        done = cli("null", BOTTLES, "--scheduler", cluster.address)
        assert (done.returncode, "has ranktool 0.0.1" in done.stderr) == (1, True)


@pytest.fixture(scope="module")
def threads():
    """A cluster object whose one worker lives in this process."""
    dashboards = dict.fromkeys(["dashboard_address", "worker_dashboard_address"], "127.0.0.1:0")
    loopback = {"protocol": "tcp://", "host": "127.0.0.1", **dashboards}
    with LocalCluster(n_workers=1, processes=False, **loopback) as cluster:
        yield cluster


@pytest.mark.parametrize("number", range(len(tasks.ERRORS)))
def test_the_error_of_a_task_reaches_the_caller(threads, number):
    expected = pytest.raises(tasks.ERRORS[number][1], match="slow disk")
    with Replicator(scheduler=threads) as replicator, expected:
        list(replicator.run(tasks.fail, number, stream="failures", count=2, batch=1))


def test_a_cluster_object_is_accepted_and_stays_open(cli, threads, tmp_path):
    cli("null", BOTTLES, "--permutations", 19, "--out", tmp_path, "--plot-format", "none")
    manifest, before = tmp_path / "null.manifest.json", (tmp_path / "null.tsv").read_bytes()
    for _ in range(2):
        assert ranktool.rerun(manifest, scheduler=threads).ran
    assert (tmp_path / "null.tsv").read_bytes() == before
    assert json.loads(manifest.read_text())["options"]["scheduler"] is None


def test_a_closed_client_and_other_objects_are_explained(threads):
    with pytest.raises(ranktool.InputError, match="scheduler= must be an address"):
        ranktool.null(BOTTLES, scheduler=object())
    with Client(threads, set_as_default=False) as client:
        pass
    with pytest.raises(ranktool.RanktoolError, match="The Dask cluster failed"):
        ranktool.null(BOTTLES, scheduler=client)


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
