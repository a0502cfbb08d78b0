"""A row for each pair of lists."""

from collections.abc import Mapping, Sequence

import numpy as np

from ranktool.rankings import Floats
from ranktool.result import Table

MOST_LISTS = 2000  # two million rows


def pair_table(lists: Sequence[str], matrices: Mapping[str, Floats]) -> Table:
    """Each symmetric matrix becomes a column."""
    a, b = np.triu_indices(len(lists), 1)
    names = np.array(lists, object)
    measures = {name: matrix[a, b] for name, matrix in matrices.items()}
    return {"list_a": names[a], "list_b": names[b], **measures}
