"""What the releases saved still runs, with the settings that it had. Those files never change."""

import json

import pytest

import ranktool
from ranktool.read.saved import manifest_record
from tests.cli.cases import ROOT

MANIFESTS = ROOT / "tests" / "manifests"
STORED = sorted(
    path
    for folder in (MANIFESTS, ROOT / "tests" / "saved")
    for path in folder.rglob("*.manifest.json")
)
# Their random draws, rules or words have changed since.
MAY_DIFFER = {"null", "changepoint", "bootstrap", "impute", "report"}
CORRECTED = {
    "manifests/0.3.0/tasters/signal": ("signal.tsv",),  # the degrees of freedom allow for the prior
    "manifests/0.3.0/twice/signal": ("signal.tsv", "signal_lists.tsv"),  # a file is read once
}


def case(manifest):
    return str(manifest.relative_to(ROOT / "tests")).removesuffix(".manifest.json")


def has_tables(manifest):
    return manifest.with_name(manifest.name.replace("manifest.json", "tsv")).exists()


@pytest.mark.parametrize("manifest", STORED, ids=case)
def test_a_stored_run_is_repeated_and_compared(cli, tmp_path, manifest):
    done = cli("rerun", manifest, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "was ignored" not in done.stderr
    found = ranktool.diff(manifest, tmp_path).summary
    assert found["inputs"] == {"added": [], "removed": [], "edited": []}
    assert found["options"] == {}
    assert found["command"] in MAY_DIFFER or case(manifest) in CORRECTED or not found["changed"]


@pytest.mark.parametrize(
    "manifest",
    [path for path in STORED if has_tables(path) and path.name.split(".")[0] not in MAY_DIFFER],
    ids=case,
)
def test_a_stored_run_gives_its_tables_again(manifest):
    found = ranktool.rerun(manifest, check=True)
    assert (found.altered, found.differing) == ((), CORRECTED.get(case(manifest), ()))


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("1/changepoint", {"rule": ["jump", "null"], "independent": True}),
        ("1/null", {"total": 0, "direction": "any", "exact_names": True}),
        ("1/sra", {"total": 3051}),
        ("0.3.0/copied/null", {"independent": True}),
        ("0.3.0/copied/signal", {"independent": None}),
        ("0.3.0/patchy/aggregate", {"method": "mean", "independent": None}),
        ("0.3.0/patchy/sra", {"missing": "drop"}),
        ("0.3.0/opposed/report", {"direction": "any", "independent": True}),
        ("0.3.0/twice/aggregate", {"independent": True}),
        ("0.3.0/sets/sra", {"missing": "drop"}),
        ("0.3.0/pairs/signal", {"order_effect": False, "independent": True}),
        ("0.3.0/tasters/signal", {"order_effect": True, "independent": False}),
    ],
)
def test_the_old_defaults_are_spelt_out(name, settings):
    record = manifest_record(str(MANIFESTS / f"{name}.manifest.json"))
    assert {option: record["options"].get(option) for option in settings} == settings
    assert not settings.keys() & record["automatic"]


def test_a_reading_that_is_spelt_out_is_no_changed_option(cli, tmp_path):
    folder = MANIFESTS / "0.3.0"
    cli(
        "aggregate",
        folder / "inputs" / "errors.csv",
        "--best",
        "high",
        "--best",
        "error=low",
        "--out",
        tmp_path,
    )
    changed = ranktool.diff(folder / "errors", tmp_path).summary["options"]
    assert "best" in changed and "layout" not in changed


def test_an_old_manifest_still_finds_its_input_by_the_absolute_path(cli, tmp_path):
    record = json.loads((MANIFESTS / "1" / "inspect.manifest.json").read_text())
    record["inputs"][0]["absolute"] = str(ROOT / "sample_data" / "bottles.csv")
    record["inputs"][0]["path"] = record["arguments"][0] = "bottles.csv"
    (tmp_path / "inspect.manifest.json").write_text(json.dumps(record))
    assert cli("rerun", tmp_path / "inspect.manifest.json").returncode == 0
