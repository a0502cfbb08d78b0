"""The functions, as a user's editor, type checker and notebook see them."""

import doctest
import inspect
import warnings
from typing import get_args

import jedi
import numpy as np
import pytest

import ranktool
from ranktool.commands.aggregate.methods import METHODS, MethodName
from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.changepoint.options import RULES, SHORTLIST, RuleName
from ranktool.messages.spelling import as_called, as_typed, for_the_shell
from scripts.generate import REFERENCE
from scripts.reference import command_reference
from tests.conftest import ROOT, SAMPLES

FUNCTIONS = [*COMMANDS, "read_rankings"]


def test_the_reference_follows_the_declarations():
    assert REFERENCE.read_text(encoding="utf-8") == command_reference(), "run make generate"


def test_each_name_that_an_option_takes_has_its_code():
    assert get_args(MethodName) == tuple(METHODS)
    assert get_args(RuleName) == (SHORTLIST, *RULES)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_in_each_docstring_works(name):
    [test] = doctest.DocTestFinder().find(getattr(ranktool, name), globs={})
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 1) == (0, True)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_names_every_keyword_and_no_flag(name):
    function = getattr(ranktool, name)
    words = set(function.__doc__.replace(",", " ").split())
    assert inspect.signature(function).parameters.keys() <= words
    assert not [word for word in words if word.startswith("--") and word.strip("-")]


def test_an_editor_sees_each_signature_and_docstring():
    for name in [*FUNCTIONS, "rerun"]:
        script = jedi.Script(
            f"import ranktool\nranktool.{name}(",
            project=jedi.Project(ROOT),
            environment=jedi.InterpreterEnvironment(),
        )
        [seen], function = script.get_signatures(), getattr(ranktool, name)
        assert sorted(one.name for one in seen.params) == sorted(
            inspect.signature(function).parameters
        )
        assert seen.docstring(raw=True)
        assert inspect.getdoc(function).startswith(seen.docstring(raw=True))


def test_the_typed_script_calls_every_function():
    script = (ROOT / "tests" / "typing" / "user_script.py").read_text()
    assert [name for name in FUNCTIONS if f"ranktool.{name}(" not in script] == []


def test_options_are_spelt_for_the_caller():
    def spellings():
        return (
            as_typed("score_column"),
            as_typed(best="low", header=False, rule=["jump", "a b"]),
            as_called("aggregate", method="rra"),
        )

    assert spellings() == (
        "score_column=",
        'best="low", header=False, rule=["jump", "a b"]',
        'ranktool.aggregate(…, method="rra")',
    )
    with for_the_shell():
        assert spellings() == (
            "--score-column",
            "--best low --no-header --rule jump --rule 'a b'",
            "'ranktool aggregate --method rra'",
        )


def test_a_warning_points_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ranktool.sra(SAMPLES / "golub_top20.tsv", total=3051, decimal="point")
    assert {warning.filename for warning in caught} == {__file__}


def test_a_notebook_shows_the_finding_and_the_first_rows_as_text():
    names = ["<b>x</b>", *"abcdefghijk"]
    shown = ranktool.aggregate({"one": names, "two": names})._repr_html_()
    assert "<b>" not in shown
    assert shown.count("&lt;b&gt;x&lt;/b&gt;") == 2  # in the finding, and in the table
    assert "10 of 12 rows" in shown


@pytest.mark.parametrize("place", ["table", "summary", "side table"])
def test_a_nan_that_was_not_meant_stops_the_run(cli, monkeypatch, tmp_path, place):
    def values(where):
        return {"value": np.array([1.0, np.nan if place == where else 2.0])}

    class Broken(ranktool.Result):
        def side_tables(self):
            return {"items": values("side table")}

    arguments = ["sra", SAMPLES / "bottles.csv", "--out", tmp_path, "--plot-format", "none"]
    cli(*arguments)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = Broken(columns=values("table"), summary=values("summary"), finding="A winner.")
    monkeypatch.setattr("ranktool.commands.sra.run.run", lambda *arguments: result)
    done = cli(*arguments)
    assert (done.returncode, "broke down" in done.stderr) == (1, True)
    assert "winner" not in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
