"""The engine names no flag, and no message names one to a caller in Python."""

import ast
import re

import pytest

import ranktool
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import declared_options
from tests.conftest import ROOT, SAMPLES

PACKAGE = ROOT / "ranktool"
FLAGS = {
    option.flag for command in COMMANDS.values() for option in declared_options(command.options)
}


def strings_with_flags(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant)]
    return [
        text
        for text in texts
        if isinstance(text, str) and FLAGS.intersection(re.findall(r"--[a-z-]+", text))
    ]


@pytest.mark.parametrize("layer", ["engine", "read", "replicates", "commands"])
def test_no_string_names_a_flag(layer):
    """Only the help does, which is declared with the options."""
    paths = [path for path in (PACKAGE / layer).rglob("*.py") if path.name != "options.py"]
    assert len(paths) > 5
    assert {path: found for path in paths if (found := strings_with_flags(path))} == {}


def test_the_same_refusal_names_a_flag_or_a_keyword(cli):
    lists = SAMPLES / "golub_top20.tsv"
    with pytest.raises(ranktool.InputError, match="total=") as refusal:
        ranktool.aggregate(lists, method="rra", independent=True)
    assert "--" not in str(refusal.value)
    assert "--total" in cli("aggregate", lists, "--method", "rra", "--independent").stderr
