"""What the layouts with a row for each list share: the header, and the roles of the other columns."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells import headings
from ranktool.read.cells.headings import HEADER_WORDS, WEIGHT_KEYS, header_key
from ranktool.read.cells.numbers import count_up, is_number, ordinal_in
from ranktool.read.cells.selection import entries_of
from ranktool.read.cells.table import Column, Table, joined_column
from ranktool.read.formats.turning import with_header
from ranktool.read.recognise.reading import Layout, Reading, Setting
from ranktool.read.recognise.recipes import may_count
from ranktool.tabular import arrow

ROWS_TRIED = 50
_UNEVEN_COUNTS = 4  # the largest over the smallest: tallies differ in size, as ages do not
_MOST_CAST = 100_000  # where even the least number is larger, they are ids
VALID_SHARE = 0.8  # of the rows must be valid: a form may let a respondent give one rank twice
QUESTION_AND_CHOICE = re.compile(r"(?s)(.*?) ?\[(.+)\]")

_COUNT = r"^(\d{1,15}|[1-9]\d{0,2}([,.' \xa0]\d{3}){1,4})([.,]00?)?$"


def with_lists_in_rows(setting: Setting) -> Setting | None:
    """A table said to have its lists in rows, with its header; None if it must be turned instead."""
    table, options = setting.table, setting.options
    names_a_column = options.item_column or options.score_column or options.effect_column
    if names_a_column or options.layout == "long":
        return None
    if not table.form.is_typed:
        if len(table) < 2:
            return None
        first = [column.head(1)[0] for column in table.columns]
        below = [column.with_cells(column.cells[1:]) for column in table.columns]
        counts = table.selected((options.count_column or "",))[options.count_column or ""]
        cells = [*zip(first, below, table.columns, strict=True)]
        tops = [top for top, rest, one in cells[1:] if rest.is_numeric and one not in counts]
        is_headed = (not counts and options.count_column in first) or _heads_names(setting, first)
        is_headed |= any(one in counts and not is_number(top) for top, _, one in cells)
        is_headed |= {*entries_of(options.columns or "", first)} <= {*first} - {""} and bool(tops)
        if any(map(is_number, tops)) or (tops and options.layout == "lists" and not is_headed):
            return None
        if tops or is_headed:
            table = with_header(table)
    named = [getattr(options, f"{use}_column", None) for use in ("list", "weight", "count")]
    has_named = all(table.selected((one,))[one] for one in named if isinstance(one, str))
    return replace(setting, table=table) if has_named else None


def _heads_names(setting: Setting, first: list[str]) -> bool:
    """Whether the first row is headings, such as V1, V2, V3, above rows of names."""
    table, options = setting.table, setting.options
    rows = list(zip(*(column.head(ROWS_TRIED)[1:] for column in table.columns), strict=True))
    start = 0 if first[0] else 1  # under an empty corner are labels, which may be 0, 1, 2 as well
    if {*first[1:]} & {name for row in rows for name in row[start:] if name} or len(first) < 2:
        return False
    places = sorted(place for place in map(ordinal_in, first) if place is not None)
    is_numbered = len(places) > 1 and count_up(np.array(places))
    has_same_items = len(rows) > 1 and len({frozenset(row[1:]) for row in rows}) == 1
    return (
        not first[0]
        or (options.layout is not None and options.columns is not None)
        or is_numbered
        or has_same_items
        or header_key(first[0]) in HEADER_WORDS
        or not headings.SURVEY_KEYS.isdisjoint(map(header_key, first))
    )


def in_rows(layout: Layout, setting: Setting, block: list[Column]) -> Reading:
    """The reading of these columns, with those that count and name the lists."""
    count = count_column(setting, block)
    spare = [column for column in setting.free_columns if column not in (*block, count)]
    if count is None and setting.group is None and not setting.is_survey:
        _check_no_count(setting, block, spare)
    group = setting.group or _label_column(layout, setting.table, spare)
    return Reading(layout, setting, tuple(block), group=group, count=count)


def count_column(setting: Setting, block: list[Column]) -> Column | None:
    """The column beside the block that the options or its heading make a count."""
    spare = (one for one in setting.free_columns if one not in (*block, setting.group))
    return setting.count or next((one for one in spare if _is_count(setting, one)), None)


def _check_no_count(setting: Setting, block: list[Column], spare: list[Column]) -> None:
    """A spare column of whole numbers may count the rows, above all if no two are alike."""
    table, options = setting.table, setting.options
    numeric = [one for one in spare if one.is_numeric and len({*one.sample}) > 1]
    # A tally of ballots names nobody, and says nothing else in numbers.
    texts = (one for one in spare if one.has_words and not headings.names_remarks(one.name))
    has_people = len(numeric) > 1 or (len(table) > 2 and not all(o.repeated_share for o in texts))
    for column in numeric if not options.columns else ():
        name, is_whole, counts = column.name, _could_count(column), counts_in(column)
        is_id = (table.form.indexed and not column.position) or headings.names_identifier(name)
        if column.key not in WEIGHT_KEYS and (is_id or not is_whole or counts.min() > _MOST_CAST):
            continue
        is_tally = is_whole and not has_people and counts.max() >= _UNEVEN_COUNTS * counts.min()
        is_fact = (np.diff(counts) > 0).all() or headings.describes_item(name)  # an id, or an age
        is_weight = column.key in WEIGHT_KEYS
        is_likely = is_weight or not (is_fact or joined_column(block).repeated_share)
        if (is_tally and is_likely) or ((is_tally or is_likely) and not options.layout):
            raise may_count(column, "count_column" if is_whole else "weight_column")


def counts_in(column: Column) -> Floats:
    """The column's whole numbers, in which a mark can only group thousands; NaN for any other cell."""
    column = column.with_cells(pc.utf8_normalize(column.text, "NFKC"))  # full-width digits
    is_count, counts = column.matches(_COUNT), np.full(len(column.cells), np.nan)
    digits = pc.replace_substring_regex(column.text, r"[.,]00?$|\D", "")
    counts[is_count] = arrow.to_floats(digits.take(arrow.from_numbers(np.flatnonzero(is_count))))
    return counts


