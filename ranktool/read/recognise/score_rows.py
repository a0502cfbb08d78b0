"""A row for each list, with its rank or score of the item that heads each column."""

import numpy as np

from ranktool.rankings import Floats
from ranktool.read.cells import headings
from ranktool.read.cells.numbers import are_ranks, may_name_choice, names_choice, place_of
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise import list_rows
from ranktool.read.recognise.list_rows import QUESTION_AND_CHOICE, ROWS_TRIED, VALID_SHARE, in_rows
from ranktool.read.recognise.reading import SCORE_ROWS, Reading, Setting

_SURVEY_FLAGS = ("status", "finished")  # Qualtrics' own small numbers


def recognise(setting: Setting, columns: list[Column]) -> Reading | None:
    table, options = setting.table, setting.options
    chosen = list_rows.chosen_columns(setting)
    numeric = chosen or _numbers(setting, columns)
    if len(numeric) < 2 or not table.form.header or not any(one.is_numeric for one in numeric):
        return None
    blocks = _rank_blocks(setting, numeric) if setting.may_be_low() else []
    if not setting.has_lists_in_rows:
        blocks = [block for block in blocks if _are_lists(setting, block, numeric)]
    elif not chosen and _must_be_turned(table, numeric):
        return None
    elif chosen or not blocks or (setting.best() and not _is_form(setting, blocks[0])):
        blocks = [numeric]  # with an end given, the other columns may hold scores as well
    if not (block := list_rows.only_ranking(setting, blocks)):
        return None
    are_places = all(names_choice(one.name) or may_name_choice(one.name) for one in block)
    are_places = are_places or (not options.transpose and _may_be_places(block))
    if are_places and not (options.layout or (options.transpose and options.best)):
        raise setting.unclear("the numbers may be ranks, or the names of the items")
    return in_rows(SCORE_ROWS, setting, block)


def _numbers(setting: Setting, columns: list[Column]) -> list[Column]:
    """Without those that name or count the lists."""
    table, options, first = setting.table, setting.options, setting.table.columns[0]
    numeric = [one for one in columns if one.is_numeric or not one.has_words]
    is_said_to_name = table.form.indexed or options.header or first.key in headings.HEADER_WORDS
    is_label = headings.list_heading(first.name) or not first.named
    is_label = is_label or (len(table) > len(numeric) + 2 and first.counts_rows)
    spare = [setting.group, list_rows.count_column(setting, [])]
    if is_label or (options.transpose and is_said_to_name):
        spare.append(first)
    return [column for column in numeric if column not in spare]


def _must_be_turned(table: Table, numeric: list[Column]) -> bool:
    """Rows headed "chr" or "mean" are judged as columns are, and so are extreme numbers."""
    labels = map(headings.header_key, table.columns[0].sample if len(table) < ROWS_TRIED else [])
    return not (headings.ANNOTATION_KEYS | headings.SUMMARY_KEYS).isdisjoint(labels) or any(
        column.has_words or column.numbers.size_ranks is not None for column in numeric
    )


def _rank_blocks(setting: Setting, numeric: list[Column]) -> list[list[Column]]:
    """The columns along which the rows hold ranks: each question's, or else all the small numbers."""
    heads = {column: _sampled(column) for column in numeric}

    def hold_ranks(block: list[Column]) -> bool:
        rows = np.column_stack([heads[column] for column in block])
        rows = rows[~np.isnan(rows).all(axis=1)]
        is_ordered = (rows > 1).any(axis=1).sum() > 1
        faulty = sum(not are_ranks(row) for row in rows)
        is_one_slip = faulty == 1 and len(rows) > 3 and _is_form(setting, block)
        return bool(is_ordered and (faulty <= len(rows) - VALID_SHARE * len(rows) or is_one_slip))

    questions: dict[str, list[Column]] = {}
    for column in numeric:
        if found := QUESTION_AND_CHOICE.fullmatch(column.title):
            questions.setdefault(found[1], []).append(column)
        elif headings.mentions_rank(column.name):
            questions.setdefault("rank", []).append(column)
    if blocks := [block for block in questions.values() if len(block) > 1 and hold_ranks(block)]:
        return blocks
    if setting.is_survey:  # whose forms have fields that nobody fills
        numeric = [one for one in numeric if one.is_numeric and one.key not in _SURVEY_FLAGS]
    small = [one for one in numeric if not ((heads[one] < 1) | (heads[one] > len(numeric))).any()]
    is_large = len(small) > 1 and (2 * len(small) > len(numeric) or setting.is_survey)
    return [small] if is_large and hold_ranks(small) else []


def _sampled(column: Column) -> Floats:
    """From all over the table, which may be sorted. A word is a gap here, and is named later."""
    rows = np.linspace(0, len(column.cells) - 1, min(len(column.cells), ROWS_TRIED)).astype(int)
    if not column.has_words:
        return np.asarray(column.values[rows])
    return np.array([place_of(column.packed[row]) or np.nan for row in rows.tolist()], float)


def _is_form(setting: Setting, block: list[Column]) -> bool:
    return setting.is_survey or all(QUESTION_AND_CHOICE.fullmatch(one.title) for one in block)


def _may_be_places(block: list[Column]) -> bool:
    """Whether the headings are one word with 1, 2, 3…, which in some language may mean "choice"."""
    stem = block[0].key.removesuffix("1")
    is_series = [one.key for one in block] == [f"{stem}{j + 1}" for j in range(len(block))]
    is_captioned = any(column.caption for column in block)
    return is_series and stem.isalpha() and stem not in headings.ITEM_KEYS and not is_captioned


def _are_lists(setting: Setting, block: list[Column], numeric: list[Column]) -> bool:
    """Whether rows that hold ranks are the lists, where no option says so."""
    table, first = setting.table, setting.table.columns[0]
    if first.key in headings.SURE_ITEM_KEYS:
        return False
    has_names = any(one.has_words and not one.repeated_share for one in table.columns)
    is_weighted = any(one.key in headings.WEIGHT_KEYS for one in table.columns)
    is_tally = (is_weighted or list_rows.count_column(setting, block)) and not has_names
    if _is_form(setting, block) or is_tally:
        return True
    is_named, is_all = list_rows.rows_are_named_as_lists(setting), len(block) == len(numeric)
    if all(column.holds_ranks for column in block):
        if is_named:
            raise setting.unclear("both the rows and the columns hold ranks")
        return False
    is_numbered = is_all and not first.named and first.counts_rows
    if is_named or is_numbered or all(column.holds_places for column in block):
        return True
    if is_all or len(block) > 2:
        raise setting.unclear("the rows hold ranks, so each may be a list")
    return False
