"""The commands, each with the class that declares its options."""

from importlib import import_module

from ranktool.options.running import SeedOptions

# In the order of --help.
COMMANDS = (
    *("sra", "null", "changepoint", "overlap", "compare"),
    *("signal", "bootstrap", "impute", "aggregate"),
    *("rank", "simulate", "inspect"),
)


def options_of(command: str) -> type[SeedOptions]:
    """`SraOptions` for `sra`, and so on."""
    module = import_module(f"ranktool.options.{command}")
    found: type[SeedOptions] = getattr(module, f"{command.capitalize()}Options")
    return found
