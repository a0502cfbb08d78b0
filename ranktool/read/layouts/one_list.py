"""A row for each item, and one list in all: by a score, or in the order of the rows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.read.extract.from_scores import lists_in_columns
from ranktool.read.recognise.item_rows import for_each_item_column, holds_several_lists
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.scores import by_each_score, numbers_among


def _of_items(blank: Reading) -> Iterator[Reading]:
    setting, others = blank.setting, list(blank.values)
    if holds_several_lists(setting, others):
        return
    rows = [np.arange(len(blank.table))]
    for reading in by_each_score(
        replace(blank, support=Support.USUAL), numbers_among(others), rows
    ):
        # Scores such as "<0.001" or "2x" look like text, and the rows may be in any order.
        is_settled = (
            reading.values or setting.options.item_column or setting.options.layout == "sets"
        )
        warning = (
            f"{blank.table.label}: there are no numbers in {examples(column.name for column in others)}, "
            f"so the order of the rows was taken as the ranking. Pass {as_typed('item_column')} to "
            "confirm that."
        )
        yield replace(reading, warnings=(warning,) if others and not is_settled else ())


LAYOUT = Layout(
    name="one list",
    option="wide",
    words="one list{items}, {by}",
    propose=for_each_item_column(_of_items),
    lists=lists_in_columns,
    has_one_score=True,
    ignores=frozenset({"columns", "count_column"}),
)
