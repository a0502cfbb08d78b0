"""Agreement, significance and consensus for several ranked lists of the same things."""

from importlib import import_module
from typing import Any

from ranktool.errors import InputError, RanktoolError, RanktoolWarning
from ranktool.version import __version__

__all__ = ["InputError", "RanktoolError", "RanktoolWarning", "__version__"]

_HOMES = {
    "Rankings": "ranktool.rankings",
    "Result": "ranktool.result",
    "read_rankings": "ranktool.commands.function",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that `ranktool --help` loads no numerical library."""
    from ranktool.options.catalogue import COMMANDS

    if name not in _HOMES and name not in COMMANDS:
        raise AttributeError(f"module 'ranktool' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, f"ranktool.commands.{name}")), name)
