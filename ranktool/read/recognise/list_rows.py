"""What the layouts with a row for each list share: the header, and the roles of the other columns."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells.headings import (
    HEADER_WORDS,
    ITEM_KEYS,
    VAGUE_COUNT_KEYS,
    VAGUE_ITEM_KEYS,
    ListHeading,
    header_key,
    list_heading,
    names_count,
)
from ranktool.read.cells.numbers import is_number
from ranktool.read.cells.places import ordinal_in
from ranktool.read.cells.table import Column, Table
from ranktool.read.formats.turning import with_header
from ranktool.read.recognise.reading import Reading
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Remarks
from ranktool.tabular import arrow

ROWS_TRIED = 50
UNEVEN_COUNTS = 4  # the largest over the smallest: tallies differ in size, as ages do not
VALID_SHARE = 0.8  # of the rows must be valid: a form may let a respondent give one rank twice
QUESTION_AND_CHOICE = re.compile(r"(?s)(.*?) ?\[(.+)\]")

_COUNT = r"^(\d{1,15}|[1-9]\d{0,2}([,.' \xa0]\d{3}){1,4})([.,]00?)?$"
_SURVEY_KEYS = {
    "timestamp",
    "starttime",
    "startdate",
    "completiontime",
    "respondentid",
    "responseid",
}


def with_lists_in_rows(setting: Setting, remarks: Remarks) -> Setting | None:
    """A table said to have its lists in rows, with its header; None if it must be turned instead."""
    table, options = setting.table, setting.options
    names_a_column = options.item_column or options.score_column or options.effect_column
    if names_a_column or options.layout == "long":
        return None
    if not table.form.is_typed:
        if len(table) < 2:
            return None
        first = [column.head(1)[0] for column in table.columns]
        below = [Column("", column.cells[1:], 0) for column in table.columns]
        cells = zip(first[1:], below[1:], table.columns[1:], strict=True)
        tops = [
            top for top, rest, one in cells if rest.is_numeric and one.name != options.count_column
        ]
        if any(map(is_number, tops)) or (
            tops and options.layout == "lists" and not _heads_names(table, first)
        ):
            return None
        if tops or _heads_names(table, first):
            table = with_header(table, remarks)
    named = [getattr(options, f"{use}_column", None) for use in ("list", "weight", "count")]
    if not len(table) or not all(table.named(name) for name in named if isinstance(name, str)):
        return None
    return replace(setting, table=table)


def _heads_names(table: Table, first: list[str]) -> bool:
    """Whether the first row is headings, such as V1, V2, V3, above rows of names."""
    rows = list(zip(*(column.head(ROWS_TRIED)[1:] for column in table.columns), strict=True))
    start = 0 if first[0] else 1  # under an empty corner are labels, which may be 0, 1, 2 as well
    if {*first[1:]} & {name for row in rows for name in row[start:] if name} or len(first) < 2:
        return False
    places = [place for place in map(ordinal_in, first) if place is not None]
    is_numbered = (
        len(places) > 1
        and sorted(places) == list(range(min(places), min(places) + len(places)))
        and min(places) < 2
    )
    has_same_items = len(rows) > 1 and len({frozenset(row[1:]) for row in rows}) == 1
    return (
        not first[0]
        or is_numbered
        or has_same_items
        or header_key(first[0]) in HEADER_WORDS
        or not _SURVEY_KEYS.isdisjoint(map(header_key, first))
    )


def candidates(blank: Reading) -> list[Column]:
    """The columns that could hold the lists; none if something says that a row is no list."""
    setting, options = blank.setting, blank.setting.options
    is_other = setting.tool or options.item_column or setting.score or not blank.table.form.header
    if is_other and not options.transpose:
        return []
    return [column for column in blank.values if column.name != options.list_column]


def with_roles(reading: Reading) -> Reading:
    """The reading with the columns that count and name its lists, and a warning of any others."""
    setting, table, used = reading.setting, reading.table, set(reading.values)
    spare = [column for column in setting.free_columns if column not in used]
    headed = (one for one in spare if _is_count(table, one))
    count = setting.count or next(
        (one for one in headed if one.name != setting.options.list_column), None
    )
    spare = [column for column in spare if column is not count]
    group = _label_column(reading, spare)
    names = [column.name for column in spare if column is not group and column.named]
    warning = (
        f"{table.label}: left out {examples(names)}, which seemed no part of the ranking. "
        f"Name its columns with {as_typed('columns')} to settle this."
    )
    is_doubtful = names and not chosen_columns(setting) and reading.layout.is_transposed
    return replace(reading, group=group, count=count, warnings=(warning,) if is_doubtful else ())


def counts_in(column: Column) -> Floats:
    """The column's whole numbers, in which a mark can only group thousands; NaN for any other cell."""
    is_count, counts = column.matches(_COUNT), np.full(len(column.cells), np.nan)
    digits = pc.replace_substring_regex(column.text, r"[.,]00?$|\D", "")
    counts[is_count] = arrow.to_floats(digits.take(arrow.from_numbers(np.flatnonzero(is_count))))
    return counts


