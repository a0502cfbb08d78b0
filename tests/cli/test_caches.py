"""A cache can save time, but it can neither stop a run nor change its result."""

import os
import runpy
import shutil

import pytest

from ranktool.engine.compiled import before_compiling, compiled
from tests.cli.cases import BOTTLES
from tests.cli.conftest import process


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Gives a kernel as a new process would find it. The kernel adds `step` to a number."""
    monkeypatch.setattr("numba.core.config.CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "cache").mkdir()
    monkeypatch.syspath_prepend(tmp_path)

    def kernel(step=1):
        source, text = tmp_path / "kernels.py", f"def add(x):\n    return x + {step}\n"
        if not source.exists() or source.read_text() != text:
            source.write_text(text)
        return compiled(runpy.run_path(str(source), run_name="builtins")["add"])

    return kernel


def call(kernel):
    """Its value at 1, and whether it had to be compiled."""
    compilations = []
    with before_compiling(lambda: compilations.append(1)):
        return kernel(1), bool(compilations)


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda code: code[:-99], lambda code: code[:999] + bytes(99) + code[1098:]],
)
def test_a_damaged_cache_is_made_again(load, tmp_path, damage):
    assert (call(load()), call(load())) == ((2, True), (2, False))
    for path in (tmp_path / "cache").rglob("*.nb?"):
        path.write_bytes(damage(path.read_bytes()))
    assert (call(load()), call(load())) == ((2, True), (2, False))


def test_a_cache_that_turns_unwritable_after_the_import(load, tmp_path):
    kernel = load()
    shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").write_text("a file, which stops even root")
    assert call(kernel) == (2, True)


def test_the_code_of_an_earlier_source_is_never_run(load, monkeypatch):
    assert call(load(step=1)) == (2, True)
    with monkeypatch.context() as full_disk:
        full_disk.setattr("pathlib.Path.write_bytes", lambda *_: os.write(-1, b""))
        assert call(load(step=10)) == (11, True)
    assert call(load(step=10)) == (11, True)


def test_kernels_work_where_nothing_can_be_cached():
    assert call(compiled(eval("lambda x: x + 1"))) == (2, True)  # no file, so no place for a cache


def test_compiling_is_announced_unless_quiet(cli, load, monkeypatch):
    from ranktool.commands.inspect.run import run

    for step, options, times in (1, [], 1), (1, [], 0), (10, ["--quiet"], 0):
        kernel = load(step)
        monkeypatch.setattr(
            "ranktool.commands.inspect.run.run", lambda *given, k=kernel: k(1) and run(*given)
        )
        assert cli("inspect", BOTTLES, *options).stderr.count("Compiling") == times


def test_an_emptied_font_cache(tmp_path):
    from matplotlib.font_manager import FontManager

    (tmp_path / f"fontlist-v{FontManager.__version__}.json").touch()
    environment = os.environ | {"MPLCONFIGDIR": str(tmp_path)}
    done = process("simulate", "--quiet", "--out", tmp_path / "out", env=environment)
    assert (done.returncode, done.stderr) == (0, "")
