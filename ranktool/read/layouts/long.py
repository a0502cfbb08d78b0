"""A row for each item of each list."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.rankings import Indices
from ranktool.read.cells.headings import (
    ITEM_KEYS,
    RANK_KEYS,
    VAGUE_ITEM_KEYS,
    WEIGHT_KEYS,
    ListHeading,
    list_heading,
    names_count,
    names_query,
    names_remarks,
)
from ranktool.read.cells.table import Column, joined_column
from ranktool.read.extract.from_scores import lists_in_columns
from ranktool.read.recognise.items import are_whole_numbers, item_columns
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.scores import are_ranks_in, by_each_score, numbers_among
from ranktool.read.recognise.setting import MANY_REPEATS, Setting
from ranktool.read.recognise.tools import TREC

_COLUMNS_SEARCHED, _COLUMNS_TRIED, _LISTS_TRIED = 40, 6, 20
_SOME_REPEATS = 0.15  # enough to dismiss two columns that nothing else speaks for
_MOSTLY = 0.5  # of the rows must have an item that recurs, for their ranks to count as evidence


@dataclass
class _Pair:
    """A column that may name the lists, and one that may name their items."""

    group: Column
    item: Column
    parts: tuple[Column, ...]  # the table's columns that the two are made of

    @cached_property
    def lists(self) -> list[Indices]:
        """The rows of the first few lists."""
        codes, labels = self.group.coded
        return [np.flatnonzero(codes == code) for code in range(min(len(labels), _LISTS_TRIED))]

    @cached_property
    def repeats(self) -> float:
        """The share of the rows whose item is in their list already."""
        items = self.item.coded.codes
        return 1 - sum(len(np.unique(items[rows])) for rows in self.lists) / sum(
            map(len, self.lists)
        )

    @cached_property
    def shared(self) -> float:
        """The share of the rows whose item is on another row too."""
        items = self.item.coded.codes
        return float((np.bincount(items)[items] > 1).mean())

    def faults(self, *, may_repeat: bool) -> tuple[bool, bool, bool]:
        """What speaks against the pair: many repeats in a list, unique ids, or a few repeats."""
        repeats = 0.0 if may_repeat else self.repeats
        return (
            repeats >= MANY_REPEATS,
            self.shared == 0,
            repeats > 0 and self.item.key not in ITEM_KEYS,
        )

    @property
    def is_headed(self) -> bool:
        """Whether the headings say which is which. A method may as well be an item as a list."""
        firmness = list_heading(self.group.name)
        if self.group.key in ("source", "ranking") and not list_heading(self.item.name):
            return True
        if firmness == ListHeading.EITHER:
            return self.item.key in ITEM_KEYS - VAGUE_ITEM_KEYS | {"id", "name"}
        return firmness > list_heading(self.item.name) or self.group.key == "list"


def _propose(blank: Reading) -> Iterator[Reading]:
    setting = blank.setting
    table, options, tool = setting.table, setting.options, setting.tool
    if options.list_column:
        yield from _of_group(
            blank, table.all_chosen(options.list_column, "list_column"), Support.NAMED
        )
        return
    is_tagged = tool is TREC and "by" in setting.attributes  # one file may hold several runs
    if tool and (known := table.find(*["tag"] * is_tagged, *tool.lists)):
        yield from _of_group(blank, [known], Support.NAMED)
        return
    groups = _group_columns(setting, list(blank.values))
    readings = [reading for group in groups for reading in _of_group(blank, [group], None)]
    # Of two columns that would split the same items into lists, the firmer heading comes first.
    leaders: dict[tuple[Column | None, Support], Column | None] = {}
    for number, reading in enumerate(readings):
        if (
            not reading.objection
            and leaders.setdefault((reading.item, reading.support), reading.group)
            is not reading.group
        ):
            readings[number] = replace(reading, support=Support.GUESS)
    if all(reading.objection for reading in readings):  # such as a data set and a metric together
        for both in combinations(groups, 2):
            joint = _of_group(blank, list(both), Support.GUESS)
            readings += [reading for reading in joint if reading.values and not reading.objection]
    yield from sorted(readings, key=lambda reading: _untidiness(reading.group, reading.item))


def _untidiness(group: Column | None, item: Column | None) -> tuple[float, int]:
    """A sort key for advice. Lowest: each item is once in each list, and the lists are few."""
    assert group is not None and item is not None
    lists, items = len(group.coded.labels), len(item.coded.labels)
    return abs(np.log(lists * items / len(item.coded.codes))), lists


def _group_columns(setting: Setting, columns: list[Column]) -> list[Column]:
    """Columns whose labels repeat, those headed like lists first."""
    options = setting.options
    free = [
        column
        for column in columns
        if column is not setting.score and column.name != options.item_column
    ]
    labels = [column for column in columns if column.has_words or column.key in ITEM_KEYS]
    headed = [column for column in free if list_heading(column.name)]
    found = [
        column for column in headed if options.layout == "long" or _splits_rows(setting, column)
    ]
    if any(one.repeated_share for one in labels[:_COLUMNS_TRIED]) and (
        found or len(labels) < 4 * _COLUMNS_TRIED
    ):
        item = max(
            labels[:_COLUMNS_TRIED],
            key=lambda column: (column.repeated_share > 0, len(column.coded.labels)),
        )
        unheaded = [
            column
            for column in free[:_COLUMNS_SEARCHED]
            if column not in headed
            and (column.has_words or are_whole_numbers(column))
            and _splits_rows(setting, column)
        ]
        found += sorted(
            unheaded, key=lambda column: (not column.has_words, _untidiness(column, item))
        )
    found = sorted(found, key=lambda column: -list_heading(column.name))[:_COLUMNS_TRIED]
    splits: dict[bytes, Column] = {}  # an id and its name give the same lists
    return [one for one in found if splits.setdefault(one.coded.codes.tobytes(), one) is one]


def _splits_rows(setting: Setting, column: Column) -> bool:
    labels = column.coded.labels
    # A spreadsheet's merged cells leave a list's name on its first row only.
    is_merged = (
        "" in labels and column is setting.table.columns[0] and bool(list_heading(column.name))
    )
    has_numbers = any(other.is_numeric for other in setting.table.columns)
    return len(labels) > 1 and (column.repeated_share > 0 or (is_merged and has_numbers))


def _of_group(blank: Reading, parts: list[Column], support: Support | None) -> Iterator[Reading]:
    """The readings with these columns naming the lists. `support` is None where it must be earned."""
    setting, table, group = blank.setting, blank.table, joined_column(parts)
    rest = [column for column in blank.values if column not in parts]
    if not rest:
        if support == Support.NAMED:
            raise table.error("there is only the column that names the lists. Add the items.")
        return
    if support != Support.NAMED and setting.tool and not any(column.has_words for column in rest):
        return
    likely = item_columns(setting, rest)[:_COLUMNS_TRIED]
    numbered = [
        column
        for column in rest[:_COLUMNS_TRIED]
        if not likely and parts[0].has_words and are_whole_numbers(column)
    ]
    naming = (
        table.all_chosen(setting.options.item_column, "item_column")
        if setting.options.item_column
        else []
    )
    pairs = [_Pair(group, item, (*parts, *naming, item)) for item in likely + numbered]
    pairs.sort(key=lambda pair: pair.faults(may_repeat=setting.options.duplicates != "error"))
    for number, pair in enumerate(pairs[:3]):
        is_first = number == 0 and bool(likely)
        yield from _of_pair(blank, rest, pair, support if is_first else Support.GUESS)


def _of_pair(
    blank: Reading, rest: list[Column], pair: _Pair, support: Support | None
) -> Iterator[Reading]:
    setting, taken = blank.setting, {column.position for column in pair.parts}
    others = [column for column in rest if column.position not in taken]
    query = _query_column(setting, pair, others)
    numeric = numbers_among(others)
    blank = replace(blank, support=Support.NAMED, item=pair.item, group=pair.group)
    scored = by_each_score(blank, numeric, pair.lists)
    objection = None if support == Support.NAMED else _objection(setting, pair, numeric)
    if support is None:
        support = _earned_support(setting, rest, pair, numeric, next(iter(scored[0].values), None))
    doubt = _doubt(pair, others, query, support)
    answer = {"list_column": pair.group.name, "item_column": pair.item.name}
    by = [{"by": query.name}] if query and hasattr(setting.options, "by") else []
    remedy = f"Pick one with {as_typed('query')}" + (
        f", or take each in turn with {as_typed(**by[0])}." if by else "."
    )
    for reading in scored:
        yield replace(
            reading,
            support=min(support, reading.support),
            answer={**answer, **(reading.answer if len(scored) > 1 else {})},
            objection=objection or reading.objection,
            doubt=doubt,
            warnings=(f"{blank.table.label}: {doubt}. {remedy}",) * bool(query and doubt)
            + _warnings_of_counts(reading, numeric, pair),
        )
    for way in [*by, {"query": query.coded.labels[0]}] if query else ():
        yield replace(scored[0], support=Support.GUESS, answer={**way, **answer})


def _warnings_of_counts(reading: Reading, numeric: list[Column], pair: _Pair) -> tuple[str, ...]:
    """For a column headed like a count, which has one value in each list."""
    return tuple(
        f"{reading.table.label}: {quoted(column.name)} may say how often each list counts, but was not "
        f"used. If so, pass {as_typed(weight_column=column.name)}; if not, "
        f"{as_typed(ignore_columns=column.name)}."
        for column in numeric
        if (names_count(column.name) or column.key in WEIGHT_KEYS)
        and column not in reading.values
        and len(column.coded.labels) > 1
        and not any(np.ptp(column.coded.codes[rows]) for rows in pair.lists)
    )


def _query_column(setting: Setting, pair: _Pair, others: list[Column]) -> Column | None:
    """One that parts the table into blocks, each with all the lists and with items of its own."""
    if setting.tool or setting.options.query or len(pair.group.coded.labels) < 2:
        return None
    for column in others[:3]:
        if _restarts_ranks(setting, pair, column, others):
            return column
        if not names_query(column.name) and (column.named or column.position):
            continue
        codes, labels = column.coded
        runs = 1 + np.count_nonzero(np.diff(pair.group.coded.codes))
        is_sorted = (np.diff(codes) >= 0).all() and len(pair.group.coded.labels) < runs <= len(
            codes
        ) / 2
        if 1 < len(labels) <= len(codes) / 4 and (is_sorted or names_query(column.name)):
            return column
    return None


def _restarts_ranks(setting: Setting, pair: _Pair, column: Column, others: list[Column]) -> bool:
    """Whether the first list has one first place under each of the column's labels."""
    rank = next((one for one in others if one.key in RANK_KEYS and one is not column), None)
    if rank is None:
        return False
    rows = pair.lists[0]
    firsts = rows[setting.table.values(rank)[rows] == 1]
    if not 1 < len(firsts) <= len(rows) / 2:
        return False
    codes = column.coded.codes
    return len(np.unique(codes[firsts])) == len(np.unique(codes[rows])) > _MOSTLY * len(firsts)


