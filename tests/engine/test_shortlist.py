"""The shortlist's p-values, against enumeration, and its cut."""

from itertools import product

import numpy as np
import pytest
from scipy.integrate import quad

from benchmarks.simulated import random_rankings
from ranktool import Rankings
from ranktool.engine.shortlist.cut import Evidence
from ranktool.engine.shortlist.logit_sums import LogitSums, mean_logits
from ranktool.engine.shortlist.p_values import p_values


def test_a_cell_has_the_mean_logit_of_its_shares():
    expected = quad(lambda u: np.log((1 - u) / u), 2 / 20, 7 / 20)[0] / (5 / 20)
    assert mean_logits(np.array([3, 0]), np.array([7, 0]), np.array(20)) == pytest.approx(
        [expected, 0]
    )


@pytest.mark.parametrize("kind", ["full", "cut", "tied", "gaps"])
def test_the_tails_are_those_of_every_way_to_draw_a_place_from_each_list(kind):
    data = random_rankings(np.random.default_rng(0), 12, 3, kind)
    logits = LogitSums(data, np.zeros(len(data.items), bool))
    sums = logits.centred.sum(axis=1)
    upper, lower = logits.tails(sums[:, None])
    for row, own in enumerate(sums):
        places = [
            logits.centred[data.assessed[:, j], j] for j in np.flatnonzero(data.assessed[row])
        ]
        every = np.array([sum(drawn) for drawn in product(*places)])
        assert (upper[row, 0], lower[row, 0]) == pytest.approx(
            ((every >= own - 1e-6).mean(), (every <= own + 1e-6).mean())
        )


def test_items_that_no_list_names_take_part_in_the_shuffle():
    sets = Rankings.from_keys(np.ones((10, 3)), total=1000)
    logits = LogitSums(sets, np.zeros(10, bool))
    assert logits.tails(logits.centred.sum(axis=1, keepdims=True))[0] == pytest.approx(
        0.01**3, rel=1e-6
    )


@pytest.mark.parametrize(("items", "lists"), [(3000, 3), (1000, 40), (300, 2000)])
def test_random_lists_have_no_excess_of_small_p_values(items, lists):
    rng = np.random.default_rng(0)
    p = p_values(Rankings.from_keys(rng.normal(size=(items, lists))), rng)
    assert 0.05 < (p <= 0.1).mean() < 0.1 + 2 * np.sqrt(0.09 / p.size)


def test_the_first_n_items_take_the_rate_of_the_n_smallest_p_values():
    p = np.array([[0.02, 0.001, 0.9, 0.03, 0.5]])
    assert Evidence(np.array([5.0, 4, 3, 2, 1]), p, 5).q_values()[0] == pytest.approx(
        [0.005, 0.05, 0.05, 0.625, 0.9]
    )
    assert Evidence(np.array([5.0, 4, 3, 3, 1]), p, 5).q_values()[0, 2] == pytest.approx(0.625)