def checked_counts(table: Table, column: Column, remarks: Remarks) -> Floats:
    """A point groups thousands only in a table of decimal commas."""
    has_decimals = table.decimal_mark == "point" and column.matches(r"\.").any()
    counts = table.numbers(column).values.astype(float) if has_decimals else counts_in(column)
    is_whole = np.isfinite(counts) & (counts >= 0) & (counts == counts.round())
    table.refuse_any(~is_whole, "a count must be a whole number, 0 or more. Correct it.", column)
    remarks.note(f"{table.label}: each row counts as often as {quoted(column.name)} says.")
    return counts


def could_count(column: Column) -> bool:
    """Whether a column has whole numbers that are not the rows' own numbers, in any order."""
    if not all(re.match(_COUNT, cell) for cell in column.sample):
        return False
    values = np.sort(counts_in(column))
    is_numbering = (len(values) > 2 or values[0] == 1) and (np.diff(values) == 1).all()
    return not np.isnan(values).any() and not is_numbering


def _is_count(table: Table, column: Column) -> bool:
    """`number` may be an id, and `people` an answer, so under those the cells must look like a tally."""
    if not column.is_numeric or column.key not in VAGUE_COUNT_KEYS:
        return column.is_numeric and names_count(column.name)
    values = counts_in(column)
    is_uneven = values.max() >= UNEVEN_COUNTS * values.min() and (np.diff(values) <= 0).any()
    return bool(is_uneven) and could_count(column) and not is_survey_table(table)


def _label_column(reading: Reading, spare: list[Column]) -> Column | None:
    """The column that names the lists."""
    table = reading.table
    if name := reading.setting.options.list_column:
        return table.all_chosen(name, "list_column")[0]
    texts = [one for one in spare if one.has_words and not one.is_numeric and not one.holds_arrays]
    first = [column for column in spare if column is table.columns[0]]
    if not reading.layout.is_transposed:
        distinct = (one for one in spare[:20] if one in texts or one.key in HEADER_WORDS)
        texts, first = [column for column in distinct if not column.repeated_share], []
    named = [
        one for one in first + texts if one.key in HEADER_WORDS | {"respondentid", "responseid"}
    ]
    return next(iter(named + texts + first), None)


def item_name(column: Column) -> str:
    """ "fig" of "Rank the snacks [fig]"."""
    found = QUESTION_AND_CHOICE.fullmatch(column.caption or column.name)
    return found[2].strip() if found else column.name


def chosen_columns(setting: Setting) -> list[Column]:
    """The columns that `columns` names, unless it names rows."""
    table, selection = setting.table, setting.options.columns
    if selection is None or not table.form.header:
        return []
    by_item = {item_name(column): [column] for column in reversed(table.columns)}
    found = table.selected(selection)
    # A number that names a row chooses that row.
    if found.keys() <= {*table.columns[0].coded.labels} and not all(map(table.named, found)):
        return []
    parts = [columns or by_item.get(entry, []) for entry, columns in found.items()]
    return list(dict.fromkeys(one for part in parts for one in part)) if all(parts) else []


def rows_are_named_as_lists(setting: Setting, firmness: ListHeading = ListHeading.LIKELY) -> bool:
    table = setting.table
    headed = [column for column in table.columns if list_heading(column.name) >= firmness]
    has_items = any(column.key in ITEM_KEYS - VAGUE_ITEM_KEYS for column in table.columns)
    is_named = any(
        not column.repeated_share and (column.has_words or column is table.columns[0])
        for column in headed
    )
    return setting.alone and not has_items and (is_named or is_survey_table(table))


def is_survey_table(table: Table) -> bool:
    return any(column.key in _SURVEY_KEYS for column in table.columns[:3])
