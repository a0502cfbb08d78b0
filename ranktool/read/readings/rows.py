"""Readings in which each row is a list, as in a survey: of ranks under the items, or of names."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    HEADER_WORDS,
    ITEM_KEYS,
    SUMMARY_KEYS,
    VAGUE_ITEM_KEYS,
    ListHeading,
    header_key,
    list_heading,
)
from ranktool.read.cells.numbers import are_ranks, is_number
from ranktool.read.cells.places import ordinal_in, place_of
from ranktool.read.cells.table import Column, Table, split_names
from ranktool.read.formats.turning import with_header
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.setting import Setting, repeated_share
from ranktool.read.remarks import Remarks
from ranktool.spelling import as_typed
from ranktool.wording import examples

_ROWS_TRIED = 50
_MOSTLY = 0.8  # of the rows must be valid: a form may let a respondent give one rank twice
_REPEATS_OF_BALLOTS = 0.25  # of the names down a column; lists with duplicates have far fewer
_WIDEST_SEARCHED = 30  # columns, of which each in turn is left out in search of the ranks
_SURVEY_HEADINGS = (
    "timestamp",
    "start time",
    "start date",
    "completion time",
    "respondent id",
    "response id",
)
_SURVEY_FLAGS = ("status", "finished")
_CHOICE = re.compile(r"(?s)(.*?) ?\[(.+)\]")
_CHOICE_WORD = re.compile(r"(?i)choice|pref|pick|favou?rite")


def item_name(column: Column) -> str:
    """ "fig" of "Rank the snacks [fig]"."""
    found = _CHOICE.fullmatch(column.caption or column.name)
    return found[2].strip() if found else column.name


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
    rows = list(zip(*(column.head(_ROWS_TRIED)[1:] for column in table.columns), strict=True))
    if {*first[1:]} & {name for row in rows for name in row if name} or len(first) < 2:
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
        or _is_survey(first)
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
        *_of_names(setting, replace(reading, layout="lists"), columns),
        *_of_numbers(setting, reading, columns),
    ]
    for reading in found:
        group = _label_column(setting, reading.values)
        if is_told and reading.layout == "wide" and group and _are_not_all_lists(table, group):
            continue
        yield replace(reading, group=group, warnings=_left_out(setting, reading, group))


def _of_numbers(setting: Setting, reading: Reading, columns: list[Column]) -> Iterator[Reading]:
    table, options = setting.table, setting.options
    numeric = [column for column in columns if column.is_numeric or not column.has_words]
    first = table.columns[0]
    is_said_to_name = table.form.indexed or options.header or first.key in HEADER_WORDS
    if list_heading(first.name) or not first.named or (options.transpose and is_said_to_name):
        numeric = [column for column in numeric if column is not first]
    if (
        len(numeric) < 2
        or not any(column.is_numeric for column in numeric)
        or not table.form.header
    ):
        return
    if options.transpose and any(
        column.has_words or table.numbers(column).size_ranks is not None for column in numeric
    ):
        return
    if chosen := chosen_columns(setting):
        yield replace(
            reading,
            values=tuple(chosen),
            support=Support.NAMED if options.transpose else Support.GUESS,
        )
        return
    blocks = (
        _rank_blocks(setting, numeric)
        if setting.best() in (None, "low") or options.transpose
        else []
    )
    for block in blocks:
        is_part = len(block) < len(numeric)
        answer = {
            "transpose": True,
            **({"columns": ",".join(column.name for column in block)} if len(blocks) > 1 else {}),
        }
        if options.transpose:
            support = Support.SHOWN if setting.best() in (None, "low") else Support.GUESS
        else:
            support = _support_of_ranks(setting, block, is_part)
        yield replace(reading, values=tuple(block), support=support, answer=answer)
    if options.transpose or not blocks:
        is_rival = (
            options.columns is None
            and _rows_are_named_as_lists(setting, ListHeading.SURE)
            and not all(are_ranks(table.values(column)) for column in numeric[:3])
        )
        support = Support.USUAL if options.transpose or is_rival else Support.GUESS
        if (
            support > Support.GUESS
            or _rows_are_named_as_lists(setting)
            or (setting.alone and len(table) <= len(numeric) * _ROWS_TRIED)
        ):
            yield replace(reading, values=tuple(numeric), support=support)


def _rank_blocks(setting: Setting, numeric: list[Column]) -> list[list[Column]]:
    """Sets of columns along which the rows hold ranks: each question's, or else the largest."""
    heads = {column: setting.table.values(column)[:_ROWS_TRIED] for column in numeric}

    def hold_ranks(block: list[Column]) -> bool:
        rows = np.column_stack([heads[column] for column in block])
        rows = rows[~np.isnan(rows).all(axis=1)]
        return bool(
            (rows > 1).any(axis=1).sum() > 1
            and np.mean([are_ranks(row) for row in rows]) >= _MOSTLY
        )

    questions: dict[str, list[Column]] = {}
    for column in numeric:
        if found := _CHOICE.fullmatch(column.caption or column.name):
            questions.setdefault(found[1], []).append(column)
    if blocks := [block for block in questions.values() if len(block) > 1 and hold_ranks(block)]:
        return blocks
    if _is_survey_table(setting.table):  # whose forms have fields that nobody fills
        numeric = [
            column for column in numeric if column.is_numeric and column.key not in _SURVEY_FLAGS
        ]
    small = [
        column
        for column in numeric
        if not ((heads[column] < 1) | (heads[column] > len(numeric))).any()
    ]
    trials = [small] + [
        small[:j] + small[j + 1 :]
        for j in range(len(small) if len(small) < _WIDEST_SEARCHED else 1)
    ]
    is_large = (
        block
        for block in trials
        if len(block) > 1 and (2 * len(block) > len(numeric) or _is_survey_table(setting.table))
    )
    return next(([block] for block in is_large if hold_ranks(block)), [])


