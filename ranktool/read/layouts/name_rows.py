"""A row of names for each list, as on a ballot."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.messages.wording import examples
from ranktool.read.cells.headings import describes_item, names_identifier
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.places import may_name_choice, names_choice, ordinal_in, place_of
from ranktool.read.cells.table import Column
from ranktool.read.extract import damaged_names
from ranktool.read.extract.from_names import FOR_SCORES, NameLists
from ranktool.read.extract.listing import Named
from ranktool.read.extract.row_lists import RowLists
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.recognise.items import counts_rows
from ranktool.read.recognise.list_rows import (
    ROWS_TRIED,
    VALID_SHARE,
    candidates,
    chosen_columns,
    could_count,
    is_survey_table,
    rows_are_named_as_lists,
    with_roles,
)
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.setting import Setting, are_one_family
from ranktool.read.remarks import Remarks

_REPEATS_OF_BALLOTS = 0.25  # of the names down a column; lists with duplicates have far fewer
_MAY_BE_GIFTS = "two names beside a number may be a giver and a receiver"
_CHOICE_WORD = re.compile(r"(?i)choice|pref|pick|favou?rite")


def _propose(blank: Reading) -> Iterator[Reading]:
    setting, table, options = blank.setting, blank.table, blank.setting.options
    yield from _of_numbered_items(blank)
    yield from _with_any_count(blank)
    words = [column for column in candidates(blank) if column.has_words and not column.is_numeric]
    block = (words and chosen_columns(setting)) or _sharing_or_later(setting, words)
    if options.transpose and options.header and not table.form.is_typed:
        block = [column for column in block if column is not table.columns[0]]
    if len(block) < 2 or not all(column.has_words or not column.sample for column in block):
        return
    numbered = _in_order_of_headings(block) if table.form.header else []
    if numbered and (len(numbered) == len(block) or _are_choices(setting, numbered)):
        block = numbered if options.columns is None or len(numbered) == len(block) else block
    questions = [] if block == numbered or options.columns else _ranking_questions(block)
    for question in questions:
        answer = {"transpose": True, "columns": table.spelt(sorted(question, key=block.index))}
        yield with_roles(
            replace(blank, values=tuple(question), support=Support.SHOWN, answer=answer)
        )
    are_distinct = _are_distinct(block)
    support = (
        Support.LIKELY
        if options.transpose
        else _support_of_names(setting, block, block == numbered, are_distinct)
    )
    doubt = None
    if block != numbered and not options.transpose and not are_one_family(block):
        support, doubt = Support.GUESS, "the columns of names have few names in common"
    reading = with_roles(
        replace(blank, values=tuple(block), answer={"transpose": True}, doubt=doubt)
    )
    has_scores = any(one.is_numeric and one is not reading.count for one in blank.values)
    if len(block) == 2 and has_scores and support == Support.GUESS and block != numbered:
        reading = replace(reading, doubt=_MAY_BE_GIFTS)
    # Only 1, 2, 3… could be the places of names in columns.
    is_tally = reading.count and (setting.count or not counts_rows(table, reading.count))
    support = Support.SHOWN if is_tally and are_distinct and not (doubt or questions) else support
    is_possible = are_distinct or support > Support.GUESS
    yield replace(
        reading,
        support=support,
        objection=None if is_possible else "the names repeat within the rows",
    )


def _with_any_count(blank: Reading) -> Iterator[Reading]:
    """Ballots and one column of whole numbers, which may count them under any heading, or none."""
    setting, numeric = blank.setting, [one for one in blank.values if one.is_numeric]
    if setting.options.transpose or setting.count or setting.tool or len(numeric) != 1:
        return
    block, count = [one for one in blank.values if one.has_words], numeric[0]
    is_tally = (
        could_count(count) and not names_identifier(count.name) and not describes_item(count.name)
    )
    if is_tally and len(block) > 1 and _are_distinct(block) and are_one_family(block):
        answer = {"transpose": True, "count_column": count.name}
        are_places = all(may_name_choice(one.name) or names_choice(one.name) for one in block)
        doubt = _MAY_BE_GIFTS if len(block) == 2 and block[0].named and not are_places else None
        yield replace(blank, values=tuple(block), count=count, answer=answer, doubt=doubt)


def _of_numbered_items(blank: Reading) -> Iterator[Reading]:
    """Under "1st" and "2nd", numbers that recur from row to row are names."""
    setting, table, options = blank.setting, blank.table, blank.setting.options
    headed = (
        one for one in candidates(blank) if names_choice(one.name) or may_name_choice(one.name)
    )
    block = _in_order_of_headings([column for column in headed if column.is_numeric])
    if not block or setting.best() or not (_are_distinct(block) and are_one_family(block)):
        return
    rows = np.column_stack([table.values(column)[:ROWS_TRIED] for column in block])
    are_choices = all(_CHOICE_WORD.search(column.name) for column in block)
    are_names = all(names_choice(one.name) for one in block) or (
        are_choices and not any(map(are_ranks, rows))
    )
    if options.transpose:
        is_shown = are_names or options.layout == "lists"
    else:
        are_orders = are_choices or len({frozenset(row) for row in rows.tolist()}) == 1
        is_shown = (
            are_names and are_orders and not all(are_ranks(table.values(one)) for one in block)
        )
    if is_shown or not options.transpose:
        support = Support.SHOWN if is_shown else Support.GUESS
        answer = {"transpose": True, "layout": "lists"}
        yield with_roles(replace(blank, values=tuple(block), support=support, answer=answer))


def _are_distinct(block: list[Column]) -> bool:
    """Whether the rows seldom hold a name twice."""
    heads = (column.head(ROWS_TRIED) for column in block)
    rows = [[name for name in row if name not in ("", "NA")] for row in zip(*heads, strict=True)]
    return bool(np.mean([len(set(row)) == len(row) for row in rows]) >= VALID_SHARE)


def _ranking_questions(block: list[Column]) -> list[list[Column]]:
    """Among other questions, those whose columns are numbered from 1 and hold ballots."""
    stems: dict[str, list[Column]] = {}
    for column in block:
        stems.setdefault(_without_place(column.caption or column.name), []).append(column)
    return [
        columns
        for columns in map(_in_order_of_headings, stems.values())
        if len(columns) > 1
        and ordinal_in(columns[0].caption or columns[0].name) == 1
        and _are_distinct(columns)
        and columns[0].repeated_share >= _REPEATS_OF_BALLOTS
    ]


def _in_order_of_headings(columns: list[Column]) -> list[Column]:
    """Those that are headed by a place, such as "2nd choice", unless two have the same."""
    places = {column: ordinal_in(column.caption or column.name) for column in columns}
    numbered = {column: place for column, place in places.items() if place is not None}
    is_series = len(set(numbered.values())) == len(numbered) > 1
    return sorted(numbered, key=numbered.__getitem__) if is_series else []


def _are_choices(setting: Setting, block: list[Column]) -> bool:
    return rows_are_named_as_lists(setting) or all(
        _CHOICE_WORD.search(column.name) for column in block
    )


def _support_of_names(
    setting: Setting, block: list[Column], is_numbered: bool, are_distinct: bool
) -> Support:
    """The support for ballots: names that repeat down the columns but not along the rows."""
    repeats = float(np.mean([column.repeated_share for column in block]))
    are_places = all(place_of(column.name) for column in block)
    if is_numbered and (_are_choices(setting, block) or (are_places and repeats)):
        return Support.SHOWN
    if not are_distinct or repeats < _REPEATS_OF_BALLOTS:
        return Support.GUESS
    names = {name for column in block for name in column.sample}
    is_headed = not any(column.name.removesuffix("#2") in names for column in block)
    # Two columns may be any pairs, such as the home and the away team.
    if is_headed and setting.alone and (len(block) > 2 or is_survey_table(setting.table)):
        return Support.SHOWN if is_survey_table(setting.table) else Support.LIKELY
    # Merging repeats lifts the objection to lists in columns, but is no evidence for them.
    return Support.LIKELY if setting.options.duplicates != "error" and is_headed else Support.GUESS


def _sharing_or_later(setting: Setting, words: list[Column]) -> list[Column]:
    """The columns of names. A late choice that few made may share no name with the others."""
    table = setting.table
    sharing = setting.sharing_names(words)
    if not table.form.header:  # the first column names the lists, unless its names are items
        rest = table.columns[table.columns[0] not in sharing :] if words else []
        return [column for column in rest if column is not setting.count]
    stems = {_without_place(column.name) for column in sharing}
    return [
        column
        for column in words
        if column in sharing
        or (ordinal_in(column.name) is not None and _without_place(column.name) in stems)
    ]


def _without_place(heading: str) -> str:
    return re.sub(r"\d+[a-z]*(?!.*\d)|\w+(?= choice)", "", heading.casefold())


def _lists(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, options = reading.table, reading.setting.options
    for column in reading.values:
        damaged_names.warn_of_dates(table, column, remarks)
    rows, maker = RowLists(reading, remarks), NameLists(table.label, options, vocabulary, remarks)
    cells = list(zip(*(column.packed for column in reading.values), strict=True))
    # Each different row, under its first name.
    different = dict(zip(reversed(cells), reversed(rows.names), strict=True))
    lists = {name: list(row) for row, name in reversed(different.items())}
    damaged_names.strip_padding(table, lists, remarks)
    labels = (label for column in reading.values for label in column.coded.labels)
    if blanks := {label for label in labels if re.match(damaged_names.NO_VOTE, label)}:
        remarks.note(f"{table.label}: {examples(sorted(blanks))} counted as no name.")
    if any("" in names for names in lists.values()) and options.layout != "sets":
        remarks.note(f"{table.label}: where a row skips a place, its later names moved up.")
    named = {
        row: tuple(one for one in lists[name] if one and one not in blanks)
        for row, name in different.items()
    }
    orders = [named[row] for row in cells]
    return rows.named(
        orders,
        lambda row: maker.listing(
            rows.names[row], list(orders[row]), None, lambda _: table.locate(row, 0)
        ),
    )


LAYOUT = Layout(
    name="lists",
    option="lists",
    words="a list in each row, from {values}",
    propose=_propose,
    lists=_lists,
    list_a_row=True,
    is_transposed=True,
    ignores=FOR_SCORES,
)
