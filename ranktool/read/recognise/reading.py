"""What a rule is given, the table and the options; and what it gives, a layout and each column's role."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.reading import InputOptions
from ranktool.rankings import Best
from ranktool.read.cells.headings import SURVEY_KEYS
from ranktool.read.cells.table import Column, Table, joined_column
from ranktool.read.line_up.attributes import LABEL_OPTIONS
from ranktool.read.recognise import recipes
from ranktool.read.recognise.tools import Tool, tool_of

_CELLS_COMPARED, _FEWEST_ROWS_COMPARED = 100_000, 50  # when columns are compared by their names
# Two full lists in one column repeat half of it. Probes of one gene repeat less.
MANY_REPEATS = 0.4
_LOG_FOLD_CHANGES = ("log2FoldChange", "log2FC", "logFC", "avg_log2FC", "avg_logFC", "LFC")
_FOR_SCORES = frozenset({"score_column", "effect_column", "se_column", "decimal"})
_FOR_ROWS = frozenset({"item_column", "weight_column", "category_column", "count_column"})


@dataclass(frozen=True)
class Setting:
    table: Table
    options: InputOptions
    alone: bool  # no other file or sheet comes with this one
    aliases: tuple[str, ...]  # what the options may call this file
    ignored: frozenset[str] = frozenset()  # the entries of `ignore_columns` that named its columns

    @cached_property
    def tool(self) -> Tool | None:
        return tool_of(self.table, self.options.tool)

    @cached_property
    def score(self) -> Column | None:
        """The column that `score_column` names for this file."""
        try:
            return self._own("score_column")
        except InputError as error:
            if self.alone:
                raise
            own = as_typed(score_column=f"{self.aliases[0]}=NAME")
            raise InputError(f"{error} For this file alone, pass {own}.") from None

    @cached_property
    def group(self) -> Column | None:
        """The column that `list_column` names."""
        name = self.options.list_column
        return joined_column(self.table.all_chosen(name, "list_column")) if name else None

    @property
    def has_lists_in_rows(self) -> bool:
        """Whether the options say so, and the table has not been turned on its side."""
        return self.options.transpose and not self.table.form.transposed

    @cached_property
    def weight(self) -> Column | None:
        return self._named("weight_column")

    @cached_property
    def count(self) -> Column | None:
        return self._named("count_column")

    @cached_property
    def attributes(self) -> dict[str, Column]:
        """The columns that label the lists, under the option that names each."""
        return {option: column for option in LABEL_OPTIONS if (column := self._named(option))}

    @cached_property
    def effect(self) -> Column | None:
        headings = self.tool.effects if self.tool else _LOG_FOLD_CHANGES
        known = filter(None, map(self.table.find, headings))
        return self._own("effect_column") or next((one for one in known if one.is_numeric), None)

    @cached_property
    def error(self) -> Column | None:
        return self._own("se_column")

    @cached_property
    def free_columns(self) -> list[Column]:
        """Those that the options have not set aside for another use."""
        taken = self.weight, self.count, *self.attributes.values()
        if not (columns := [column for column in self.table.columns if column not in taken]):
            raise self.table.error(
                "there are only attributes of lists. Add the items and their scores."
            )
        named = self._own("effect_column"), self.error
        others = [column for column in columns if column not in named]
        return others if not self.tool and any(column.is_numeric for column in others) else columns

    def best(self, *names: str) -> Best | None:
        """The end that the options give to a column or list of one of these names."""
        return self.options.best_for([*names, *self.aliases])

    def may_be_low(self, *names: str) -> bool:
        return self.best(*names) in (None, "low")

    @property
    def is_survey(self) -> bool:
        return any(column.key in SURVEY_KEYS for column in self.table.columns[:3])

    def unclear(self, reason: str) -> InputError:
        return recipes.unclear(self.table, reason, None if self.alone else self.aliases[0])

    @cached_property
    def rows_compared(self) -> int:
        return max(_CELLS_COMPARED // len(self.table.columns), _FEWEST_ROWS_COMPARED)

    def sharing_names(self, columns: list[Column]) -> list[Column]:
        """The columns with names that another of them holds too, in other rows."""
        if len(columns) < 2:
            return []
        keys = [column.name_keys(self.rows_compared) for column in columns]
        names, holders = np.unique(np.concatenate([*map(np.unique, keys)]), return_counts=True)
        shared, cells = names[(holders > 1) & (names != 0)], np.array(keys)
        is_shared = np.isin(cells, shared)
        rows = np.unique(cells[is_shared] + np.nonzero(is_shared)[1])
        if len(rows) == len(shared):
            return []  # each in one row only, such as a symbol beside an id that is mostly the same
        return list(compress(columns, is_shared.sum(axis=1)))

    def _own(self, option: str) -> Column | None:
        """The column that an option names for this file, or for all."""
        headings = [column.name for column in self.table.columns]
        name = self.options.column_for(option, self.aliases, headings)
        return self.table.chosen(name, option) if name else None

    def _named(self, option: str) -> Column | None:
        name = getattr(self.options, option, None)
        return self.table.chosen(name, option) if name else None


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
