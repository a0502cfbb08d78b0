"""`python -m benchmarks.fuzz table|numbers|preflib [libFuzzer options]`; needs atheris.

Any bytes must give a result or an `InputError`. The first byte chooses among the options.
"""

import contextlib
import io
import sys
import warnings

import atheris

with atheris.instrument_imports(include=["ranktool"]):
    from ranktool.errors import InputError
    from ranktool.options.reading import InputOptions
    from ranktool.read import Inputs

OPTIONS = [
    {"transpose": True},
    {"best": "abs"},
    {"missing": "below"},
    {"duplicates": "mean"},
    {"top": 2},
    {"header": False},
    {"layout": "lists"},
    {"ignore_case": True, "ignore_version": True, "ties": "last"},
]
PREFIXES = {
    "table": b"",
    "numbers": b"gene;x;y\na;1;2\nb;2;1\nc;3;",
    "preflib": b"# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n# ALTERNATIVE NAME 3: c\n",
}


def read(content: bytes) -> None:
    chosen = [each for bit, each in enumerate(OPTIONS) if content[:1] and content[0] >> bit & 1]
    options = InputOptions(max_lists=50, **{name: each[name] for each in chosen for name in each})
    sys.stdin = io.TextIOWrapper(io.BytesIO(PREFIXES[sys.argv[1]] + content[1:]))
    with contextlib.suppress(InputError):
        rankings = Inputs().rankings("-", options, absent="unknown")
        assert (rankings.first <= rankings.last).all()
        assert (rankings.last <= rankings.extent).all()


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup([sys.argv[0], "-max_total_time=600", "-max_len=200", *sys.argv[2:]], read)
    atheris.Fuzz()
