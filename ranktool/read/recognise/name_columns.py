"""A column of names for each list, best first."""

import numpy as np

from ranktool.messages.wording import examples, quoted
from ranktool.read.cells import headings
from ranktool.read.cells.numbers import are_ranks, is_missing, is_number
from ranktool.read.cells.table import Column
from ranktool.read.recognise.items import without_empty
from ranktool.read.recognise.reading import MANY_REPEATS, NAME_COLUMNS, Reading, Setting

_MUCH_OVERLAP = 0.2  # two full lists have 0.5; columns of times or labels meet now and then


def recognise(setting: Setting, columns: list[Column]) -> Reading | None:
    table, options = setting.table, setting.options
    is_told = options.layout == "lists"
    if not is_told and all(column.holds_times for column in columns[1:]):
        return None
    words = [column for column in columns if not column.is_numeric or _is_mixed(column, columns[0])]
    sharing = setting.sharing_names([column for column in words if column.has_words])
    position = _position(columns, words, sharing)
    lists: list[Column] | None = without_empty([one for one in columns if one is not position])
    if options.columns is not None and (is_told or {*columns} <= {*words, position}):
        lists = without_empty(table.all_chosen(options.columns, "columns"))
    elif sharing and not is_told and _are_sorted_pairs(columns):
        lists, position = columns[::2], None
    elif lists and not is_told:
        lists = _lists_among(setting, lists, words, sharing)
    if not lists:
        return None
    if position and position not in lists:
        places = position.numbers.values
        if np.isnan(places).any() or not (are_ranks(places) or (np.diff(places) > 0).all()):
            raise setting.unclear(f"{quoted(position.name)} does not hold the names' places")
        return Reading(NAME_COLUMNS, setting, tuple(lists), position=position)
    return Reading(NAME_COLUMNS, setting, tuple(lists))


def _lists_among(
    setting: Setting, columns: list[Column], words: list[Column], sharing: list[Column]
) -> list[Column] | None:
    has_items = setting.table.find(*headings.ITEM_HEADERS) is not None
    remarks = [one for one in columns if one not in sharing and headings.names_remarks(one.name)]
    if sharing and not setting.table.form.is_mapping:
        columns = [column for column in columns if column not in remarks]
    strangers = [column for column in columns if column not in sharing]
    if sharing and strangers == columns[:1] and strangers[0].key in headings.RANK_KEYS:
        return sharing  # places in words, such as "gold"
    if not {*columns} <= {*words}:
        if sharing and _overlap(setting, sharing) >= _MUCH_OVERLAP:
            raise setting.unclear(f"{examples(one.name for one in sharing)} hold the same names")
        return None
    if len(columns) < 2 or (not setting.alone and (has_items or not sharing)):
        return None  # beside other files, this is one list with remarks
    repeats = [column.repeated_share for column in columns[:100]]
    are_many = max(repeats) >= MANY_REPEATS or np.mean(repeats) >= MANY_REPEATS / 2
    if are_many and setting.options.duplicates == "error":
        raise setting.unclear(f"the names in {quoted(columns[np.argmax(repeats)].name)} repeat")
    if sharing and _seem_no_lists(setting, strangers, sharing):
        raise setting.unclear(f"no other column has a name of {quoted(strangers[0].name)}")
    return columns


def _position(columns: list[Column], words: list[Column], sharing: list[Column]) -> Column | None:
    """The column that gives each row's rank. Its heading alone does not make it one."""
    first, *others = columns
    is_before_names = others and (first.key in headings.RANK_KEYS or others[0].has_words)
    if is_before_names and first.is_numeric and not first.has_words:
        return first
    numeric = [column for column in columns if column not in words]
    if not (sharing and len(numeric) == 1 and (rank := numeric[0]).holds_ranks):
        return None
    return rank if rank.key in headings.RANK_KEYS or rank.counts_rows else None


def _are_sorted_pairs(columns: list[Column]) -> bool:
    """Whether each list is a column of names and then one of scores, by which it is sorted."""
    if [column.is_numeric for column in columns] != [False, True] * (len(columns) // 2):
        return False
    known = (column.values[~np.isnan(column.values)] for column in columns[1::2])
    return all((one[1:] >= one[:-1]).all() or (one[1:] <= one[:-1]).all() for one in known)


def _is_mixed(column: Column, first: Column) -> bool:
    """Whether a column's words are the first column's names, among names like 007."""
    words = {cell for cell in column.sample if not is_number(cell) and not is_missing(cell)}
    return bool(words) and words <= set(first.sample)


def _seem_no_lists(setting: Setting, strangers: list[Column], sharing: list[Column]) -> bool:
    """A short list may share nothing with the others, but hardly if they hold the same items."""
    table = setting.table
    if not strangers or table.form.is_mapping or len(table) > setting.rows_compared:
        return False
    holdings = [set(column.names()) - {""} for column in sharing]
    are_alike = 2 * len(set.intersection(*holdings)) >= len(set.union(*holdings))
    headed = (one.key in headings.RANK_KEYS or headings.names_lists(one.name) for one in strangers)
    return are_alike or any(headed) or any(not one.named or one.repeated_share for one in strangers)


def _overlap(setting: Setting, columns: list[Column]) -> float:
    """The share of the names that an earlier column holds too."""
    holdings = [set(column.head(setting.rows_compared)) - {""} for column in columns]
    return 1 - len(set.union(*holdings)) / sum(map(len, holdings))
