"""Agreement, significance and consensus for several ranked lists of the same things."""

# ruff: noqa: F405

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
    "diff",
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

_OTHER_MODULES = {
    "Rankings": "ranktool.rankings",
    "Report": "ranktool.commands.report.finish",
    "Result": "ranktool.result",
    "rerun": "ranktool.cli.rerun",
}

if TYPE_CHECKING:
    from ranktool.cli.rerun import rerun
    from ranktool.commands.functions import *  # noqa: F403
    from ranktool.commands.report.finish import Report
    from ranktool.rankings import Rankings
    from ranktool.result import Result
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that `ranktool --help` loads no numerical library."""
        if name not in __all__:
            raise AttributeError(f"module 'ranktool' has no attribute {name!r}")
        return getattr(import_module(_OTHER_MODULES.get(name, "ranktool.commands.functions")), name)

    def __dir__() -> list[str]:
        return __all__
