"""`python -m benchmarks speed|validation [TOPIC...] [--write]`

A topic is a module with a docstring (title, then method) and `measure()`, which yields tables.
"""

import argparse
import os
import pkgutil
import platform
import resource
import signal
import warnings
from importlib import import_module
from pathlib import Path

from ranktool import RanktoolWarning

PAGES = {"speed": "benchmarks", "validation": "validation"}
MOST_SECONDS, MOST_BYTES = 3600, 16 << 30  # for one topic


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    model = models[0] if models else platform.machine()
    return f"{os.cpu_count()} cores of {model}, Python {platform.python_version()}"


def page(kind: str, topic: str) -> str:
    module = import_module(f"benchmarks.{kind}.{topic}")
    title, _, method = (module.__doc__ or topic).partition("\n")
    command = f"Written by `python -m benchmarks {kind} {topic} --write`"
    parts = [f"# {title.rstrip('.')}", method.strip()]
    for report in module.measure():
        parts.append(report.markdown())
        print(parts[-1], end="\n\n", flush=True)
    return "\n\n".join([*filter(None, parts), f"{command} on {machine()}.\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=PAGES)
    parser.add_argument("topics", nargs="*", help="default: all")
    parser.add_argument("--write", action="store_true", help="rewrite the pages under docs/")
    arguments = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users do not compile on every start
    warnings.simplefilter("ignore", RanktoolWarning)
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    here = Path(__file__).parent
    known = [each.name for each in pkgutil.iter_modules([str(here / arguments.kind)])]
    for topic in arguments.topics or known:
        signal.alarm(MOST_SECONDS)
        text = page(arguments.kind, topic)
        if arguments.write:
            path = here.parent / "docs" / PAGES[arguments.kind] / f"{topic}.md"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
