"""Which layout a table has, and what each of its columns is for."""

from dataclasses import dataclass

from ranktool.options.reading import InputOptions, Layout
from ranktool.read.headings import (
    ITEM_HEADERS,
    ITEM_KEYS,
    LIST_HEADERS,
    RANK_HEADERS,
    SCORE_HEADERS,
)
from ranktool.read.item_column import item_column, without_row_numbers
from ranktool.read.list_columns import chosen_columns, wide_columns
from ranktool.read.numbers import is_missing, is_number
from ranktool.read.remarks import Remarks
from ranktool.read.table import Column, Table, header_key
from ranktool.read.tools import Tool, recognise
from ranktool.wording import examples


@dataclass(frozen=True, kw_only=True)
class Roles:
    layout: Layout
    values: list[Column]  # scores; names for `lists`; none where the rows are in order
    item: Column | None = None  # None where rows are only numbered
    group: Column | None = None  # names the lists of a `long` table
    position: Column | None = None  # ranks that stand beside the values
    beside: Column | None = None  # scores that stand beside the chosen ranks
    weight: Column | None = None
    effect: Column | None = None
    category: Column | None = None
    tool: Tool | None = None
    is_single: bool = False  # the file is one list


def roles_of(table: Table, options: InputOptions, remarks: Remarks, *, alone: bool) -> Roles:
    """`alone` says that no other file comes with this one."""
    tool = recognise(table)
    weight_name = getattr(options, "weight_column", None)
    weight = table.chosen(weight_name, "--weight-column") if weight_name else None
    named = options.effect_column
    effect = (
        table.chosen(named, "--effect-column")
        if named
        else table.find(*(tool.effects if tool else ()))
    )
    named = options.category_column if options.categories is None else None
    category = table.chosen(named, "--category-column") if named else None
    columns = [
        each
        for each in without_row_numbers(table, tool, options, remarks, alone=alone)
        if each not in (weight, category) and (each is not effect or tool)
    ]
    if not columns:
        raise table.error("there is only the column of weights. Add the items and their scores.")
    group = _group_column(table, columns, tool, options)
    columns = [each for each in columns if each is not group]
    if not columns:
        raise table.error("there is only the column that names the lists. Add the items.")
    if group is None and _holds_ordered_names(table, columns, tool, options, alone):
        return _lists_roles(table, columns, options)
    item = item_column(table, columns, tool, options, remarks)
    others = [each for each in columns if each is not item]
    numeric = [each for each in others if each.is_numeric]
    is_wide = options.layout == "wide" or options.columns is not None or (alone and not tool)
    is_rank_and_score = (
        len(numeric) == 2 and table.find(*RANK_HEADERS) and table.find(*SCORE_HEADERS)
    )
    is_one_ranking = options.score_column or (is_rank_and_score and options.columns is None)
    if group is None and is_wide and not is_one_ranking and numeric:
        values = wide_columns(table, item, others, options, remarks)
        return Roles(
            layout="wide",
            values=values,
            item=item,
            weight=weight,
            tool=tool,
            effect=effect,
            category=category,
        )
    score, position, beside = _score_column(table, numeric, tool, options)
    if score is None and others:
        _doubt_row_order(table, others, options, remarks)
    return Roles(
        layout="long" if group else "wide",
        values=[score] if score else [],
        item=item,
        group=group,
        position=position,
        beside=beside,
        weight=weight,
        effect=effect,
        category=category,
        tool=tool,
        is_single=group is None,
    )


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
        repeats = len(set(names)) < len(names) or ("" in names and column is columns[0])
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
    return column.has_words or column.key in ITEM_KEYS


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
    values = others if is_position or (others and first.key in RANK_HEADERS) else columns
    if options.columns is not None:
        values = chosen_columns(table, options.columns)
    return Roles(layout="lists", values=values, position=first if is_position else None)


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
        beside = scores[0] if len(scores) == 1 else table.find(*SCORE_HEADERS)
        return rank, None, beside
    if len(scores) > 1:
        raise table.error(
            f"several columns hold numbers: {examples((each.name for each in scores), 15)}. Pass "
            "--score-column NAME, with --best low, high or abs to say which end is the top."
        )
    if not scores and (named := table.find(*RANK_HEADERS, *SCORE_HEADERS)):
        return named, None, None  # its words will be named as errors
    return (scores[0] if scores else None), rank, None


def _doubt_row_order(
    table: Table, unused: list[Column], options: InputOptions, remarks: Remarks
) -> None:
    """Scores such as "<0.001" or "2x" look like text, and the rows may be in any order."""
    names = examples(each.name for each in unused)
    if options.best:
        raise table.error(
            f"--best needs scores, but there are no numbers in {names}. Write the scores as plain "
            "numbers, or leave --best out if the rows are in order, best first."
        )
    if not options.item_column:
        remarks.warn(
            f"{table.label}: there are no numbers in {names}, so the order of the rows was taken "
            "as the ranking. Pass --item-column to confirm that."
        )