def _doubt(pair: _Pair, others: list[Column], query: Column | None, support: Support) -> str | None:
    """Two columns that nothing points to must fill a grid, if the table has other things to say."""
    if query and support < Support.NAMED:
        return f"{quoted(query.name)} seems to hold several queries, which were pooled"
    if support > Support.GUESS or pair.is_headed:
        return None
    lists, items = pair.group.coded, pair.item.coded
    rows, cells = (
        len(items.codes),
        len(np.unique(lists.codes * np.int64(len(items.labels)) + items.codes)),
    )
    is_sparse = (
        cells < _MOSTLY * len(lists.labels) * len(items.labels) or cells <= len(items.labels) + 1
    )
    texts = (one for one in others[:_COLUMNS_SEARCHED] if one.has_words and not one.holds_times)
    labels = (one for one in texts if not names_remarks(one.name))
    has_items = any(column.repeated_share < _SOME_REPEATS for column in labels)
    has_measures = sum(column.is_numeric for column in others) > 2
    if (has_measures and (is_sparse or has_items)) or (
        cells < rows and (is_sparse or has_items or len(pair.parts) > 2)
    ):
        return f"{quoted(pair.group.name)} does not part the names in {quoted(pair.item.name)} into lists"
    return None


def _objection(setting: Setting, pair: _Pair, numeric: list[Column]) -> str | None:
    group, item = quoted(pair.group.name), quoted(pair.item.name)
    if (
        pair.repeats >= (MANY_REPEATS if pair.is_headed else _SOME_REPEATS)
        and setting.options.duplicates == "error"
    ):
        return f"the names in {item} repeat within each {group}"
    if setting.options.layout == "long":
        return None
    if not numeric and len(setting.sharing_names([pair.group, pair.item])) == 2:
        return f"{group} and {item} hold the same names"
    if pair.shared < _MOSTLY and not pair.group.has_words and not pair.is_headed:
        return f"few names in {item} are in two lists"
    is_firm = list_heading(pair.group.name) > ListHeading.EITHER and pair.group.has_words
    if pair.shared == 0 and (len(numeric) > 1 or not is_firm):
        return f"no name in {item} is in two lists"
    return None


def _earned_support(
    setting: Setting, rest: list[Column], pair: _Pair, numeric: list[Column], score: Column | None
) -> Support:
    has_ranks = (
        score is not None
        and (pair.group.has_words or pair.group.holds_places or pair.is_headed)
        and pair.repeats == 0
        and pair.shared >= _MOSTLY
        and setting.best(score.name) in (None, "low")
        and are_ranks_in(setting.table, score, pair.lists)
    )
    # A wide table may have labels, such as each gene's source and type, that pair up by chance.
    has_own_items = any(
        column.key in ITEM_KEYS and column.has_words and not column.repeated_share
        for column in rest
    )
    if has_own_items and len(numeric) > 1 and pair.item.key not in ITEM_KEYS and not has_ranks:
        return Support.GUESS
    return [Support.GUESS, Support.LIKELY, Support.SHOWN][pair.is_headed + has_ranks]


LAYOUT = Layout(
    name="long",
    option="long",
    words="a list{items} for each {group}, {by}",
    propose=_propose,
    lists=lists_in_columns,
    has_one_score=True,
    ignores=frozenset({"count_column"}),
)
