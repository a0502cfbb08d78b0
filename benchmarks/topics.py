"""`python -m benchmarks speed|validation [TOPIC...] [--write] [--jobs N]`

A topic is a module with a docstring (title, then method) and `measure()`, which yields tables.
A page that uses other people's data is rewritten only where `RANKTOOL_OUTSIDE_DATA` names them.
"""

import argparse
import os
import pkgutil
import platform
import resource
import signal
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path

from ranktool import RanktoolWarning, __version__

HERE = Path(__file__).parent
PAGES = {"speed": "benchmarks", "validation": "validation"}
MOST_SECONDS, MOST_BYTES = 3600, 16 << 30  # for one topic


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    model = models[0] if models else platform.machine()
    return f"{os.cpu_count()} cores of {model}, Python {platform.python_version()}"


def page(kind: str, topic: str) -> str | None:
    module = import_module(f"benchmarks.{kind}.{topic}")
    title, _, method = (module.__doc__ or topic).partition("\n")
    command = f"Written by `python -m benchmarks {kind} {topic} --write`"
    parts = [f"# {title.rstrip('.')}", method.strip()]
    for report in module.measure():
        parts.append(report.markdown())
        print(parts[-1], end="\n\n", flush=True)
    if hasattr(module, "outside_data") and not module.outside_data():
        print("Without RANKTOOL_OUTSIDE_DATA this page is incomplete, so it is not written.")
        return None
    return "\n\n".join(
        [*filter(None, parts), f"{command} for ranktool {__version__}, on {machine()}.\n"]
    )


def run_topic(kind: str, write: bool, topic: str) -> None:
    warnings.simplefilter("ignore", RanktoolWarning)
    signal.alarm(MOST_SECONDS)
    start, text = time.perf_counter(), page(kind, topic)
    if write and text:
        (HERE.parent / "docs" / PAGES[kind] / f"{topic}.md").write_text(text, encoding="utf-8")
    print(f"{kind} {topic} took {time.perf_counter() - start:.0f} s.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=PAGES)
    parser.add_argument("topics", nargs="*", help="default: all")
    parser.add_argument("--write", action="store_true", help="rewrite the pages under docs/")
    parser.add_argument(
        "--jobs", type=int, default=1, help="topics at once; timings are steadiest with 1"
    )
    arguments = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users do not compile on every start
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    known = [module.name for module in pkgutil.iter_modules([str(HERE / arguments.kind)])]
    run = partial(run_topic, arguments.kind, arguments.write)
    # A process for each topic, so that none is slowed, or lost, by what another did.
    with ProcessPoolExecutor(arguments.jobs, max_tasks_per_child=1) as pool:
        for outcome in [pool.submit(run, topic) for topic in arguments.topics or known]:
            outcome.result()
