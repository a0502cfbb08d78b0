"""A column of names for each list, best first."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.rankings import Floats
from ranktool.read.cells.headings import (
    ITEM_HEADERS,
    RANK_KEYS,
    ListHeading,
    list_heading,
    names_count,
    names_remarks,
)
from ranktool.read.cells.numbers import are_ranks, is_missing, is_number
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract import damaged_names
from ranktool.read.extract.from_names import FOR_SCORES, NameLists
from ranktool.read.extract.listing import Listing, Named, repeated
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.recognise.items import are_whole_numbers, counts_rows, without_empty
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Question, Remarks
from ranktool.read.source.limits import check_lists

_MUCH_OVERLAP = 0.2  # two full lists have 0.5; columns of times or labels meet now and then
_EARLIEST_YEAR = 1900
_VOTERS = re.compile(
    r"(?i)(?P<count>[1-9]\d{0,8})(?P<unit> (voter|vote|ballot)s?)?(#\d+)?", re.ASCII
)


def _propose(blank: Reading) -> Iterator[Reading]:
    setting, columns = blank.setting, list(blank.values)
    table, options = setting.table, setting.options
    is_named = options.layout == "lists"
    are_timed = len(columns) > 1 and all(column.holds_times for column in columns[1:])
    if not is_named and (
        are_timed or setting.tool or options.item_column or setting.score or len(columns) < 2
    ):
        return
    words = [column for column in columns if not column.is_numeric or _is_mixed(column, columns[0])]
    sharing = setting.sharing_names([column for column in words if column.has_words])
    position = _position(setting, columns, words, sharing)
    blank = replace(blank, answer={"layout": "lists"}, position=position)
    reading = without_empty(blank, [column for column in columns if column is not position])
    lists = list(reading.values)
    if options.columns is not None and (is_named or {*lists} <= {*words}):
        chosen = table.all_chosen(options.columns, "columns")
        yield without_empty(replace(blank, support=Support.LIKELY), chosen)
        return
    if is_named:
        yield replace(reading, support=Support.NAMED)
        return
    if (not words and all(map(are_whole_numbers, columns))) or _are_codes(setting, columns):
        yield replace(reading, objection=_objection(setting, lists))
        return
    if sharing and _are_sorted_pairs(setting, columns):
        names = tuple(columns[::2])
        answer = {"layout": "lists", "columns": table.spelt(names)}
        yield replace(reading, support=Support.LIKELY, values=names, answer=answer, position=None)
        return
    strangers = [column for column in lists if column not in sharing]
    are_all_names = {*lists} <= {*words}
    if not sharing or not strangers:
        is_doubtful = False
    elif are_all_names:
        is_doubtful = _seem_no_lists(setting, strangers, sharing)
    else:
        is_doubtful = _overlap(setting, sharing) >= _MUCH_OVERLAP
    if len(lists) > 1 and are_all_names:
        support = Support.USUAL if is_doubtful else _support(setting, columns, position, sharing)
        yield replace(reading, support=support, objection=_objection(setting, lists))
    if sharing and strangers:
        yield _without(setting, reading, strangers, is_rival=is_doubtful and setting.alone)


def _without(
    setting: Setting, reading: Reading, strangers: list[Column], *, is_rival: bool
) -> Reading:
    """The reading without the columns that share no name with the others."""
    lists = [column for column in reading.values if column not in strangers]
    are_places = (
        is_rival
        and strangers == [reading.values[0]]
        and strangers[0].key in ("rank", "place", "position")
    )
    return replace(
        reading,
        support=Support.LIKELY if are_places else Support.USUAL if is_rival else Support.GUESS,
        values=tuple(lists),
        answer={"layout": "lists", "columns": setting.table.spelt(lists)},
        objection=_objection(setting, lists),
        warnings=(
            f"{setting.table.label}: left out {examples(column.name for column in strangers)}, which "
            f"seemed no list. Name the lists with {as_typed('columns')} to settle this.",
        ),
    )


def _support(
    setting: Setting, columns: list[Column], position: Column | None, sharing: list[Column]
) -> Support:
    has_items = setting.table.find(*ITEM_HEADERS) is not None
    if sharing:
        return Support.LIKELY if setting.alone or not has_items else Support.GUESS
    if setting.alone:
        return Support.LIKELY
    # Beside other files this is one list with remarks, unless nothing says which column it is.
    return Support.GUESS if has_items or position or not columns[0].has_words else Support.USUAL


def _position(
    setting: Setting, columns: list[Column], words: list[Column], sharing: list[Column]
) -> Column | None:
    """The column that gives each row's rank. Its heading alone does not make it one."""
    first, *others = columns
    if (
        others
        and not first.has_words
        and first.is_numeric
        and (first.key in RANK_KEYS or others[0].has_words)
    ):
        return first
    numeric = [column for column in columns if column not in words]
    if sharing and len(numeric) == 1 and are_ranks(setting.table.values(numeric[0])):
        is_rank = numeric[0].key in RANK_KEYS or counts_rows(setting.table, numeric[0])
        return numeric[0] if is_rank else None
    return None


