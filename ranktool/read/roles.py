"""Which layout a table has, and what each of its columns is for."""

import re
from dataclasses import dataclass

import numpy as np

from ranktool.options.reading import InputOptions, Layout
from ranktool.read.header import ITEM_HEADERS, LIST_HEADERS
from ranktool.read.numbers import are_ranks, is_missing, is_number
from ranktool.read.remarks import Remarks
from ranktool.read.table import Column, Table, header_key
from ranktool.read.tools import Tool, recognise
from ranktool.wording import examples, quoted

RANK_HEADERS = ("rank", "position", "place", "pos")
_SCORE_HEADERS = ("score", "value", "importance", "pvalue", "p")


@dataclass(frozen=True, kw_only=True)
class Roles:
    layout: Layout
    values: list[Column]  # scores; names for `lists`; none where the rows are in order
    item: Column | None = None  # None where rows are only numbered
    group: Column | None = None  # names the lists of a `long` table
    position: Column | None = None  # ranks that stand beside the values
    beside: Column | None = None  # scores that stand beside the chosen ranks
    weight: Column | None = None
    tool: Tool | None = None
    is_single: bool = False  # the file is one list


def roles_of(table: Table, options: InputOptions, remarks: Remarks, *, alone: bool) -> Roles:
    """`alone` says that no other file comes with this one."""
    tool = recognise(table)
    weight_name = getattr(options, "weight_column", None)
    weight = table.chosen(weight_name, "--weight-column") if weight_name else None
    columns = [each for each in _without_row_numbers(table, options) if each is not weight]
    if not columns:
        raise table.error("there is only the column of weights. Add the items and their scores.")
    group = _group_column(table, columns, tool, options)
    columns = [each for each in columns if each is not group]
    if not columns:
        raise table.error("there is only the column that names the lists. Add the items.")
    if group is None and _holds_ordered_names(table, columns, tool, options, alone):
        return _lists_roles(table, columns, options)
    item = _item_column(table, columns, tool, options, remarks)
    others = [each for each in columns if each is not item]
    numeric = [each for each in others if each.is_numeric]
    is_wide = options.layout == "wide" or options.columns is not None or (alone and not tool)
    is_rank_and_score = (
        len(numeric) == 2 and table.find(*RANK_HEADERS) and table.find(*_SCORE_HEADERS)
    )
    is_one_ranking = options.score_column or (is_rank_and_score and options.columns is None)
    if group is None and is_wide and not is_one_ranking and numeric:
        values = _wide_columns(table, others, options, remarks)
        return Roles(layout="wide", values=values, item=item, weight=weight, tool=tool)
    score, position, beside = _score_column(table, numeric, tool, options)
    return Roles(
        layout="long" if group else "wide",
        values=[score] if score else [],
        item=item,
        group=group,
        position=position,
        beside=beside,
        weight=weight,
        tool=tool,
        is_single=group is None,
    )


def wanted_names(text: str, known: list[str]) -> list[str]:
    """What --columns names. A name may itself hold a comma."""
    parts, names = text.split(","), []
    while parts:
        joined = (n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in known)
        length = next(joined, 1)
        names.append(",".join(parts[:length]).strip())
        del parts[:length]
    return list(dict.fromkeys(names))


def _chosen_columns(table: Table, text: str) -> list[Column]:
    names = wanted_names(text, [each.name for each in table.columns])
    return [table.chosen(name, "--columns") for name in names]


def _are_whole_numbers(column: Column) -> bool:
    return (
        all(cell.isdecimal() for cell in column.sample)
        and column.matches(r"^\d{1,15}$").all().item()
    )


def _counts_rows(table: Table, column: Column) -> bool:
    if not _are_whole_numbers(column):
        return False
    values = table.numbers(column).values
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())


def _without_row_numbers(table: Table, options: InputOptions) -> list[Column]:
    """R and pandas save the numbers of the rows as a first column without a header."""
    first, *others = table.columns
    is_unnamed = table.how["header"] and (not first.named or first.key in ("x", "unnamed0"))
    if not is_unnamed or not others or options.item_column == first.name:
        return table.columns
    is_spare = others[0].has_words or table.find(*ITEM_HEADERS) or options.layout == "lists"
    return others if is_spare and _are_whole_numbers(first) else table.columns


def _group_column(
    table: Table, columns: list[Column], tool: Tool | None, options: InputOptions
) -> Column | None:
    if options.list_column:
        return table.chosen(options.list_column, "--list-column")
    if options.layout in ("wide", "lists"):
        return None
    if tool and tool.lists:
        return table.find(tool.lists)
    taken = (options.item_column, options.score_column)
    for column in filter(None, map(table.find, LIST_HEADERS)):
        if column.name in taken or column not in columns:
            continue
        names = column.names()
        repeats = len(set(filter(None, names))) < len(names) - names.count("")
        items = [each for each in columns if each is not column and _could_name_items(each)]
        if options.layout == "long" or (repeats and items and not _is_wide(table, column, items)):
            return column
    if options.layout == "long":
        known = examples((each.name for each in columns), 15)
        raise table.error(
            f"no header says which column names the lists. Give --list-column one of {known}."
        )
    return None


def _could_name_items(column: Column) -> bool:
    return column.has_words or column.key in map(header_key, ITEM_HEADERS)


def _is_wide(table: Table, column: Column, items: list[Column]) -> bool:
    """Whether a column headed "model" or "source" is a list or a label, as no item recurs."""
    names = items[0].names()
    others = sum(each.is_numeric for each in table.columns if each is not items[0])
    return len(set(names)) == len(names) and (others > 1 or not column.has_words)


