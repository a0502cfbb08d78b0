"""A row for each list, with its rank or score of the item that heads each column."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.rankings import Floats
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    HEADER_WORDS,
    ITEM_KEYS,
    RANK_KEYS,
    SUMMARY_KEYS,
    VAGUE_ITEM_KEYS,
    WEIGHT_KEYS,
    ListHeading,
    header_key,
    list_heading,
    names_query,
)
from ranktool.read.cells.numbers import Numbers, are_ranks
from ranktool.read.cells.places import may_name_choice, names_choice, place_of
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract.duplicates import settle_duplicates
from ranktool.read.extract.from_scores import ScoreLists
from ranktool.read.extract.listing import Listing, Named
from ranktool.read.extract.row_lists import RowLists
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.recognise.families import Families
from ranktool.read.recognise.items import counts_rows
from ranktool.read.recognise.list_rows import (
    QUESTION_AND_CHOICE,
    ROWS_TRIED,
    VALID_SHARE,
    candidates,
    chosen_columns,
    is_survey_table,
    item_name,
    rows_are_named_as_lists,
    with_roles,
)
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Remarks

_WIDEST_SEARCHED = 30  # columns, of which each in turn is left out in search of the ranks
_MOST_COLUMNS_ADDED = 200
_MOST_LISTS_AN_ITEM = 50  # a longer table is not offered on its side, unless something points to it
_SURVEY_FLAGS = ("status", "finished")  # Qualtrics' own small numbers


def _propose(blank: Reading) -> Iterator[Reading]:
    for reading in map(with_roles, _blocks(replace(blank, answer={"transpose": True}))):
        # Rows headed "chr" or "mean" are judged as columns are, once the table is turned.
        labels = reading.group.sample if reading.group and len(blank.table) < ROWS_TRIED else []
        is_described = any(header_key(name) in ANNOTATION_KEYS | SUMMARY_KEYS for name in labels)
        if not (is_described and blank.setting.options.transpose):
            yield _with_places_as_items(reading)


def _with_places_as_items(reading: Reading) -> Reading:
    """Under "Choice 2" may stand the rank of an item so called, or the number of one's second."""
    names, options = [column.name for column in reading.values], reading.setting.options
    if options.layout or (options.transpose and options.best):
        return reading
    if all(map(names_choice, names)):
        return replace(
            reading, support=Support.GUESS, doubt="the headings are places, and no items"
        )
    if all(map(may_name_choice, names)):
        return replace(reading, support=Support.GUESS, answer={**reading.answer, "layout": "wide"})
    return reading


def _blocks(reading: Reading) -> Iterator[Reading]:
    setting, table, options = reading.setting, reading.table, reading.setting.options
    columns = candidates(reading)
    numeric = [column for column in columns if column.is_numeric or not column.has_words]
    first = table.columns[0]
    is_said_to_name = table.form.indexed or options.header or first.key in HEADER_WORDS
    is_label = list_heading(first.name) or (
        len(table) > len(numeric) + 2 and counts_rows(table, first)
    )
    if is_label or not first.named or (options.transpose and is_said_to_name):
        numeric = [column for column in numeric if column is not first]
    if (
        len(numeric) < 2
        or not table.form.header
        or not any(column.is_numeric for column in numeric)
    ):
        return
    if options.transpose and not all(
        _is_comparable_along_rows(table, column) for column in numeric
    ):
        return
    if chosen := chosen_columns(setting):
        support = Support.NAMED if options.transpose else Support.GUESS
        yield replace(reading, values=tuple(chosen), support=support)
        return
    blocks = _rank_blocks(setting, numeric) if setting.best() in (None, "low") else []
    for block in blocks:
        names = {"columns": table.spelt(block)} if len(blocks) > 1 else {}
        ranks = replace(reading, values=tuple(block), answer={**reading.answer, **names})
        yield replace(ranks, support=_support_of_ranks(ranks, is_part=len(block) < len(numeric)))
    if options.transpose or (not blocks and _could_be_scores(setting, numeric)):
        reading = replace(
            reading, values=tuple(numeric), support=_support_of_scores(setting, numeric)
        )
        yield reading if options.transpose else _advisable(reading)


def _advisable(reading: Reading) -> Reading:
    """Scores are compared along a row, so the columns must be of one family."""
    if any(column.key in RANK_KEYS for column in reading.values):
        return replace(reading, doubt="a heading names ranks, and no item")
    families = Families(reading.table, reading.values)
    labels = [one for one in reading.values if one in families.describing or names_query(one.name)]
    is_mixed = families.strangers or not families.on_one_scale(*reading.values)
    is_mixed = is_mixed or 2 * len(labels) >= len(reading.values)
    return replace(reading, doubt="the columns are unlike each other" if is_mixed else None)


def _is_comparable_along_rows(table: Table, column: Column) -> bool:
    """Numbers too small for a double are ordered within their column only."""
    return not column.has_words and table.numbers(column).size_ranks is None


def _could_be_scores(setting: Setting, numeric: list[Column]) -> bool:
    is_short = len(setting.table) <= len(numeric) * _MOST_LISTS_AN_ITEM
    return rows_are_named_as_lists(setting) or (setting.alone and is_short)


def _support_of_scores(setting: Setting, numeric: list[Column]) -> Support:
    table, options = setting.table, setting.options
    is_rival = (
        options.columns is None
        and rows_are_named_as_lists(setting, ListHeading.SURE)
        and not all(are_ranks(table.values(column)) for column in numeric[:3])
    )
    return Support.USUAL if options.transpose or is_rival else Support.GUESS