def _are_sorted_pairs(setting: Setting, columns: list[Column]) -> bool:
    """Whether each list is a column of names and then one of scores, by which it is sorted."""
    if len(columns) % 2 or not all(
        column.is_numeric == (j % 2 == 1) for j, column in enumerate(columns)
    ):
        return False
    scores = (setting.table.values(column).astype(float) for column in columns[1::2])
    return all(_is_sorted(values[~np.isnan(values)]) for values in scores)


def _is_sorted(values: Floats) -> bool:
    return bool((values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all())


def _is_mixed(column: Column, first: Column) -> bool:
    """Whether a column's words are the first column's names, among names like 007."""
    words = {cell for cell in column.sample if not is_number(cell) and not is_missing(cell)}
    return bool(words) and words <= set(first.sample)


def _are_codes(setting: Setting, columns: list[Column]) -> bool:
    """Whether names that look like numbers, or ids in lists of unequal length, recur."""
    are_measures = any("." in cell for column in columns[:20] for cell in column.sample)
    if are_measures or any(column.has_words for column in columns):
        return False
    return len(setting.sharing_names(columns[:20])) > 1


def _seem_no_lists(setting: Setting, strangers: list[Column], sharing: list[Column]) -> bool:
    """A short list may share nothing with the others, but hardly if they hold the same items."""
    table = setting.table
    if not strangers or table.form.is_mapping or len(table) > setting.rows_compared:
        return False
    holdings = [set(column.names()) - {""} for column in sharing]
    are_alike = 2 * len(set.intersection(*holdings)) >= len(set.union(*holdings))
    return are_alike or any(
        names_remarks(column.name)
        or column.key in RANK_KEYS
        or not column.named
        or list_heading(column.name) > ListHeading.EITHER
        or column.repeated_share > 0
        for column in strangers
    )


def _overlap(setting: Setting, columns: list[Column]) -> float:
    """The share of the names that an earlier column holds too."""
    holdings = [set(column.head(setting.rows_compared)) - {""} for column in columns]
    return 1 - len(set.union(*holdings)) / sum(map(len, holdings))


def _objection(setting: Setting, lists: list[Column]) -> str | None:
    return next(filter(None, map(setting.objection_to_items, lists[:100])), None)


def _lists(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, options = reading.table, reading.setting.options
    lists = {column.name: column.names() for column in reading.values}
    damaged_names.strip_padding(table, lists, remarks)
    if options.header is None and table.form.header and not table.form.is_typed:
        damaged_names.check_header(table, lists)
    places = None if reading.position is None else _places(table, reading.position)
    maker = NameLists(table.label, options, vocabulary, remarks)

    def listing(column: Column, names: list[str]) -> Listing:
        if not names:
            cause = f"the list is empty. Name the others with {as_typed('columns')}."
            raise Question(table.error(cause, column=column))
        if "" in names and places is None and options.layout != "sets":
            cause = "the list has a hole. Close it up, or give each row its rank in a first column."
            raise Question(table.error(cause, names.index(""), column))
        damaged_names.warn_of_dates(table, column, remarks)
        rows = np.flatnonzero(column.packed.lengths[: len(names)])
        return maker.listing(
            column.name,
            list(filter(None, names)),
            None if places is None else places[rows],
            lambda entry: table.locate(int(rows[entry]), column.position),
        )

    made = [(column.name, listing(column, lists[column.name])) for column in reading.values]
    counts = _counts_in_headings(reading, remarks)
    return [
        one
        for (name, own), count in zip(made, counts, strict=True)
        for one in repeated(name, own, count)
    ]


def _counts_in_headings(reading: Reading, remarks: Remarks) -> list[int]:
    """A preference schedule heads each ballot by the number of voters who cast it."""
    table, corner = reading.table, reading.table.columns[0]
    found = [_VOTERS.fullmatch(column.name) for column in reading.values]
    counts = [int(one["count"]) for one in found if one]
    if len(counts) < len(found):
        return [1] * len(found)
    if names_count(corner.name) or all(one and one["unit"] for one in found):
        check_lists(table.label, sum(counts), reading.setting.options)
        remarks.note(f"{table.label}: each column counts as often as its heading says.")
        return counts
    if counts != sorted(counts) and max(counts) < _EARLIEST_YEAR:
        remarks.warn(
            f"{table.label}: the headings {examples(map(str, counts))} were read as names. If they "
            f"count the ballots, write them as '{counts[0]} voters'."
        )
    return [1] * len(found)


def _places(table: Table, position: Column) -> Floats:
    places = table.numbers(position).values
    if np.isnan(places).any() or not (are_ranks(places) or (np.diff(places) > 0).all()):
        cause = (
            "these are not the positions of the names beside them. Delete the column, or pass "
            f"{as_typed('item_column')} and {as_typed('score_column')} if the file is one list."
        )
        counted = {"transpose": True, "count_column": position.name}
        raise Question(table.error(cause, column=position), [counted])
    return places


LAYOUT = Layout(
    name="lists",
    option="lists",
    words="a list of names in each of {values}",
    propose=_propose,
    lists=_lists,
    ignores=FOR_SCORES | {"item_column", "weight_column", "category_column", "count_column"},
)
