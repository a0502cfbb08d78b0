"""Each list against the shortlist of the others."""

import numpy as np
import pytest
from scipy.stats import binom

import ranktool
from benchmarks.studies import expression_studies


def influence(tables, **options):
    return ranktool.signal(tables, influence=True, direction="up", jobs=1, **options)


def test_concordant_studies_all_replicate():
    result = influence(expression_studies(np.random.default_rng(0), 4))
    assert result.replication.sentence == "Every list replicates the others."
    table = result.tables["influence"]
    assert (table.confirmed > 0.85 * table.predicted).all()


def test_the_counts_are_those_of_the_shortlist_of_the_others():
    tables = expression_studies(np.random.default_rng(1), 4)
    own = tables.pop("study4").set_index("gene")
    others = ranktool.changepoint(tables, direction="up", ends="both", rule="fdr", permutations=19)
    row = influence(tables | {"study4": own}).tables["influence"].set_index("list").loc["study4"]
    rises, falls = (others.shortlist.items[rows] for rows in others.shortlist.ends)
    confirmed = (own.logFC[rises] > 0).sum() + (own.logFC[falls] < 0).sum()
    assert row.predicted == others.shortlist.size
    assert row.confirmed == pytest.approx(confirmed, abs=3)  # the two orders differ near the cut
    assert np.log(row.p_confirmed) == pytest.approx(
        binom.logsf(row.confirmed - 1, row.predicted, 0.5), rel=0.05
    )


@pytest.mark.parametrize("studies", [3, 5])
def test_a_reversed_study_is_named_and_no_other(studies):
    tables = expression_studies(np.random.default_rng(2), studies)
    tables["study2"]["logFC"] *= -1
    found = influence(tables).replication
    assert (found.reversed, found.summary["replication"]["not_replicating"]) == (["study2"], [])


def test_a_study_of_noise_does_not_replicate():
    rng = np.random.default_rng(3)
    tables = expression_studies(rng, 4) | {"noise": expression_studies(rng, 1, true=0)["study1"]}
    found = influence(tables).replication
    assert (found.reversed, found.summary["replication"]["not_replicating"]) == ([], ["noise"])


def test_without_signs_the_side_is_the_part_above_the_cut():
    keys = np.random.default_rng(4).normal(size=(1000, 4))
    keys[:30] -= 10
    keys[:10, 0] += 20
    lists = ranktool.read_rankings(keys, best="low", top=100, total=1000)
    table = ranktool.signal(lists, influence=True, jobs=1).tables["influence"].set_index("list")
    predicted, confirmed = table.loc[lists.lists[0], ["predicted", "confirmed"]]
    assert 30 <= predicted <= 35
    assert 20 <= confirmed <= 20 + predicted - 30
