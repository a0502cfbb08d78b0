"""Quick command lines for every command, made from the declared options."""

from pathlib import Path

from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import declared_options, names_in

SAMPLES = Path(__file__).parents[1] / "sample_data"
_STORED = Path(__file__).parents[1] / "tests" / "manifests" / "1" / "signal.manifest.json"

_OWN_INPUTS = {
    "impute": [SAMPLES / "smoking_trials.tsv", "--score-column", "rate", "--best", "high"],
    "rank": [SAMPLES / "golub_expression.tsv", "--outcome", SAMPLES / "golub_classes.tsv"],
    "simulate": ["--items", 500],
    "diff": [_STORED, _STORED],
}
_FEW = {"permutations": 39, "resamples": 39, "imputations": 4}
_NEEDED = {
    "--rule=threshold": ["--threshold=3"],
    "--exact": ["--method=rra"],
    "--top-cutoff": ["--method=rra"],
}
_FEWER_IN_A_SEARCH = {"steps": 50, "runs": 2, "resamples": 5}
SEARCHES = {"--method=ga", "--method=mcmc", "--method=cemc"}  # slow on all but short lists


def reads_any_lists(command: str) -> bool:
    return command not in _OWN_INPUTS


def quick_line(command: str, lists: list | None = None) -> list[str]:
    """With few replicates. The lists are the bottles unless others are given."""
    given = _OWN_INPUTS.get(command, lists or [SAMPLES / "bottles.csv"])
    return [command, *map(str, given), *_flags(command, _FEW)]


def variants(command: str) -> list[list[str]]:
    """No options, and then by itself each of the command's own switches and named choices."""
    flags = []
    for option in declared_options(COMMANDS[command].options):
        if option.panel == "Options" and option.kind is bool and option.name != "each":
            flags.append(option.flag)
        elif option.panel == "Options":
            flags += [f"{option.flag}={name}" for name in option.choices if name != option.default]
    short_search = _flags(command, _FEWER_IN_A_SEARCH)
    further = _NEEDED | dict.fromkeys(SEARCHES, short_search)
    return [[], *([flag, *further.get(flag, [])] for flag in flags)]


def _flags(command: str, values: dict[str, int]) -> list[str]:
    """For those of the options that the command takes."""
    takes = names_in(COMMANDS[command].options)
    return [f"--{name}={value}" for name, value in values.items() if name in takes]
