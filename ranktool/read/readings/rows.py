"""Readings in which each row is a list, as in a survey: of ranks under the items, or of names."""

from collections.abc import Iterator
from dataclasses import replace

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    HEADER_WORDS,
    SUMMARY_KEYS,
    header_key,
)
from ranktool.read.cells.numbers import is_number
from ranktool.read.cells.places import ordinal_in
from ranktool.read.cells.table import Column, Table
from ranktool.read.formats.turning import with_header
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.row_names import names_in_rows
from ranktool.read.readings.row_scores import numbers_in_rows
from ranktool.read.readings.row_signs import ROWS_TRIED, are_survey_headings, chosen_columns
from ranktool.read.readings.setting import Setting
from ranktool.read.remarks import Remarks


def lists_in_rows(setting: Setting, remarks: Remarks) -> Setting | None:
    """A table said to have its lists in rows, with its header; None if it must be turned instead."""
    table, options = setting.table, setting.options
    if (
        options.item_column
        or options.score_column
        or options.effect_column
        or options.layout == "long"
    ):
        return None
    if not table.form.is_typed:
        if len(table) < 2:
            return None
        first = [column.head(1)[0] for column in table.columns]
        below = [Column("", column.cells[1:], 0) for column in table.columns]
        tops = [top for top, column in zip(first[1:], below[1:], strict=True) if column.is_numeric]
        if any(map(is_number, tops)) or (
            tops and options.layout == "lists" and not _heads_names(table, first)
        ):
            return None
        if tops or _heads_names(table, first):
            table = with_header(table, remarks)
    named = [getattr(options, f"{use}_column", None) for use in ("list", "weight")]
    if not len(table) or not all(table.named(name) for name in named if name):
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
        or are_survey_headings(first)
    )


def propose(setting: Setting) -> Iterator[Reading]:
    options, table = setting.options, setting.table
    is_told = options.transpose
    if not is_told and (
        setting.tool or options.item_column or setting.score or not table.form.header
    ):
        return
    columns = [column for column in setting.free_columns if column.name != options.list_column]
    reading = Reading(
        layout="wide",
        in_rows=True,
        table=table,
        support=Support.GUESS,
        answer={"transpose": True},
        values=(),
    )
    found = [
        *names_in_rows(setting, replace(reading, layout="lists"), columns),
        *numbers_in_rows(setting, reading, columns),
    ]
    for reading in found:
        group = _label_column(setting, reading.values)
        if is_told and reading.layout == "wide" and group and _are_not_all_lists(table, group):
            continue
        yield replace(reading, group=group, warnings=_left_out(setting, reading, group))


def _label_column(setting: Setting, values: tuple[Column, ...]) -> Column | None:
    """The column that names the lists."""
    table, used = setting.table, set(values)
    if name := setting.options.list_column:
        return table.chosen(name, "list_column")
    spare = [column for column in setting.free_columns if column not in used]
    texts = [column for column in spare if column.has_words and not column.is_numeric]
    first = [column for column in spare if column is table.columns[0]]
    named = [
        column
        for column in first + texts
        if column.key in HEADER_WORDS or column.key in ("respondentid", "responseid")
    ]
    return next(iter(named + texts + first), None)


def _left_out(setting: Setting, reading: Reading, group: Column | None) -> tuple[str, ...]:
    used = {*reading.values, group}
    names = [column.name for column in setting.free_columns if column not in used and column.named]
    if not names or chosen_columns(setting):
        return ()
    return (
        f"{setting.table.label}: left out {examples(names)}, which seemed no part of the ranking. "
        f"Name its columns with {as_typed('columns')} to settle this.",
    )


def _are_not_all_lists(table: Table, group: Column) -> bool:
    """Rows headed "chr" or "mean" are judged as columns are, once the table is turned."""
    return len(table) < ROWS_TRIED and any(
        header_key(name) in ANNOTATION_KEYS | SUMMARY_KEYS for name in group.sample
    )
