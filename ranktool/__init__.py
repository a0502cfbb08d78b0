"""Agreement, significance and consensus for several ranked lists of the same things."""

from importlib import import_module
from typing import TYPE_CHECKING

from ranktool.errors import InputError, RanktoolError, RanktoolWarning
from ranktool.version import __version__

if TYPE_CHECKING:
    from ranktool.cli.rerun import rerun
    from ranktool.commands.aggregate import aggregate
    from ranktool.commands.bootstrap import bootstrap
    from ranktool.commands.changepoint import changepoint
    from ranktool.commands.compare import compare
    from ranktool.commands.function import read_rankings
    from ranktool.commands.impute import impute
    from ranktool.commands.inspect import inspect
    from ranktool.commands.null import null
    from ranktool.commands.overlap import overlap
    from ranktool.commands.rank import rank
    from ranktool.commands.signal import signal
    from ranktool.commands.simulate import simulate
    from ranktool.commands.sra import sra
    from ranktool.rankings import Rankings
    from ranktool.result import Result

__all__ = [
    "InputError",
    "Rankings",
    "RanktoolError",
    "RanktoolWarning",
    "Result",
    "__version__",
    "aggregate",
    "bootstrap",
    "changepoint",
    "compare",
    "impute",
    "inspect",
    "null",
    "overlap",
    "rank",
    "read_rankings",
    "rerun",
    "signal",
    "simulate",
    "sra",
]

_HOMES = {
    "Rankings": "ranktool.rankings",
    "rerun": "ranktool.cli.rerun",
    "Result": "ranktool.result",
    "read_rankings": "ranktool.commands.function",
}


def __getattr__(name: str) -> object:
    """Import on first use, so that `ranktool --help` loads no numerical library."""
    if name not in __all__:
        raise AttributeError(f"module 'ranktool' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, f"ranktool.commands.{name}")), name)


def __dir__() -> list[str]:
    return __all__