def _support_of_ranks(setting: Setting, block: list[Column], is_part: bool) -> Support:
    table = setting.table
    if table.columns[0].key in ITEM_KEYS - VAGUE_ITEM_KEYS:
        return Support.GUESS
    if _is_survey_table(table) or all(
        _CHOICE.fullmatch(column.caption or column.name) for column in block
    ):
        return Support.SHOWN
    if all(are_ranks(table.values(column)) for column in block):  # both ways fit
        return Support.USUAL if _rows_are_named_as_lists(setting) else Support.GUESS
    if _rows_are_named_as_lists(setting) or all(column.holds_places for column in block):
        return Support.LIKELY
    return Support.GUESS if is_part else Support.USUAL


def _of_names(setting: Setting, reading: Reading, columns: list[Column]) -> Iterator[Reading]:
    table, options = setting.table, setting.options
    words = [column for column in columns if column.has_words and not column.is_numeric]
    block = chosen_columns(setting) or _sharing_or_later(setting, words)
    if options.transpose and options.header and not table.form.is_typed:
        block = [column for column in block if column is not table.columns[0]]
    if len(block) < 2 or not all(column.has_words or not column.sample for column in block):
        return
    numbered = _in_order_of_headings(block) if table.form.header else []
    if numbered and (len(numbered) == len(block) or _are_choices(setting, numbered)):
        block = numbered if options.columns is None or len(numbered) == len(block) else block
    heads = (column.head(_ROWS_TRIED) for column in block)
    rows = [[name for name in row if name not in ("", "NA")] for row in zip(*heads, strict=True)]
    are_distinct = bool(np.mean([len(set(row)) == len(row) for row in rows]) >= _MOSTLY)
    support = (
        Support.LIKELY
        if options.transpose
        else _support_of_names(setting, block, block == numbered, are_distinct)
    )
    objection = (
        None if are_distinct or support > Support.GUESS else "the names repeat within the rows"
    )
    yield replace(reading, values=tuple(block), support=support, objection=objection)


