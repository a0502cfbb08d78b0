"""Each sample's outcome: one of two classes, a number, or a time that may end in an event."""

from collections.abc import Container
from dataclasses import dataclass, replace

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats
from ranktool.read.cells.numbers import is_missing
from ranktool.read.cells.table import Column, Table
from ranktool.read.file import File
from ranktool.read.opening import Opener
from ranktool.read.parts import Data
from ranktool.tabular import arrow

_FEW_LEVELS = 5  # numbers with no more values than this may be classes
# How the event is usually written. Of two numbers it is the larger, as in R's Surv.
_EVENTS = {"yes", "y", "true", "t", "event", "dead", "death", "died", "deceased", "1:deceased"}
_CENSORED = {"no", "n", "false", "f", "censored", "alive", "living", "0:living"}


@dataclass(frozen=True)
class Outcomes:
    column: Column
    rows: dict[str, int]  # of each sample that has an outcome
    event: Column | None  # where the outcome is a time

    def report_unmatched(self, names: list[str], data: File) -> None:
        own = self.column.file
        if without := [name for name in names if name not in self.rows]:
            samples = counted(len(without), "sample")
            data.warn(f"left out {samples} with no outcome in {own.label} ({examples(without)}).")
        if spare := sorted(self.rows.keys() - set(names)):
            samples = counted(len(spare), "sample")
            own.warn(f"{data.label} has no data for {samples} ({examples(spare)}).")

    def coded(
        self, names: list[str], positive: str | None
    ) -> tuple[Floats, tuple[str, str] | None]:
        """The outcomes of these samples, and the classes that 0 and 1 stand for, if any."""
        every, rows = self.column.names(), [self.rows[name] for name in names]
        labels = [every[row] for row in rows]
        if self.column.is_numeric:
            values = self.column.numbers.values[rows]
            if np.isinf(values).any():
                raise self.column.error("an outcome is infinite. Correct it.")
            levels = [labels[row] for row in np.unique(values, return_index=True)[1]]
        else:
            levels = sorted(set(labels))
            values = np.searchsorted(levels, labels).astype(float)
        if len(levels) > 2 and self.column.is_numeric:
            if len(levels) <= _FEW_LEVELS:
                self.column.file.warn(
                    f"the outcome takes only the values {examples(levels, 5)}, "
                    "and was read as a number. If they are classes, keep two of them."
                )
            return values, None
        if len(levels) != 2:
            cause = f"the outcome must be two classes or a number, but it is {examples(levels, 5)}."
            remedy = "Merge classes, or empty the others' cells."
            remedy = remedy if len(levels) > 2 else "Add samples of another class."
            raise self.column.error(f"{cause} {remedy}")
        if positive not in (None, *levels):
            raise InputError(
                f"{as_typed(positive=positive)} is not a class. Name one of {examples(levels)}."
            )
        if positive == levels[0]:
            return (values < values.max()).astype(float), (levels[1], levels[0])
        return (values == values.max()).astype(float), (levels[0], levels[1])


def read_outcomes(
    data: Data, known: Container[str], options: RankerOptions, opener: Opener
) -> Outcomes:
    """From a table of their own. `known` are the names of the samples."""
    table, name = opener.side_table(data, options), options.outcome_column
    chosen = table.chosen(name, "outcome_column") if name else None
    keys, *values = table.columns
    if table.form.format == "frame" and not table.form.indexed and (keys is chosen or not values):
        numbers = arrow.from_text([str(row) for row in range(len(table))])
        keys, values = keys.with_cells(numbers), table.columns
    elif not keys.named and not keys.has_words and len(values) > 1 and values[0] is not chosen:
        has_known = any(label in known for label in values[0].sample)
        if has_known or not any(label in known for label in keys.sample):  # R's row numbers
            keys, *values = values
    if not values or (len(values) > 1 and chosen is None):
        found = examples((column.name for column in table.columns), 8)
        raise table.error(
            f"two columns are needed, names and values, but there are {found}. Name the "
            f"values' with {as_typed('outcome_column')}."
        )
    rows = list(keys.rows_by_name(keys.names()))
    column = chosen or values[0]
    # A table of names and labels shows by no number whether it has a header; its names do.
    has_header_line = table.form.header and not table.form.is_typed and not options.event_column
    if has_header_line and keys.name in known and keys.name not in rows:
        label = keys.name if column.name == f"{keys.name}#2" else column.name
        cells = arrow.from_text([label, *column.text.to_pylist()])
        file = replace(
            table.file, locate=lambda row, _: keys.locate(row - 1) if row else "its first line"
        )
        column = Column("value", cells, column.position, file)
        rows.insert(0, keys.name)
        opener.record(table.file.label, {"header": False})
    return known_outcomes(table, column, rows, options)


def known_outcomes(
    table: Table, values: Column, names: list[str], options: RankerOptions
) -> Outcomes:
    """Of the rows that have one. `names` are those of all the rows."""
    known = {name: row for row, name in enumerate(names)}
    event = table.chosen(options.event_column, "event_column") if options.event_column else None
    for column in filter(None, [values, event]):
        labels = column.names()
        is_sign = {"+", "-"} >= set(labels) - {""}
        known = {
            name: row
            for name, row in known.items()
            if not is_missing(labels[row]) or (is_sign and labels[row])
        }
    return Outcomes(values, known, event)


def signed_times(
    time: Column, event: Column, rows: list[int], positive: str | None
) -> tuple[Floats, str]:
    """These rows' times, negative where censored; and the label of the event."""
    times = time.numbers.values[rows].astype(float)
    for row in np.flatnonzero(~(np.isfinite(times) & (times >= 0)))[:1]:
        raise time.error("a time must be 0 or more. Correct it.", rows[row])
    every = event.names()
    labels = [every[row].casefold() for row in rows]
    if event.is_numeric:
        labels = [f"{value:g}" for value in event.numbers.values[rows]]
    happened = _label_of_event(event, sorted({*labels}), positive)
    is_event = np.array(labels) == happened
    if is_event.sum() < 2:
        raise event.error(f"fewer than two rows are {quoted(happened)}, the event.")
    return np.where(is_event, times, -times), happened


def _label_of_event(event: Column, levels: list[str], positive: str | None) -> str:
    if positive is not None:
        return positive.casefold()
    if levels in (["0", "1"], ["1", "2"], ["1"]):
        return levels[-1]
    meant = _EVENTS.intersection(levels) or {*levels} - _CENSORED
    if len(meant) == 1 and len(levels) <= 2:
        return meant.pop()
    raise event.error(
        f"it is unclear which of {examples(levels, 5)} is the event. Name it with "
        f"{as_typed('positive')}; all the others count as censored."
    )
