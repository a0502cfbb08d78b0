"""What a format is given to read, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.reading import TableOptions
from ranktool.read.cells.table import Form, Table
from ranktool.read.remarks import Question, Remarks
from ranktool.read.source.decoding import as_utf8
from ranktool.read.source.limits import check_cells, check_lines, check_lists
from ranktool.read.source.loading import Source

_HEAD_BYTES = 1 << 16  # that a format is recognised by


@dataclass
class Document:
    """One file's bytes, and its text when that is asked for."""

    source: Source
    options: TableOptions
    remarks: Remarks

    @property
    def label(self) -> str:
        return self.source.label

    @cached_property
    def _decoded(self) -> tuple[bytes, str]:
        text, encoding = as_utf8(self.source, self.options.encoding, self.remarks)
        check_lines(self.label, text, self.options)
        return text, encoding

    @property
    def text(self) -> bytes:
        """In UTF-8."""
        return self._decoded[0]

    @property
    def head(self) -> bytes:
        return self.text[:_HEAD_BYTES]

    def text_form(self, format: str) -> Form:
        return Form(format=format, encoding=self._decoded[1], suffix=self.source.suffix)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.label}{f', line {line:,}' if line else ''}: {cause}")

    def chosen_sheets(self, names: Sequence[str], filled: Sequence[str], noun: str) -> list[str]:
        """Those of a file's sheets or tables that `sheet` asks for."""
        wanted = self.options.sheet
        if wanted is None and len(filled) <= 1 and names:
            return [(filled or names)[0]]
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        if found := (by_number | {name: name for name in names}).get(wanted or ""):
            return [found]
        if wanted == "all" and filled:
            return list(filled)
        cause = (
            f"there are several {noun}s"
            if wanted is None
            else f"there is no {noun} {quoted(wanted)}"
        )
        raise Question(
            self.error(
                f"{cause}. Give {as_typed('sheet')} one of {examples(filled, 10)}, or 'all'."
            ),
            [{"sheet": name} for name in ["all", *filled] if wanted is None],
        )


class Order(NamedTuple):
    """One list, as a format states it."""

    names: list[str]  # of the lists that are all this one
    items: list[str]
    places: list[int]  # of each item; equal for a tie
    category: str | None = None


@dataclass(frozen=True)
class Orders:
    """The lists of a format that leaves no doubt of what is a list and what an item."""

    label: str
    form: Form
    orders: list[Order]
    universe: list[str] = field(default_factory=list)  # every item, if the file declares them


Content: TypeAlias = Table | Orders
Ballot: TypeAlias = tuple[int, list[list[str]]]  # how many cast it, and its groups of tied names


def election(document: Document, format: str, names: list[str], ballots: list[Ballot]) -> Orders:
    """A list for each voter who ranked anything. Those who voted alike share one `Order`."""
    ballots = [(count, ties) for count, ties in ballots if any(ties)]
    voters = sum(count for count, _ in ballots)
    if not voters:
        raise document.error("there are no orders. Check the step that wrote it.")
    check_lists(document.label, voters, document.options)
    check_cells(document.label, voters * len(names), document.options)
    orders, earlier = [], 0
    for count, ties in ballots:
        items = [name for tie in ties for name in tie]
        orders.append(
            Order([f"voter{earlier + n + 1}" for n in range(count)], items, places_of(ties))
        )
        earlier += count
    if any(len(order.items) < len(names) for order in orders) and not document.options.given(
        {"missing"}
    ):
        document.remarks.note(
            f"{document.label}: an alternative that a voter left out was taken to lie below the "
            f"ranked ones. If voters saw only some of them, pass {as_typed(missing='unknown')}."
        )
    return Orders(document.label, document.text_form(format), orders, names)


def places_of(ties: list[list[str]]) -> list[int]:
    """The place of each name in these groups of tied names."""
    places: list[int] = []
    for tie in ties:
        places += [len(places) + 1] * len(tie)
    return places


@dataclass(frozen=True)
class Format:
    title: str
    recognises: Callable[[Document], bool]
    read: Callable[[Document], Sequence[Content]]  # one for each sheet
    ignores: frozenset[str] = frozenset()  # the options that it has no use for