def _rank_blocks(setting: Setting, numeric: list[Column]) -> list[list[Column]]:
    """Sets of columns along which the rows hold ranks: each question's, or else the largest."""
    heads = {column: _first_values(setting.table, column) for column in numeric}

    def hold_ranks(block: list[Column]) -> bool:
        rows = np.column_stack([heads[column] for column in block])
        rows = rows[~np.isnan(rows).all(axis=1)]
        return bool(
            (rows > 1).any(axis=1).sum() > 1
            and np.mean([are_ranks(row) for row in rows]) >= VALID_SHARE
        )

    questions: dict[str, list[Column]] = {}
    for column in numeric:
        if found := QUESTION_AND_CHOICE.fullmatch(column.caption or column.name):
            questions.setdefault(found[1], []).append(column)
    if blocks := [block for block in questions.values() if len(block) > 1 and hold_ranks(block)]:
        return blocks
    if is_survey_table(setting.table):  # whose forms have fields that nobody fills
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
        if len(block) > 1 and (2 * len(block) > len(numeric) or is_survey_table(setting.table))
    )
    if large := next(filter(hold_ranks, is_large), None):
        return [large]
    for run in filter(hold_ranks, _runs_that_add_up(small[:_MOST_COLUMNS_ADDED], heads)):
        blocks += [run] * all({*run}.isdisjoint(block) for block in blocks)
    return blocks


def _first_values(table: Table, column: Column) -> Floats:
    """With a gap for a word among them, which is named once the reading is chosen."""
    if not column.has_words:
        return table.values(column)[:ROWS_TRIED]
    return np.array([place_of(cell) or np.nan for cell in column.head(ROWS_TRIED)], float)


def _runs_that_add_up(columns: list[Column], heads: dict[Column, Floats]) -> Iterator[list[Column]]:
    """Neighbours whose rows have the sum of 1, 2, 3…, the longest runs first."""
    if len(columns) < 3 or len(heads[columns[0]]) < 4:
        return
    sums = np.nancumsum([heads[columns[0]] * 0, *map(heads.__getitem__, columns)], axis=0)
    for size in range(len(columns), 2, -1):
        totals = sums[size:] - sums[:-size]
        fitting, filled = (totals == size * (size + 1) / 2).sum(axis=1), (totals > 0).sum(axis=1)
        for start in np.flatnonzero(fitting >= np.maximum(VALID_SHARE * filled, 4)):
            yield columns[start : start + size]


def _support_of_ranks(reading: Reading, *, is_part: bool) -> Support:
    setting, table, block = reading.setting, reading.table, reading.values
    is_question = all(
        QUESTION_AND_CHOICE.fullmatch(column.caption or column.name) for column in block
    )
    is_form = is_question or is_survey_table(table)
    if setting.options.transpose:  # with an end given, the other columns may hold scores as well
        return Support.SHOWN if is_form or not is_part or not setting.best() else Support.GUESS
    if table.columns[0].key in ITEM_KEYS - VAGUE_ITEM_KEYS:
        return Support.GUESS
    if is_form:
        return Support.SHOWN
    is_weighted = any(one.key in WEIGHT_KEYS for one in table.columns if one not in block)
    has_items = any(one.has_words and not one.repeated_share for one in table.columns)
    if (is_weighted or with_roles(reading).count) and not has_items:
        return Support.LIKELY
    if all(are_ranks(table.values(column)) for column in block):  # both ways fit
        return Support.USUAL if rows_are_named_as_lists(setting) else Support.GUESS
    is_numbered = counts_rows(table, table.columns[0]) and not table.columns[0].named
    if (
        (is_numbered and not is_part)
        or rows_are_named_as_lists(setting)
        or all(one.holds_places for one in block)
    ):
        return Support.LIKELY
    return Support.GUESS if is_part else Support.USUAL


def _lists(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, options, columns = reading.table, reading.setting.options, reading.values
    rows, maker = RowLists(reading, remarks), ScoreLists(reading, vocabulary, remarks)
    names = [item_name(column) for column in columns]
    codes = vocabulary.encode(
        names if len(set(names)) == len(names) else [one.name for one in columns]
    )
    parsed = [table.numbers(column) for column in columns]
    matrix = np.column_stack([numbers.values for numbers in parsed]).astype(float)
    are_places, is_keyed = any(numbers.are_places for numbers in parsed), bool(options.best_keys())
    is_blank = np.isnan(matrix).all(axis=1).tolist()
    contents = [
        () if blank else (values.tobytes(), is_keyed and name)
        for values, blank, name in zip(matrix, is_blank, rows.names, strict=True)
    ]

    def make(row: int) -> Listing:
        numbers = Numbers(matrix[row], are_places=are_places)
        listing = Listing(
            name=rows.names[row],
            source=table.label,
            codes=codes,
            numbers=numbers,
            lists_the_top=False,
        )
        maker.set_end(listing, None)
        return listing

    named = rows.named(contents, make)
    listings = list(dict.fromkeys(listing for _, listing in named))
    maker.check_ends(listings)
    for listing in listings:
        maker.add_sign(listing, None, np.empty(0, np.intp))
        if options.layout == "sets":
            maker.make_set(listing)
        settle_duplicates(
            listing,
            vocabulary.names,
            lambda j: f"column {columns[j].position + 1}",
            options,
            remarks,
        )
    return named


LAYOUT = Layout(
    name="wide",
    option="wide",
    words="a list in each row, from {values}",
    propose=_propose,
    lists=_lists,
    list_a_row=True,
    is_transposed=True,
)
