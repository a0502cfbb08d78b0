"""What a user is shown where a table is not recognised: its columns, and a recipe for each layout."""

from typing import Any

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.read.cells.table import Column, Table
from ranktool.read.remarks import Question

_MOST_COLUMNS = 30
_ITEM, _SCORE = {"item_column": "ITEM"}, {"score_column": "SCORE", "best": "END"}
_IN_ROWS, _ABC = {"transpose": True}, {"columns": "A,B,C"}
# What a row may be, and the options that say so.
_RECIPES: dict[str, dict[str, Any]] = {
    "an item, with a number for each list": {**_ITEM, **_ABC, "best": "END"},
    "an item of the file's one list": {**_ITEM, **_SCORE},
    "one item of one of the lists": {"list_column": "LIST", **_ITEM, **_SCORE},
    "a place, with a name for each list": {"layout": "lists", **_ABC},
    "a list of names, best first": {**_IN_ROWS, "layout": "lists", **_ABC},
    "a list, with a number for each item": {**_IN_ROWS, "layout": "wide", **_ABC, "best": "END"},
    "a list in one cell, such as a;b;c": {"layout": "packed", "item_column": "CELL"},
    "a game, with its outcome": {"pair_columns": "A,B", "winner_column": "OUTCOME"},
    "a game, with two scores": {"pair_columns": "A,B", "pair_scores": "X,Y"},
    "a pair, with each side's wins": {"pair_columns": "A,B", "pair_wins": "X,Y"},
}


def unclear(table: Table, reason: str, name: str | None) -> Question:
    """`name` is what the options may call the file, if it is one of several."""
    lines = [*_columns(table), "Add the options for what a row is:"]
    for row, options in _RECIPES.items():
        if "transpose" in options and not table.form.header:  # `columns` would then choose rows
            options = {name: value for name, value in options.items() if name != "columns"}
        lines.append(f"  {row:{max(map(len, _RECIPES))}}  {as_typed(**options)}")
    lines += [
        "Put columns in place of the capitals: by name, number, range (4-7) or pattern (fold*).",
        "Where two columns name an item or a list together, give both: A,B.",
        "END is the top: low for ranks and p-values, high for points.",
        f"If some lists lack items, add {as_typed(missing='below')} where they show only their tops, "
        f"or else {as_typed(missing='unknown')}.",
        f"If a row stands for several lists, add {as_typed(count_column='COUNT')}; "
        f"for several queries, {as_typed(by='QUERY')}.",
    ]
    if name:
        own = as_typed(score_column=f"{name}=SCORE", best=f"{name}=END")
        lines.append(f"To leave the other files as they are read, name this one: {own}")
    return Question(table.error(f"it is unclear how to read this table: {reason}."), columns=lines)


def _columns(table: Table) -> list[str]:
    """Each column's number, heading, kind and first values."""
    shown = table.columns[:_MOST_COLUMNS]
    names = [quoted(column.name)[1:-1] for column in shown]
    lines = []
    for column, name in zip(shown, names, strict=True):
        kind = "numbers" if column.is_numeric else "text" if column.has_words else "empty"
        kind = "times" if column.holds_times else kind
        cells = ", ".join(f"{cell[:20]}…" if cell[20:] else cell for cell in column.sample[:3])
        lines.append(f"{column.position + 1:4}  {name:{max(map(len, names))}}  {kind:7}  {cells}")
    if more := len(table.columns) - len(shown):
        last = quoted(table.columns[-1].name)
        lines.append(f"      and {counted(more, 'more column')}, up to {last}")
    return lines


def may_count(column: Column, option: str) -> InputError:
    """`option` is the one that would make it a count."""
    use: dict[str, Any] = {option: column.name}
    return column.file.error(
        f"{quoted(column.name)} may say how often each row counts. If so, pass {as_typed(**use)}; "
        f"if not, {as_typed(ignore_columns=column.name)}."
    )
