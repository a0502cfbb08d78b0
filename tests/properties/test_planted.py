"""A planted answer is found in short and long lists. The validation goes on to 20,000 items."""

import pytest

from benchmarks.validation import planted

# The rest have property tests of their own, or are too slow for lists this long.
LEFT_OUT = {"bootstrap", "changepoint", "groups", "aggregate cemc"}


@pytest.mark.parametrize(("items", "is_rounded"), [(200, False), (2000, True)])
@pytest.mark.parametrize("name", [name for name in planted.CHECKS if name not in LEFT_OUT])
def test_the_planted_answer_is_found(name, items, is_rounded):
    assert planted.CHECKS[name](planted.study(items, is_rounded)) >= planted.FOUND
