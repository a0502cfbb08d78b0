"""A layout, and one way to read a table in it, with the evidence for and against."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum

from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract.listing import Named
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Answer, Remarks


class Support(IntEnum):
    GUESS = 0  # possible, and used only when the options name it
    USUAL = 1  # what such a table means when nothing says otherwise
    LIKELY = 2  # the headings or the cells point to it
    SHOWN = 3  # both do
    NAMED = 4  # by the options, or by the tool that wrote the table


@dataclass(frozen=True, kw_only=True)
class Layout:
    name: str  # in notes and manifests
    option: str  # the value of `layout` that asks for it
    words: str  # a reading of it, with {items}, {values}, {group} and {by}
    propose: Callable[["Reading"], Iterable["Reading"]]  # from a blank reading of the table
    lists: Callable[["Reading", Vocabulary, Remarks], Named]
    list_a_row: bool = False
    is_transposed: bool = False  # `transpose` asks for it
    has_one_score: bool = False  # so its `values` are no lists, but what they are all ranked by
    ignores: frozenset[str] = frozenset()  # the options that it has no use for


@dataclass(frozen=True, kw_only=True)
class Reading:
    layout: Layout
    setting: Setting
    values: tuple[Column, ...]  # scores, or names; none where the rows are in order
    support: Support = Support.GUESS
    answer: Answer = field(default_factory=dict)  # the options that choose it
    item: Column | None = None  # None where rows are only numbered
    group: Column | None = None  # names the lists
    position: Column | None = None  # ranks that stand beside the values
    beside: Column | None = None  # scores that stand beside the chosen ranks
    count: Column | None = None  # how many lists each row stands for
    separator: str = ""  # between the names in a packed cell
    objection: str | None = None  # how the cells contradict it
    doubt: str | None = None  # why it does not explain the table, and so is never advised
    warnings: tuple[str, ...] = ()  # to give if it is chosen

    @property
    def table(self) -> Table:
        return self.setting.table

    def in_words(self) -> str:
        """Such as "a list of the items in 'wine' for each 'judge', by 'score'"."""
        values = examples(column.name for column in self.values)
        return self.layout.words.format(
            values=values,
            items=f" of the items in {quoted(self.item.name)}" if self.item else "",
            group=self.group and quoted(self.group.name),
            by=f"by {values}" if values else "in the order of the rows",
        )
