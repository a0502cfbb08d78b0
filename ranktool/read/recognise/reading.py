"""The layouts, and a table's reading: its layout, and the role of each column."""

from dataclasses import dataclass

from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.setting import Setting

_FOR_SCORES = frozenset({"score_column", "effect_column", "se_column", "decimal"})
_FOR_ROWS = frozenset({"item_column", "weight_column", "category_column", "count_column"})


@dataclass(frozen=True, eq=False)
class Layout:
    name: str  # in notes and manifests
    option: str  # the value of `layout` that asks for it
    ignores: frozenset[str] = frozenset()  # the options that it has no use for
    list_a_row: bool = False
    is_transposed: bool = False  # `transpose` asks for it
    has_one_score: bool = False  # so its `values` are no lists, but what they are all ranked by


WIDE = Layout("wide", "wide", frozenset({"count_column"}))
ONE_LIST = Layout("one list", "wide", frozenset({"columns", "count_column"}), has_one_score=True)
LONG = Layout("long", "long", frozenset({"count_column"}), has_one_score=True)
NAME_COLUMNS = Layout("lists", "lists", _FOR_SCORES | _FOR_ROWS)
NAME_ROWS = Layout("lists", "lists", _FOR_SCORES, list_a_row=True, is_transposed=True)
SCORE_ROWS = Layout("wide", "wide", list_a_row=True, is_transposed=True)
PACKED = Layout("packed", "packed", _FOR_SCORES, list_a_row=True)


@dataclass(frozen=True)
class Reading:
    layout: Layout
    setting: Setting
    values: tuple[Column, ...]  # scores, or names; none where the rows are in order
    item: Column | None = None  # None where rows are only numbered
    group: Column | None = None  # names the lists
    position: Column | None = None  # the places of the names beside it
    count: Column | None = None  # how many lists each row stands for
    separator: str = ""  # between the names in a packed cell

    @property
    def table(self) -> Table:
        return self.setting.table