def _holds_ordered_names(
    table: Table, columns: list[Column], tool: Tool | None, options: InputOptions, alone: bool
) -> bool:
    if options.layout or tool or options.item_column or options.score_column:
        return options.layout == "lists"
    first, *others = columns
    if not others or any(each.is_numeric and not _is_mixed(each, first) for each in others):
        return False
    if len(others) == 1 and not first.has_words:
        return False
    if not alone and options.columns is None:
        if not first.has_words or table.find(*ITEM_HEADERS):
            return False
        raise table.error(
            f"there are several columns of names ({examples(each.name for each in columns)}). "
            "Pass --item-column NAME to use one, or --layout lists if each is a list."
        )
    return True


def _is_mixed(column: Column, first: Column) -> bool:
    """Whether a column's words are the first column's names, among names like 007."""
    words = {cell for cell in column.sample if not is_number(cell) and not is_missing(cell)}
    return bool(words) and words <= set(first.sample)


def _lists_roles(table: Table, columns: list[Column], options: InputOptions) -> Roles:
    first, *others = columns
    is_position = (
        bool(others)
        and first.is_numeric
        and not first.has_words
        and (first.key in RANK_HEADERS or others[0].has_words)
    )
    values = others if is_position else columns
    if options.columns is not None:
        values = _chosen_columns(table, options.columns)
    return Roles(layout="lists", values=values, position=first if is_position else None)


def _item_column(
    table: Table, columns: list[Column], tool: Tool | None, options: InputOptions, remarks: Remarks
) -> Column | None:
    if options.item_column:
        return table.chosen(options.item_column, "--item-column")
    if tool and (known := _filled(table, tool.items)):
        return known
    first = columns[0]
    named = next((each for each in map(table.find, ITEM_HEADERS) if each in columns), None)
    is_row_names = table.how["header"] and not first.named
    if is_row_names and tool and not first.has_words and _counts_rows(table, first):
        columns, is_row_names = columns[1:], False
    if table.suffix == ".rnk" or is_row_names or table.how.get("indexed"):
        return first
    texts = [each for each in columns if each.has_words]
    labels = [each for each in texts if not _repeats(each)]  # not a column of "Up" and "Down"
    if first in labels and not first.is_numeric:
        return first
    if named:
        return first if first.key in map(header_key, ITEM_HEADERS) else named
    if labels or (texts and not tool):
        return (labels if tool else texts)[0]
    if tool:
        raise table.error(
            f"this {tool.name} table has no item column. Save it again with its row names, or "
            "pass --item-column NAME."
        )
    return _item_among_numbers(table, columns, options, remarks)


def _filled(table: Table, names: tuple[str, ...]) -> Column | None:
    found = filter(None, map(table.find, names))
    return next((each for each in found if not all(map(is_missing, each.sample))), None)


def _repeats(column: Column) -> bool:
    return 2 * len(set(column.sample)) <= len(column.sample)


def _item_among_numbers(
    table: Table, columns: list[Column], options: InputOptions, remarks: Remarks
) -> Column | None:
    first = columns[0]
    codes = {cell for cell in first.sample if re.fullmatch(r"0\d+", cell)}
    are_own = codes and not any(codes & set(each.sample) for each in columns[1:])
    if are_own or (len(columns) == 1 and _are_whole_numbers(first)):
        return first
    could_be_ids = _are_whole_numbers(first) and not are_ranks(table.numbers(first).values)
    if options.layout == "wide" and (options.columns or not could_be_ids):
        if _counts_rows(table, first) and options.columns is None:
            remarks.warn(
                f"{table.label}: column {quoted(first.name)} counts up from the top, but was read "
                "as a list. If it numbers the items, name it with --item-column."
            )
        return None
    raise table.error(
        "there are only numbers, and no column names the items. Pass --layout wide if each row "
        "is an item, --layout lists if the numbers are item ids in ranked order, or "
        f"--item-column {quoted(first.name)} if that column holds the ids."
    )


def _wide_columns(
    table: Table, others: list[Column], options: InputOptions, remarks: Remarks
) -> list[Column]:
    if options.columns is not None:
        return _chosen_columns(table, options.columns)
    if texts := [each for each in others if each.has_words and not each.is_numeric]:
        for column in texts:
            if any(map(is_number, column.sample)):
                table.numbers(column)  # names the first word among the numbers
        remarks.warn(
            f"{table.label}: left out {examples(each.name for each in texts)}, where there is "
            "text and no ranks or scores. Name the lists with --columns to confirm."
        )
    return [each for each in others if each not in texts]


def _score_column(
    table: Table, numeric: list[Column], tool: Tool | None, options: InputOptions
) -> tuple[Column | None, Column | None, Column | None]:
    """The column to rank by, then any ranks and any scores that should agree with it."""
    rank = next((each for each in numeric if each.key in RANK_HEADERS), None)
    scores = [each for each in numeric if each is not rank]
    if options.score_column or tool:
        name = options.score_column
        score = (
            table.chosen(name, "--score-column")
            if name
            else table.find(*(tool.scores if tool else ()))
        )
        if tool and score:
            own = {header_key(name): ranks for name, ranks in tool.ranks.items()}.get(score.key)
            rank = table.find(own) if own else None
        return score, None if rank is score else rank, None
    if table.suffix == ".rnk":
        return next(iter(table.columns[1:]), None), None, None
    if rank and not (options.best and len(scores) == 1):
        beside = scores[0] if len(scores) == 1 else table.find(*_SCORE_HEADERS)
        return rank, None, beside
    if len(scores) > 1:
        raise table.error(
            f"several columns hold numbers: {examples((each.name for each in scores), 15)}. Pass "
            "--score-column NAME, with --best low, high or abs to say which end is the top."
        )
    if not scores and (named := table.find(*RANK_HEADERS, *_SCORE_HEADERS)):
        return named, None, None  # its words will be named as errors
    return (scores[0] if scores else None), rank, None
