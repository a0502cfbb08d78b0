"""A row of names for each list, as on a ballot."""

import re

import numpy as np

from ranktool.messages.wording import quoted
from ranktool.read.cells.headings import words_in
from ranktool.read.cells.numbers import (
    are_ranks,
    may_name_choice,
    names_choice,
    ordinal_in,
    place_of,
)
from ranktool.read.cells.table import Column
from ranktool.read.recognise import list_rows
from ranktool.read.recognise.list_rows import ROWS_TRIED, chosen_columns, count_column, in_rows
from ranktool.read.recognise.reading import NAME_ROWS, Reading, Setting

_REPEATS_OF_BALLOTS = 0.25  # of the names down a column; lists with duplicates have far fewer
_CHOICE_WORD = re.compile(r"(?i)choice|pref|pick|favou?rite")
_VERDICT_WORDS = {"best", "worst", "most", "least", "top", "bottom", "winner", "chosen", "selected"}


def by_headings(setting: Setting, columns: list[Column]) -> Reading | None:
    """The options name the columns, or they are headed as places: "1st", "Choice 2"."""
    chosen = chosen_columns(setting)
    if chosen and setting.has_lists_in_rows and setting.options.layout == "lists":
        return in_rows(NAME_ROWS, setting, _in_order(chosen))
    if block := _of_numbered_items(setting, chosen or columns):
        return in_rows(NAME_ROWS, setting, block)
    block = _numbered(_names(setting, columns)) if setting.table.form.header else []
    are_places = all(place_of(column.name) for column in block)
    are_places = are_places and (_repeats(block) > 0 or count_column(setting, block) is not None)
    are_choices = all(_CHOICE_WORD.search(column.name) for column in block)
    is_series = len({_without_place(column.title) for column in block}) == 1
    is_series = is_series or (len(block) > 2 and _are_distinct(block))
    is_series = is_series and list_rows.rows_are_named_as_lists(setting)
    if block and (are_places or are_choices or is_series):
        return in_rows(NAME_ROWS, setting, _in_order(chosen) or block)
    return None


def by_cells(setting: Setting, _: list[Column]) -> Reading | None:
    """Names repeat down the columns, but not along the rows."""
    block = _names(setting, setting.free_columns)
    questions = [] if setting.options.columns else _ranking_questions(block)
    block = list_rows.only_ranking(setting, questions) or _in_order(block)
    if setting.has_lists_in_rows:
        return in_rows(NAME_ROWS, setting, block) if block else None
    if not block or not _are_distinct(block) or not _are_one_family(block):
        return None
    names = {name for column in block for name in column.sample}
    is_headed = not any(column.name.removesuffix("#2") in names for column in block)
    # Two columns may be any pairs, such as the home and the away team.
    are_ballots = setting.is_survey or (len(block) > 2 and setting.alone)
    are_ballots = are_ballots and is_headed and _repeats(block) >= _REPEATS_OF_BALLOTS
    if not (are_ballots or count_column(setting, block)):
        return None
    for column in (one for one in setting.free_columns if one not in block):
        is_letters = {*column.sample} <= {*"ABCDEFGH"[: len(block)]} and len({*column.sample}) > 1
        if is_letters or _VERDICT_WORDS & {*words_in(column.name)}:
            raise setting.unclear(f"{quoted(column.name)} may choose among each row's items")
    return in_rows(NAME_ROWS, setting, block)


def _names(setting: Setting, columns: list[Column]) -> list[Column]:
    """The columns of names, if there are several. A late choice may share none with the others."""
    table, options = setting.table, setting.options
    columns = [column for column in columns if column is not setting.group]
    words = [column for column in columns if column.has_words and not column.is_numeric]
    block = chosen_columns(setting) if words else []
    if not block and words:
        sharing = setting.sharing_names(words)
        stems = {_without_place(column.name) for column in sharing}
        later = [one for one in words if ordinal_in(one.name) and _without_place(one.name) in stems]
        block = [column for column in words if column in sharing or column in later]
        if not table.form.header:  # the first column names the lists, unless its names are items
            block = [one for one in columns if one in sharing or one is not table.columns[0]]
    if options.transpose and options.header and not table.form.is_typed:
        block = [column for column in block if column is not table.columns[0]]
    are_names = all(column.has_words or not column.sample for column in block)
    return block if len(block) > 1 and are_names else []


def _of_numbered_items(setting: Setting, columns: list[Column]) -> list[Column]:
    """Under "1st" and "2nd", numbers that recur from row to row are names."""
    headed = (one for one in columns if names_choice(one.name) or may_name_choice(one.name))
    block = _numbered([column for column in headed if column.is_numeric])
    if not block or setting.best() or not (_are_distinct(block) and _are_one_family(block)):
        return []
    rows = np.column_stack([column.values[:ROWS_TRIED] for column in block])
    are_choices = all(_CHOICE_WORD.search(column.name) for column in block)
    are_places = all(names_choice(column.name) for column in block)
    are_names = are_places or (are_choices and not any(map(are_ranks, rows)))
    if setting.has_lists_in_rows:
        return block if are_names or setting.options.layout == "lists" else []
    are_orders = are_choices or len({frozenset(row) for row in rows.tolist()}) == 1
    are_lists = all(column.holds_ranks for column in block)
    return block if are_names and are_orders and not are_lists else []


def _are_distinct(block: list[Column]) -> bool:
    """Whether the rows seldom hold a name twice."""
    heads = (column.head(ROWS_TRIED) for column in block)
    rows = [[name for name in row if name not in ("", "NA")] for row in zip(*heads, strict=True)]
    return bool(np.mean([len(set(row)) == len(row) for row in rows]) >= list_rows.VALID_SHARE)


def _repeats(block: list[Column]) -> float:
    return sum(column.repeated_share for column in block) / max(len(block), 1)


def _ranking_questions(block: list[Column]) -> list[list[Column]]:
    """Among other questions, those whose columns are numbered from 1 and hold ballots."""
    stems: dict[str, list[Column]] = {}
    for column in block:
        stems.setdefault(_without_place(column.title), []).append(column)
    series = [
        own for own in map(_numbered, stems.values()) if own and ordinal_in(own[0].title) == 1
    ]
    repeating = (own for own in series if own[0].repeated_share >= _REPEATS_OF_BALLOTS)
    return list(filter(_are_distinct, repeating))


def _numbered(columns: list[Column]) -> list[Column]:
    """Those that are headed by a number, in its order, unless two have the same."""
    places = {column: ordinal_in(column.title) for column in columns}
    numbered = {column: place for column, place in places.items() if place is not None}
    is_series = len(set(numbered.values())) == len(numbered) > 1
    return sorted(numbered, key=numbered.__getitem__) if is_series else []


def _in_order(columns: list[Column]) -> list[Column]:
    numbered = _numbered(columns)
    return numbered if len(numbered) == len(columns) else columns


def _without_place(heading: str) -> str:
    return re.sub(r"\d+[a-z]*(?!.*\d)|\w+(?= choice)", "", heading.casefold())


def _are_one_family(columns: list[Column]) -> bool:
    """Whether shared names link all the columns, and fill most of their cells."""
    names = [set(column.sample) for column in columns]
    linked = set(names[0])
    for _ in names:
        linked = linked.union(*(own for own in names if own & linked))
    shared = {name for name in linked if sum(name in own for own in names) > 1}
    cells = [name in shared for column in columns for name in column.sample]
    return all(own <= linked for own in names) and 2 * sum(cells) > len(cells)
