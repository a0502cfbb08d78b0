"""The scoreboard gives no credit for ties, and keeps its page when it has no data."""

import itertools

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score

from benchmarks import known, topics
from benchmarks.validation import scoreboard
from ranktool import Rankings


def test_average_precision_is_the_mean_over_the_orders_of_ties():
    table = pd.DataFrame({"item": list("abcdefg"), "rank": [1, 2, 2, 2, 5, 6, 6]})
    task = known.Task(None, pd.Series(1, list("acdg")), is_order=False)
    orders = itertools.product(["a"], itertools.permutations("bcd"), ["e"], ["fg", "gf"])
    precisions = [
        average_precision_score([item in "acdg" for part in order for item in part], -np.arange(7))
        for order in orders
    ]
    assert task.score(table) == pytest.approx(np.mean(precisions))


def test_a_complete_tie_is_called_one():
    opposed = Rankings.from_keys(np.array([[1.0, 3], [2, 2], [3, 1]]))
    task = known.Task(opposed, pd.Series([1, 2, 3], opposed.items), is_order=True)
    assert scoreboard.cell(*scoreboard.mean_score("mc1", [task]), tasks=1, best=1) == "all tie"
    assert scoreboard.cell(0.25, ties=2, tasks=3, best=1) == "0.250 (all tie in 2 of 3)"


def test_without_the_outside_data_there_is_no_page_to_write(monkeypatch):
    monkeypatch.delenv("RANKTOOL_OUTSIDE_DATA", raising=False)
    assert topics.page("validation", "scoreboard") is None