def checked_counts(column: Column) -> Floats:
    """A point groups thousands only in a table of decimal commas."""
    has_decimals = column.file.decimal_mark == "point" and column.matches(r"\.").any()
    counts = column.numbers.values.astype(float) if has_decimals else counts_in(column)
    is_whole = np.isfinite(counts) & (counts >= 0) & (counts == counts.round())
    column.refuse_any(~is_whole, "a count must be a whole number, 0 or more. Correct it.")
    column.file.note(f"each row counts as often as {quoted(column.name)} says.")
    return counts


def _could_count(column: Column) -> bool:
    """Whether a column has whole numbers that are not the rows' own numbers, in any order."""
    if not all(re.match(_COUNT, cell) for cell in column.sample):
        return False
    values = np.sort(counts_in(column))
    is_numbering = (len(values) > 2 or values[0] == 1) and (np.diff(values) == 1).all()
    return not np.isnan(values).any() and not is_numbering


def _is_count(setting: Setting, column: Column) -> bool:
    """`number` may be an id, and `people` an answer, so under those the cells must look like a tally."""
    if not column.is_numeric or column.key not in headings.VAGUE_COUNT_KEYS:
        return column.is_numeric and headings.names_count(column.name) and not column.holds_places
    values = counts_in(column)
    is_uneven = values.max() >= _UNEVEN_COUNTS * values.min() and (np.diff(values) <= 0).any()
    return bool(is_uneven) and _could_count(column) and not setting.is_survey


def _label_column(layout: Layout, table: Table, spare: list[Column]) -> Column | None:
    """The column that names the lists."""
    texts = [one for one in spare if one.has_words and not one.is_numeric and not one.holds_arrays]
    first = [column for column in spare if column is table.columns[0]]
    if not layout.is_transposed:
        distinct = (one for one in spare[:20] if one in texts or one.key in HEADER_WORDS)
        texts, first = [column for column in distinct if not column.repeated_share], []
    named = [one for one in first + texts if one.key in HEADER_WORDS | headings.RESPONDENT_KEYS]
    return next(iter(named + texts + first), None)


def item_name(column: Column) -> str:
    """ "fig" of "Rank the snacks [fig]"."""
    found = QUESTION_AND_CHOICE.fullmatch(column.title)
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


def rows_are_named_as_lists(setting: Setting) -> bool:
    columns = setting.table.columns
    labels = (one for one in columns if one.has_words or one is columns[0])
    is_named = any(headings.names_lists(one.name) and not one.repeated_share for one in labels)
    has_items = any(column.key in headings.SURE_ITEM_KEYS for column in columns)
    return setting.alone and not has_items and (is_named or setting.is_survey)


def only_ranking(setting: Setting, blocks: list[list[Column]]) -> list[Column]:
    """The one block of columns that holds a ranking, if any does."""
    if len(blocks) > 1:
        raise setting.unclear(
            f"a ranking starts at each of {examples(one[0].name for one in blocks)}"
        )
    return blocks[0] if blocks else []
