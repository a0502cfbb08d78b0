"""A row for each item of each list."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Indices
from ranktool.read.cells import headings
from ranktool.read.cells.headings import ITEM_KEYS, SURE_ITEM_KEYS, ListHeading, list_heading
from ranktool.read.cells.table import Column, joined_column
from ranktool.read.recognise.items import beside, check_repeats, item_columns
from ranktool.read.recognise.reading import LONG, MANY_REPEATS, Reading, Setting
from ranktool.read.recognise.recipes import may_count
from ranktool.read.recognise.scores import are_ranks_in, score_of
from ranktool.read.recognise.tools import TREC
from ranktool.read.remarks import Question

_COLUMNS_TRIED, _LISTS_TRIED = 8, 20
_MOSTLY = 0.5  # of the rows must have an item that recurs, unless the headings vouch for the lists


@dataclass
class _Split:
    """A column that may name the lists, and one that may name their items."""

    setting: Setting
    group: Column
    item: Column
    others: list[Column]

    @cached_property
    def lists(self) -> list[Indices]:
        """The rows of the first few lists."""
        codes, labels = self.group.coded
        return [np.flatnonzero(codes == code) for code in range(min(len(labels), _LISTS_TRIED))]

    @cached_property
    def repeats(self) -> float:
        """The share of the rows whose item is in their list already."""
        different = sum(len(np.unique(self.item.coded.codes[rows])) for rows in self.lists)
        return 1 - different / sum(map(len, self.lists))

    @cached_property
    def shared(self) -> float:
        """The share of the rows whose item is on another row too."""
        items = self.item.coded.codes
        return float((np.bincount(items)[items] > 1).mean())

    @property
    def is_headed(self) -> bool:
        """Whether the headings say which is which. A method may as well be an item as a list."""
        firmness, of_item = list_heading(self.group.name), list_heading(self.item.name)
        if self.group.key == "list" or (self.group.key in ("source", "ranking") and not of_item):
            return True
        if firmness == ListHeading.EITHER:
            return self.item.key in SURE_ITEM_KEYS | {"id", "name"}
        is_grid = self.shared >= _MOSTLY and not self.repeats and self.group.key not in ITEM_KEYS
        return firmness > of_item or (is_grid and self.item.key in SURE_ITEM_KEYS)

    @cached_property
    def has_ranks(self) -> bool:
        """Whether each list has valid ranks, in the table's column of ranks or its only numbers."""
        numeric = [column for column in self.others if column.is_numeric]
        ranks = [column for column in numeric if headings.mentions_rank(column.name)] or numeric
        if len(ranks) != 1 or self.repeats or self.shared < _MOSTLY:
            return False
        is_low = self.setting.best(ranks[0].name) in (None, "low")
        return is_low and are_ranks_in(ranks[0], self.lists)

    @cached_property
    def query(self) -> Column | None:
        """A column that is headed as queries are, or under whose labels the ranks start again."""
        is_sure = not self.repeats or list_heading(self.group.name) == ListHeading.SURE
        for column in self.others[:_COLUMNS_TRIED] if not self.setting.tool else ():
            is_label = column.has_words or list_heading(column.name)
            if headings.names_query(column.name) and len(column.coded.labels) > 1:
                return column
            may_part = is_label and is_sure and column.repeated_share >= MANY_REPEATS
            if may_part and not self.has_ranks:
                both = joined_column([column, self.group])
                others = [other for other in self.others if other is not column]
                if _Split(self.setting, both, self.item, others).has_ranks:
                    return column
        return None

    @property
    def fits(self) -> bool:
        """Whether the cells allow it: items recur across the lists, and seldom within one."""
        setting, numbers = self.setting, sum(column.is_numeric for column in self.others)
        if self.repeats >= MANY_REPEATS and setting.options.duplicates == "error":
            return self.query is not None and self.is_headed
        if setting.options.layout == "long":
            return True
        if not numbers and len(setting.sharing_names([self.group, self.item])) == 2:
            return False
        # A wide table may have labels, such as each gene's source and type, that pair up by chance.
        own_items = (one for one in self.others if one.key in ITEM_KEYS and one.has_words)
        is_wide = numbers > 1 and any(not column.repeated_share for column in own_items)
        if is_wide and self.item.key not in ITEM_KEYS and not self.has_ranks:
            return False
        is_firm = headings.names_lists(self.group.name) and self.group.has_words
        return self.shared > 0 or (is_firm and numbers < 2)


