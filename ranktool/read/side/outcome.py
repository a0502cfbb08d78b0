"""Each sample's outcome: one of two classes, or a number."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats
from ranktool.read.cells.numbers import is_missing
from ranktool.read.cells.table import Column, Table
from ranktool.read.opening import Opener
from ranktool.read.parts import Data
from ranktool.read.side.keyed import Keyed, as_table, keyed_in, side_options

_FEW_LEVELS = 5  # numbers with no more values than this may be classes


@dataclass(frozen=True)
class Outcomes(Keyed):
    """Its `rows` are those of the samples that have an outcome."""

    event: Column | None = None  # where the outcome is a time

    def coded(
        self, names: list[str], positive: str | None, inputs: Opener
    ) -> tuple[Floats, tuple[str, str] | None]:
        """The outcomes of these samples, and the classes that 0 and 1 stand for, if any."""
        labels = self.labels(names)
        if self.column.is_numeric:
            values = self.table.numbers(self.column).values[[self.rows[name] for name in names]]
            if np.isinf(values).any():
                raise self.table.error("an outcome is infinite. Correct it.", column=self.column)
            levels = [labels[row] for row in np.unique(values, return_index=True)[1]]
        else:
            levels = sorted(set(labels))
            values = np.searchsorted(levels, labels).astype(float)
        if len(levels) > 2 and self.column.is_numeric:
            if len(levels) <= _FEW_LEVELS:
                inputs.warn(
                    f"{self.table.label}: the outcome takes only the values {examples(levels, 5)}, "
                    "and was read as a number. If they are classes, keep two of them."
                )
            return values, None
        if len(levels) != 2:
            cause = f"the outcome must be two classes or a number, but it is {examples(levels, 5)}."
            remedy = (
                "Merge classes, or empty the others' cells."
                if len(levels) > 2
                else "Add samples of another class."
            )
            raise self.table.error(f"{cause} {remedy}", column=self.column)
        if positive not in (None, *levels):
            raise InputError(
                f"{as_typed(positive=positive)} is not a class. Name one of {examples(levels)}."
            )
        is_later = values == values.max()
        if positive == levels[0]:
            return (~is_later).astype(float), (levels[1], levels[0])
        return is_later.astype(float), (levels[0], levels[1])

    def labels(self, names: list[str]) -> list[str]:
        every = self.column.names()
        return [every[self.rows[name]] for name in names]


def read_outcomes(
    data: Data, samples: Container[str], options: RankerOptions, inputs: Opener
) -> Outcomes:
    table = inputs.table(as_table(data), side_options(options))
    return _known(keyed_in(table, options, inputs, samples, "outcome_column"), options)


def outcomes_in(table: Table, names: list[str], options: RankerOptions) -> Outcomes:
    """From a column of the data themselves, whose rows have these names."""
    column = table.chosen(options.outcome_column or "", "outcome_column")
    return _known(Keyed(table, column, {name: row for row, name in enumerate(names)}), options)


def _known(keyed: Keyed, options: RankerOptions) -> Outcomes:
    event = (
        keyed.table.chosen(options.event_column, "event_column") if options.event_column else None
    )
    known = keyed.rows
    for column in filter(None, [keyed.column, event]):
        labels = column.names()
        is_sign = {"+", "-"} >= set(labels) - {""}
        known = {
            name: row
            for name, row in known.items()
            if not is_missing(labels[row]) or (is_sign and labels[row])
        }
    return Outcomes(keyed.table, keyed.column, known, event)


def report_unmatched(outcomes: Outcomes, names: list[str], label: str, inputs: Opener) -> None:
    if without := [name for name in names if name not in outcomes.rows]:
        inputs.warn(
            f"{label}: left out {counted(len(without), 'sample')} with no outcome in "
            f"{outcomes.table.label} ({examples(without)})."
        )
    if spare := sorted(outcomes.rows.keys() - set(names)):
        inputs.warn(
            f"{outcomes.table.label}: {label} has no data for {counted(len(spare), 'sample')} "
            f"({examples(spare)})."
        )
