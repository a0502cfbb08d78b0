"""One way to read a table, with the evidence for and against it."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.table import Column, Table
from ranktool.read.remarks import Answer


class Support(IntEnum):
    GUESS = 0  # possible, and used only when the options name it
    USUAL = 1  # what such a table means when nothing says otherwise
    LIKELY = 2  # the headings or the cells point to it
    SHOWN = 3  # both do
    NAMED = 4  # by the options, or by the tool that wrote the table


@dataclass(frozen=True, kw_only=True)
class Reading:
    layout: Literal["wide", "long", "lists", "packed", "one list"]
    table: Table
    support: Support
    answer: Answer  # the options that choose it
    values: tuple[Column, ...]  # scores, or names; none where the rows are in order
    in_rows: bool = False  # each row is a list, and `values` are its items or its places
    item: Column | None = None  # None where rows are only numbered
    group: Column | None = None  # names the lists
    position: Column | None = None  # ranks that stand beside the values
    beside: Column | None = None  # scores that stand beside the chosen ranks
    separator: str = ""  # between the names in a packed cell
    objection: str | None = None  # how the cells contradict it
    warnings: tuple[str, ...] = field(default=())  # to give if it is chosen

    def in_words(self) -> str:
        """Such as "a list for each 'judge', of the items in 'wine', by 'score'"."""
        values = examples(column.name for column in self.values)
        items = f" of the items in {quoted(self.item.name)}" if self.item else ""
        by = f", by {values}" if values else ", in the order of the rows"
        if self.in_rows:
            return f"a list in each row, from {values}"
        if self.layout == "packed":
            return f"a list in each cell of {values}"
        if self.layout == "lists":
            return f"a list of names in each of {values}"
        if self.layout == "wide":
            return f"a list{items} in each of {values}"
        if self.group:
            return f"a list{items} for each {quoted(self.group.name)}{by}"
        return f"one list{items}{by}"
