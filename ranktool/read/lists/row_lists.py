"""The names, weights and categories of lists that take one row each."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.read.cells.table import split_names
from ranktool.read.lists.listing import Listing, Named
from ranktool.read.readings.choice import Choice
from ranktool.read.readings.row_signs import chosen_columns
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import check_lists
from ranktool.tabular.dialect import distinct


class RowLists:
    def __init__(self, choice: Choice, remarks: Remarks) -> None:
        self._setting, self._remarks = choice.setting, remarks
        table, reading = choice.reading.table, choice.reading
        check_lists(table.label, len(table), choice.setting.options)
        labels = reading.group.names() if reading.group else [""] * len(table)
        # As the columns of the turned table would be numbered, if it was asked to be turned.
        is_turned = choice.setting.options.transpose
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
        rows = [row for row in wanted if contents[row]]
        if not rows:
            raise table.error("no row ranks anything. Check the step that wrote it.")
        if len(rows) < len(wanted):
            blank = next(row for row in wanted if not contents[row])
            self._remarks.note(
                f"{table.label}: left out {counted(len(wanted) - len(rows), 'row')} with no answer, "
                f"from {table.locate(blank, 0)}."
            )
        weights = categories = [None] * len(table)
        if setting.weight:
            values = table.numbers(setting.weight).values
            table.check_weights(setting.weight, values[rows], np.array(rows))
            weights = values.tolist()
        labels = setting.category.names() if setting.category else categories
        made: dict[Hashable, Listing] = {}
        named = []
        for row in rows:
            key = contents[row], weights[row], labels[row]
            if key not in made:
                made[key] = listing = make(row)
                listing.category = labels[row] or None
                listing.weights = (
                    np.full(len(listing.codes), weights[row], float) if setting.weight else None
                )
            named.append((self.names[row], made[key]))
        return named


def selected(
    label: str, names: list[str], options: InputOptions, option: str = "columns"
) -> Sequence[int]:
    """The indices of the lists that the option asks for, or of all."""
    text = getattr(options, option)
    if text is None:
        return range(len(names))
    index = {name: j for j, name in enumerate(names)}
    wanted = split_names(text, names) if option == "columns" else [text]
    for name in wanted:
        if name not in index:
            raise InputError(
                f"{label}: there is no list {quoted(name)}. Give {as_typed(option)} one of "
                f"{examples(names, 10)}."
            )
    return [index[name] for name in wanted]
