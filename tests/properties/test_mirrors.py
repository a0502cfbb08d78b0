"""Lists turned upside down give the answer upside down."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ranktool
from tests.properties.lists import (
    CONSENSUS,
    SEEDS,
    by_row,
    impute,
    noisy,
    null,
    read,
    unanimous,
    with_gaps,
)

ITEMS = 12
TABLES = st.builds(lambda seed, digits: noisy(seed, ITEMS).round(digits), SEEDS, st.integers(0, 3))


def both(analysis, scores, **options):
    return analysis(read(scores), **options), analysis(read(-scores), **options)


@settings(max_examples=4)
@given(TABLES)
def test_the_agreement_of_the_lists(scores):
    up, down = both(ranktool.compare, scores)
    pd.testing.assert_frame_equal(up.table, down.table)
    up, down = (result.tables["items"].set_index("item") for result in both(ranktool.sra, scores))
    np.testing.assert_allclose(up.spread - down.spread, 0, atol=1e-9)
    np.testing.assert_allclose(up.mean_rank + down.mean_rank, ITEMS + 1)
    # An item is in the top d of all the lists unless it is in the bottom n − d of any.
    in_all = ranktool.overlap(read(scores)).table.shared.to_numpy()
    in_any = ranktool.overlap(read(-scores), at_least=1).table.shared.to_numpy()
    np.testing.assert_allclose(in_all[:-1] + in_any[-2::-1], ITEMS)


@settings(max_examples=4)
@given(TABLES, st.booleans())
def test_the_consensus_of_methods_that_favour_neither_end(scores, has_gaps):
    for method in "mean", "median":
        up, down = both(CONSENSUS[method], scores)
        np.testing.assert_allclose(by_row(up, "score") + by_row(down, "score"), ITEMS + 1)
    for method in "footrule", "cemc":
        up, down = both(CONSENSUS[method], scores)
        assert up.summary["distance"] == pytest.approx(down.summary["distance"])
    up, down = both(ranktool.signal, with_gaps(scores) if has_gaps else scores)
    # The mirrored lists are swept in another order, from the other end, and the fit stops once a
    # sweep changes little. What is left of the difference must be small beside the error.
    assert (abs(by_row(up, "signal") + by_row(down, "signal")) < by_row(up, "se") / 10).all()
    np.testing.assert_allclose(by_row(up, "se"), by_row(down, "se"), rtol=0.02)


def test_the_imputed_signal_within_its_error():
    up, down = both(impute, with_gaps(noisy(0, ITEMS)))
    assert (np.abs(by_row(up, "signal") + by_row(down, "signal")) < by_row(up, "se")).all()


@settings(max_examples=6)
@given(TABLES, st.sampled_from(["wilcoxon", "sign", "nemenyi"]), st.booleans())
def test_the_pairs_that_differ(scores, test, has_gaps):
    scores = with_gaps(scores) if has_gaps else scores
    up, down = both(ranktool.contrast, scores, test=test, jobs=1)
    assert up.summary["p_value"] == pytest.approx(down.summary["p_value"], rel=1e-6, abs=0)
    p_up, p_down = (
        {frozenset([row.item_a, row.item_b]): row.p_adjusted for row in result.table.itertuples()}
        for result in (up, down)
    )
    assert p_up == pytest.approx(p_down)


OPPOSED = read(np.hstack([unanimous(ITEMS, 3), -unanimous(ITEMS, 3)]))


@pytest.mark.parametrize("name", sorted(CONSENSUS.keys() - {"cemc", "footrule"}))  # they never tie
def test_lists_beside_their_reverses_give_mirror_items_one_rank(name):
    ranks = by_row(CONSENSUS[name](OPPOSED), "rank")
    assert (ranks == ranks[::-1]).all()


def test_lists_beside_their_reverses_have_no_common_order():
    assert not null(OPPOSED).summary["significant_any"]
    assert ranktool.contrast(OPPOSED, independent=True, jobs=1).summary["p_value"] == 1
