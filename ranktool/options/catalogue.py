"""The commands, each with the class that declares its options."""

from importlib import import_module
from pathlib import Path

from ranktool.options.running import SeedOptions

_PACKAGE = Path(__file__).parents[1]
COMMANDS = tuple(
    path.stem
    for path in sorted(_PACKAGE.glob("commands/[a-z]*.py"))
    if (_PACKAGE / "options" / path.name).exists()
)


def options_of(command: str) -> type[SeedOptions]:
    """`SraOptions` for `sra`, and so on."""
    module = import_module(f"ranktool.options.{command}")
    found: type[SeedOptions] = getattr(module, f"{command.capitalize()}Options")
    return found
