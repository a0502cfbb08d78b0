"""On tiny and degenerate lists, a result holds no NaN that it did not mean."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ranktool
from ranktool.rankings import Rankings

QUICK = {"permutations": 19, "jobs": 1}


@st.composite
def odd_rankings(draw):
    """Some lists may be all ties, name nothing, or have nothing in common."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.integers(2, 6)), draw(st.sampled_from([2, 3, 5]))
    keys = rng.integers(draw(st.sampled_from([2, 100])), size=shape).astype(float)
    keys[1:][rng.random(shape)[1:] < draw(st.sampled_from([0, 0, 0.6]))] = np.nan
    below = (rng.random(shape) < draw(st.sampled_from([0, 0.7]))) & ~np.isnan(keys)
    return Rankings.from_keys(keys, below=below, total=shape[0] + draw(st.sampled_from([0, 30])))


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("sra", {}),
        ("null", QUICK),
        ("changepoint", QUICK | {"resamples": 20, "threshold": 1, "fills": 2}),
        ("overlap", {"map": True}),
        ("compare", {}),
    ],
)
@given(data=odd_rankings(), epsilon=st.sampled_from([0, 0, 0.6]))
def test_no_breakdown(command, options, data, epsilon):
    curve = {} if command in ("overlap", "compare") else {"epsilon": epsilon}
    try:
        result = getattr(ranktool, command)(data, **options, **curve)
    except ranktool.InputError:
        return
    result.checked_side_tables()
    assert "nan" not in result.finding.split()
