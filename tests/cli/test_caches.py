"""A cache saves time, and a run needs none."""

import os
import runpy

from ranktool.engine.compiled import compiled
from tests.cli.conftest import process


def test_a_kernel_is_compiled_once(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.core.config.CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "kernels.py").write_text("def add(x):\n    return x + 1\n")
    for hits in 0, 1:  # as two processes would find it
        kernel = compiled(runpy.run_path(str(tmp_path / "kernels.py"), run_name="builtins")["add"])
        assert (kernel(1), len(kernel.stats.cache_hits)) == (2, hits)


def test_kernels_work_where_nothing_can_be_cached():
    assert compiled(eval("lambda x: x + 1"))(1) == 2  # no file, so no place for a cache


def test_an_emptied_font_cache(tmp_path):
    from matplotlib.font_manager import FontManager

    (tmp_path / f"fontlist-v{FontManager.__version__}.json").touch()
    environment = os.environ | {"MPLCONFIGDIR": str(tmp_path)}
    done = process("simulate", "--quiet", "--out", tmp_path / "out", env=environment)
    assert (done.returncode, done.stderr) == (0, "")
