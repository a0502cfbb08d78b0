"""Agreement, significance and consensus for several ranked lists of the same things."""

# Written by `make generate` from the list of commands.

from importlib import import_module
from typing import TYPE_CHECKING

from ranktool.errors import InputError, RanktoolError, RanktoolWarning
from ranktool.version import __version__

__all__ = [
    "InputError",
    "Rankings",
    "RanktoolError",
    "RanktoolWarning",
    "Report",
    "Result",
    "__version__",
    "aggregate",
    "bootstrap",
    "changepoint",
    "compare",
    "contrast",
    "groups",
    "impute",
    "inspect",
    "null",
    "overlap",
    "rank",
    "read_rankings",
    "report",
    "rerun",
    "signal",
    "simulate",
    "sra",
]

_HOMES = {
    "rerun": "ranktool.cli.rerun",
    "aggregate": "ranktool.commands.aggregate.function",
    "bootstrap": "ranktool.commands.bootstrap.function",
    "changepoint": "ranktool.commands.changepoint.function",
    "compare": "ranktool.commands.compare.function",
    "contrast": "ranktool.commands.contrast.function",
    "groups": "ranktool.commands.groups.function",
    "impute": "ranktool.commands.impute.function",
    "inspect": "ranktool.commands.inspect.function",
    "null": "ranktool.commands.null.function",
    "overlap": "ranktool.commands.overlap.function",
    "rank": "ranktool.commands.rank.function",
    "read_rankings": "ranktool.commands.read_rankings",
    "report": "ranktool.commands.report.function",
    "Report": "ranktool.commands.report.result",
    "signal": "ranktool.commands.signal.function",
    "simulate": "ranktool.commands.simulate.function",
    "sra": "ranktool.commands.sra.function",
    "Rankings": "ranktool.rankings",
    "Result": "ranktool.result",
}

if TYPE_CHECKING:
    from ranktool.cli.rerun import rerun
    from ranktool.commands.aggregate.function import aggregate
    from ranktool.commands.bootstrap.function import bootstrap
    from ranktool.commands.changepoint.function import changepoint
    from ranktool.commands.compare.function import compare
    from ranktool.commands.contrast.function import contrast
    from ranktool.commands.groups.function import groups
    from ranktool.commands.impute.function import impute
    from ranktool.commands.inspect.function import inspect
    from ranktool.commands.null.function import null
    from ranktool.commands.overlap.function import overlap
    from ranktool.commands.rank.function import rank
    from ranktool.commands.read_rankings import read_rankings
    from ranktool.commands.report.function import report
    from ranktool.commands.report.result import Report
    from ranktool.commands.signal.function import signal
    from ranktool.commands.simulate.function import simulate
    from ranktool.commands.sra.function import sra
    from ranktool.rankings import Rankings
    from ranktool.result import Result
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that `ranktool --help` loads no numerical library."""
        if name not in _HOMES:
            raise AttributeError(f"module 'ranktool' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