def _in_order_of_headings(columns: list[Column]) -> list[Column]:
    """Those that are headed by a place, such as "2nd choice", unless two have the same."""
    places = {column: ordinal_in(column.caption or column.name) for column in columns}
    numbered = {column: place for column, place in places.items() if place is not None}
    is_series = len(set(numbered.values())) == len(numbered) > 1
    return sorted(numbered, key=numbered.__getitem__) if is_series else []


def _are_choices(setting: Setting, block: list[Column]) -> bool:
    return _rows_are_named_as_lists(setting) or all(
        _CHOICE_WORD.search(column.name) for column in block
    )


def _support_of_names(
    setting: Setting, block: list[Column], is_numbered: bool, are_distinct: bool
) -> Support:
    """Names that repeat down the columns, and not along the rows, are ballots."""
    repeats = float(np.mean([repeated_share(column) for column in block]))
    are_places = all(place_of(column.name) for column in block)
    if is_numbered and (_are_choices(setting, block) or (are_places and repeats)):
        return Support.SHOWN
    if not are_distinct or repeats < _REPEATS_OF_BALLOTS:
        return Support.GUESS
    names = {name for column in block for name in column.sample}
    is_headed = not any(column.name.removesuffix("#2") in names for column in block)
    # Two columns may be any pairs, such as the home and the away team.
    if is_headed and setting.alone and (len(block) > 2 or _is_survey_table(setting.table)):
        return Support.SHOWN if _is_survey_table(setting.table) else Support.LIKELY
    # Merging repeats lifts the objection to lists in columns, but is no evidence for them.
    return Support.LIKELY if setting.options.duplicates != "error" and is_headed else Support.GUESS


def _sharing_or_later(setting: Setting, words: list[Column]) -> list[Column]:
    """The columns of names. A late choice that few made may share no name with the others."""
    table = setting.table
    sharing = setting.sharing_names(words) if len(words) > 1 else []
    if not table.form.header:  # the first column names the lists, unless its names are items
        return table.columns[table.columns[0] not in sharing :] if words else []
    stems = {_without_place(column.name) for column in sharing}
    return [
        column
        for column in words
        if column in sharing
        or (ordinal_in(column.name) is not None and _without_place(column.name) in stems)
    ]


def _without_place(heading: str) -> str:
    return re.sub(r"\d+\w*|\w+(?= choice)", "", heading.casefold())


def chosen_columns(setting: Setting) -> list[Column]:
    """The columns that `columns` names, unless it names rows."""
    table, text = setting.table, setting.options.columns
    if text is None or not table.form.header:
        return []
    names = split_names(text, [column.name for column in table.columns])
    found = [
        table.named(name)
        or next((column for column in table.columns if item_name(column) == name), None)
        for name in names
    ]
    return list(filter(None, found)) if all(found) else []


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
    return len(table) < _ROWS_TRIED and any(
        header_key(name) in ANNOTATION_KEYS | SUMMARY_KEYS for name in group.sample
    )


def _rows_are_named_as_lists(setting: Setting, firmness: ListHeading = ListHeading.LIKELY) -> bool:
    table = setting.table
    headed = [column for column in table.columns if list_heading(column.name) >= firmness]
    has_items = any(column.key in ITEM_KEYS - VAGUE_ITEM_KEYS for column in table.columns)
    is_named = any(
        not repeated_share(column) and (column.has_words or column is table.columns[0])
        for column in headed
    )
    return setting.alone and not has_items and (is_named or _is_survey_table(table))


def _is_survey_table(table: Table) -> bool:
    return _is_survey([column.name for column in table.columns[:3]])


def _is_survey(headings: list[str]) -> bool:
    return not {*map(header_key, _SURVEY_HEADINGS)}.isdisjoint(map(header_key, headings))