def recognise(setting: Setting, columns: list[Column]) -> Reading | None:
    table, tool = setting.table, setting.tool
    tags = ["tag"] if tool is TREC and "by" in setting.attributes else []  # for several runs
    if group := setting.group or (table.find(*tags, *tool.lists) if tool else None):
        if not (splits := _splits(setting, columns, group)):
            raise setting.unclear("no column names the items")
        return _reading(next((one for one in splits if one.fits), splits[0]))
    fitting = (
        next((one for one in _splits(setting, columns, group) if one.fits), None)
        for group in _group_columns(setting, columns)
    )
    splits = list(filter(None, fitting))
    shown = [one for one in splits if one.is_headed and one.has_ranks]
    shown = shown or [one for one in splits if one.is_headed or one.has_ranks]
    if not shown:
        return None
    first, *others = shown
    for other in others:
        is_firmer = list_heading(first.group.name) > list_heading(other.group.name)
        if other.item is not first.item or not is_firmer:
            names = examples(one.group.name for one in shown)
            raise setting.unclear(f"each of {names} may name the lists")
    return _reading(first)


def _group_columns(setting: Setting, columns: list[Column]) -> list[Column]:
    """Those whose labels repeat, the firmest headings first. A tool's table needs such a heading."""
    item, score, tool = setting.options.item_column, setting.score, setting.tool
    free = (column for column in columns if column is not score and column.name != item)
    labels = [one for one in free if list_heading(one.name) or (not tool and _is_label(one))]
    splits: dict[bytes, Column] = {}  # an id and its name give the same lists
    for column in sorted(labels, key=lambda one: -list_heading(one.name))[:_COLUMNS_TRIED]:
        # A spreadsheet's merged cells leave a list's name on its first row only.
        is_merged = column is columns[0] and list_heading(column.name) and "" in column.head(2)
        if (column.repeated_share or is_merged) and len(column.coded.labels) > 1:
            splits.setdefault(column.coded.codes.tobytes(), column)
    return list(splits.values())


def _is_label(column: Column) -> bool:
    return column.has_words or column.key in ("year", "season", "week", "round")


def _splits(setting: Setting, columns: list[Column], group: Column) -> list[_Split]:
    """With each column that could name the items, likeliest first."""
    rest = beside(setting, columns, group)
    items = item_columns(setting, rest)[:_COLUMNS_TRIED] if rest else []
    return [_Split(setting, group, item, beside(setting, rest, item)) for item in items]


def _reading(split: _Split) -> Reading:
    setting, options = split.setting, split.setting.options
    is_told = options.layout == "long" or (options.list_column and options.item_column)
    is_pooled = is_told and (not split.repeats or options.duplicates != "error")
    if not is_pooled and (query := split.query):
        cause = (
            f"{quoted(query.name)} holds several queries. Take each in turn with "
            f"{as_typed(by=query.name)}, or one with {as_typed(query=query.coded.labels[0])}."
        )
        is_complete = any(headings.mentions_rank(column.name) for column in split.others)
        raise Question(setting.table.error(cause), [{"by": query.name}] if is_complete else [])
    if split.repeats and not is_told:
        check_repeats(setting, joined_column([split.group, split.item]), split.others)
    score = score_of(setting, split.others, split.lists)
    for column in split.others if not options.layout else ():
        is_headed = headings.names_count(column.name) or column.key in headings.WEIGHT_KEYS
        is_spare = is_headed and column is not score and len(column.coded.labels) > 1
        if is_spare and not any(np.ptp(column.coded.codes[rows]) for rows in split.lists):
            raise may_count(column, "weight_column")
    return Reading(LONG, setting, (score,) if score else (), split.item, split.group)
