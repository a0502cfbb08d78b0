"""A clinical table as it is: the outcome in a column, words for predictors, a time with an event."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import ranktool
from benchmarks.simulated import survival_table

SURVIVAL = {"outcome_column": "months", "event_column": "status"}


@pytest.fixture
def patients():
    return survival_table()


def scores(data, **options):
    return ranktool.rank(data, **options).tables["scores"].set_index("item").iloc[:, 0]


def test_cox_is_the_score_test_of_rs_survival_with_tied_times():
    x = np.array([3, 1, 4, 1, 5, 9, 2, 6, 5, 3])
    months, status = [1, 1, 1, 2, 2, 3, 4, 4, 5, 0], [1, 1, 0, 1, 1, 0, 1, 0, 1, 0]
    table = pd.DataFrame({"x": x, "odd": x % 2, "months": months, "status": status})
    by_coxph = np.array([3.66834780079, 1.07656259509])  # its `score`, with Efron's ties
    np.testing.assert_allclose(scores(table, **SURVIVAL), -np.log10(chi2.sf(by_coxph, 1)))


@pytest.mark.parametrize(
    "spelling", [{"Dead": 1, "Alive": 0}, {"Dead": 2, "Alive": 1}, {"Dead": "yes", "Alive": "no"}]
)
def test_the_event_is_found_however_it_is_written(patients, spelling):
    respelt = patients.assign(status=patients.status.map(spelling))
    pd.testing.assert_series_equal(scores(respelt, **SURVIVAL), scores(patients, **SURVIVAL))


def test_an_unclear_event_is_asked_for(patients):
    respelt = patients.assign(status=patients.status.map({"Dead": "A", "Alive": "B"}))
    with pytest.raises(ranktool.InputError, match="positive="):
        scores(respelt, **SURVIVAL)
    assert scores(respelt, positive="A", **SURVIVAL).equals(scores(patients, **SURVIVAL))


def test_other_rankers_do_not_take_censored_times(patients):
    with pytest.raises(ranktool.InputError, match="censored"):
        scores(patients, ranker="correlation", **SURVIVAL)


def test_an_outcome_in_the_table_equals_one_beside_it(patients):
    data = patients.drop(columns="months").rename(index="p{}".format)
    beside = scores(data.drop(columns="status"), outcome=data.status)
    pd.testing.assert_series_equal(scores(data, outcome_column="status"), beside)
    assert beside.index.tolist()[-4:] == ["smoker", "stage=I", "stage=II", "stage=III"]


@pytest.mark.parametrize("first", [None, "patient_id"])
def test_a_survival_table_goes_to_a_report_in_one_command(cli, tmp_path, patients, first):
    patients.to_csv(path := tmp_path / "patients.csv", index=bool(first), index_label=first)
    arguments = "--outcome-column", "months", "--event-column", "status", "--permutations", 39
    done = cli("report", path, *arguments, "--plot-format", "none", "--out", tmp_path)
    assert "8 predictors" in done.stderr
    shortlist = pd.read_csv(tmp_path / "report_shortlist.tsv", sep="\t")
    assert set(shortlist.item[:2]) == {"marker", "smoker"}
