"""Workers on this machine change no result, even if they die."""

import os

import pytest

import ranktool
from ranktool.replicates import Replicator
from ranktool.replicates.local import LocalPool, Workers
from tests.cli import tasks
from tests.cli.cases import BOTTLES, RESAMPLING
from tests.cli.runs import WITH_WORKERS, computed

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lasting_workers():
    """They serve many tests, and so pay for their imports once."""
    workers = Workers(2, "")
    workers.kill = lambda: None
    yield workers
    Workers.kill(workers)


@pytest.fixture(scope="module")
def dead_workers():
    workers = Workers(1, "")
    assert workers.executor.submit(os._exit, 1).exception()
    workers.count, workers.kill = 3, lambda: None
    yield workers
    Workers.kill(workers)


@pytest.fixture
def doomed(dead_workers, lasting_workers, monkeypatch):
    """The next pool finds that a worker has died, and then gets two that live."""
    supply = [lasting_workers, dead_workers]
    monkeypatch.setattr("ranktool.replicates.local.Workers", lambda *_: supply.pop())


@pytest.mark.parametrize("name", WITH_WORKERS)
def test_the_same_bytes_whatever_the_jobs(cli, monkeypatch, tmp_path, doomed, name):
    alone = computed(cli, name, tmp_path / "one", "--jobs", 1)
    if name in RESAMPLING:
        reseeded = computed(cli, name, tmp_path / "other", "--jobs", 1, "--seed", 1)
        assert reseeded.outcomes != alone.outcomes

    pool = LocalPool(3)
    pool.share(b"", 3)
    monkeypatch.setattr(pool, "close", lambda: None)  # a command may use several replicators
    monkeypatch.setattr(Replicator, "of", lambda *_: Replicator(_pool=pool))
    shared_out = computed(cli, name, tmp_path / "three", "--jobs", 3)
    LocalPool.close(pool)
    assert shared_out == alone
    assert ("A worker process died" in shared_out.said) == bool(alone.outcomes)


def test_workers_take_over_a_long_run_and_report_a_loss_once(cli, monkeypatch, doomed):
    monkeypatch.setattr("ranktool.replicates.replicator.WORTH_WORKERS", 0)
    arguments = ["signal", BOTTLES, "--method", "ga", "--steps", 100, "--runs", 6, "--quiet"]
    done = cli(*arguments, "--jobs", 3)
    assert (done.returncode, done.stdout) == (0, cli(*arguments, "--jobs", 1).stdout)
    assert done.stderr.count("Warning: A worker process died") == 1


@pytest.mark.parametrize("number", range(len(tasks.ERRORS)))
def test_the_error_of_a_task_reaches_the_caller(monkeypatch, lasting_workers, number):
    monkeypatch.setattr("ranktool.replicates.local.Workers", lambda *_: lasting_workers)
    expected = pytest.raises(tasks.ERRORS[number][1], match="slow disk")
    with Replicator(_pool=LocalPool(2)) as replicator, expected:
        list(replicator.run(tasks.fail, number, stream="failures", count=2, batch=1))


def test_the_batch_of_a_worker_that_dies_is_run_again(tmp_path):
    with Replicator(_pool=LocalPool(2)) as replicator, pytest.warns(match="A worker process died"):
        done = replicator.run(tasks.die_once, tmp_path / "died", stream="lives", count=9, batch=1)
        assert list(done) == list(range(9))


def test_a_worker_gets_the_data_once_and_no_file_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with Replicator(_pool=LocalPool(2)) as replicator:
        seen = list(replicator.run(tasks.count_uses, [], stream="uses", count=40, batch=1))
        assert len(list(tmp_path.glob("ranktool-*/*"))) == 1
    assert len(set(seen)) == 40  # with fresh data, a worker would count from 1 again
    assert not list(tmp_path.iterdir())


def test_the_loss_of_every_worker_is_an_error():
    expected = pytest.raises(ranktool.RanktoolError, match=r"Every worker process died.* jobs=1")
    with Replicator(_pool=LocalPool(2)) as replicator, expected:
        list(replicator.run(tasks.die, os.getpid(), stream="deaths", count=9, batch=1))
