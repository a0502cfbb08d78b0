"""The names, counts, weights and labels of lists that take one row each."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.read.cells.selection import entries_of, matches
from ranktool.read.extract.listing import Listing, Named, repeated
from ranktool.read.recognise.list_rows import (
    checked_counts,
    chosen_columns,
)
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import check_lists
from ranktool.tabular.dialect import distinct


class RowLists:
    def __init__(self, reading: Reading, remarks: Remarks) -> None:
        self._reading, self._setting, self._remarks = reading, reading.setting, remarks
        table = reading.table
        check_lists(table.label, len(table), reading.setting.options)
        labels = reading.group.names() if reading.group else [""] * len(table)
        # As the columns of the turned table would be numbered, if it was asked to be turned.
        is_turned = reading.setting.options.transpose
        stem, start = ("column", 1 + table.form.header) if is_turned else ("row", 1)
        if is_turned and table.form.is_typed:
            stem, start = "", 0
        self.names = distinct([label or f"{stem}{row}" for row, label in enumerate(labels, start)])

    def named(self, contents: Sequence[Hashable], make: Callable[[int], Listing]) -> Named:
        """`make` is called once for rows of equal content. A row with no content is no list."""
        setting, table = self._setting, self._setting.table
        wanted = (
            range(len(table))
            if chosen_columns(setting)
            else selected(table.label, self.names, setting.options)
        )
        counts = self._counts()
        wanted = [row for row in wanted if counts[row]]
        rows = [row for row in wanted if contents[row]]
        if not rows:
            raise table.error("no row ranks anything. Check the step that wrote it.")
        if len(rows) < len(wanted):
            blank = next(row for row in wanted if not contents[row])
            self._remarks.note(
                f"{table.label}: left out {counted(len(wanted) - len(rows), 'row')} with no answer, "
                f"from {table.locate(blank, 0)}."
            )
        weights = [None] * len(table)
        if setting.weight:
            values = table.numbers(setting.weight).values
            table.check_weights(setting.weight, values[rows], np.array(rows))
            weights = values.tolist()
        cells = {option: column.names() for option, column in setting.attributes.items()}
        made: dict[Hashable, Listing] = {}
        named = []
        for row in rows:
            labels = {option: column[row] or None for option, column in cells.items()}
            key: Hashable = contents[row], weights[row], *labels.values()
            if key not in made:
                made[key] = listing = make(row)
                listing.labels = labels
                listing.weights = (
                    np.full(len(listing.codes), weights[row], float) if setting.weight else None
                )
            named += repeated(self.names[row], made[key], counts[row])
        return named

    def _counts(self) -> list[int]:
        """How many lists each row stands for."""
        table, column = self._reading.table, self._reading.count
        if column is None:
            return [1] * len(table)
        values = checked_counts(table, column, self._remarks)
        check_lists(table.label, int(values.sum()), self._setting.options)
        return [int(count) for count in values.tolist()]


def selected(label: str, names: list[str], options: InputOptions) -> Sequence[int]:
    """The indices of the lists that `columns` asks for, or of all."""
    if options.columns is None:
        return range(len(names))
    found = {entry: matches(entry, names) for entry in entries_of(options.columns, names)}
    for entry in (entry for entry, indices in found.items() if not indices):
        raise InputError(
            f"{label}: there is no list {quoted(entry)}. Give {as_typed('columns')} one of "
            f"{examples(names, 10)}."
        )
    return list(dict.fromkeys(j for indices in found.values() for j in indices))
