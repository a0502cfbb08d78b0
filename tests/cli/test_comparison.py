"""`rerun --check` allows for the last digit of a number, and for nothing more."""

import hashlib

import numpy as np
import pytest

from ranktool.cli.rerun import tables_agree
from ranktool.write.tsv import TableFile

SAVED = {
    "item": np.array(["1.000000001", 'a\t"b\nc'], object),
    "count": np.array([1234567890, 2]),
    "value": np.array([0.1234567891, 1e-300]),
    "other": np.array([1.0, 0.0]),
}


@pytest.fixture
def agrees(tmp_path):
    content = b"".join(TableFile(SAVED, verbatim=False).chunks())
    (tmp_path / "saved.tsv").write_bytes(content)
    saved = tmp_path / "saved.tsv", hashlib.sha256(content).hexdigest()
    return lambda columns, same=True: tables_agree(
        TableFile(columns, verbatim=False), *saved, same_columns=same
    )


@pytest.mark.parametrize(
    ("column", "values", "same"),
    [
        ("value", [0.1234567892, 1.000000001e-300], True),
        ("value", [0.1234567893, 1e-300], False),
        ("value", [0.1234567891, 2e-300], False),
        ("value", [0.1234567891, np.nan], False),
        ("value", [np.inf, 1e-300], False),
        ("other", [0.9999999999, 0], True),
        ("other", [0.9999999998, 0], False),
        ("other", [1, 1e-10], False),
        ("count", [1234567891, 2], False),
        ("item", ["1.000000002", 'a\t"b\nc'], False),
        ("item", ["1.000000001", 'a\t"b\nd'], False),
    ],
)
def test_a_changed_cell(agrees, column, values, same):
    assert agrees(SAVED | {column: np.array(values, SAVED[column].dtype)}) == same


@pytest.mark.parametrize("rows", [[0], [1, 0], [0, 1, 1]])
def test_other_rows_differ(agrees, rows):
    assert not agrees({name: column[rows] for name, column in SAVED.items()}, same=False)


def test_across_versions_the_columns_that_both_have_are_compared(agrees, tmp_path):
    others = {"added": np.ones(2), "value": SAVED["value"], "item": SAVED["item"]}
    assert agrees(others, same=False)
    assert not agrees(others)
    assert not agrees(others | {"value": np.ones(2)}, same=False)
    assert not agrees({"added": np.ones(2)}, same=False)
    (tmp_path / "saved.tsv").unlink()
    assert agrees(SAVED)
    assert not agrees(others, same=False)
