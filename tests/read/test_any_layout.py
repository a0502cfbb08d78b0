"""Random lists, written in any layout and format, come back, at once or at the second attempt."""

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.tables import outcome


@settings(max_examples=60)
@given(st.integers(0, 10**9))
def test_the_same_lists_or_advice_that_gives_them(tmp_path, seed):
    result, said = outcome(seed, tmp_path)
    assert result in ("read rightly", "right with a Try: line", "right with its recipe"), said
