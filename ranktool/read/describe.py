"""Says how the input was read, for the user and for the manifest."""

from collections.abc import Sequence
from typing import Any

from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.read.listing import Listing
from ranktool.read.roles import Roles
from ranktool.read.separator import NAMES
from ranktool.wording import counted, examples, quoted

_TOPS = {"low": "lowest first", "high": "highest first", "abs": "largest absolute value first"}


def how_read(roles: Roles, listings: Sequence[Listing]) -> dict[str, Any]:
    is_scored = any(each.kind == "scores" for each in listings)
    has_one_column = roles.is_single or roles.group is not None
    return {
        "layout": "one list" if roles.is_single else roles.layout,
        "tool": roles.tool.name if roles.tool else None,
        "item_column": roles.item.name if roles.item else None,
        "list_column": roles.group.name if roles.group else None,
        "score_column": roles.values[0].name if has_one_column and roles.values else None,
        "columns": None if has_one_column else [each.name for each in roles.values],
        "values": "scores" if is_scored else listings[0].kind,
        "best": listings[0].best,
    }


def in_words(how: dict[str, Any]) -> str:
    """Such as "wide layout (tab-separated, with a header); items in 'gene'; ranks"."""
    layout = (
        how["layout"] if how["layout"] in ("one list", "PrefLib") else f"{how['layout']} layout"
    )
    form: list[Any] = [
        how.get("tool"),
        how.get("sheet") and f"sheet {quoted(how['sheet'])}",
        how.get("sep") and f"{NAMES.get(how['sep'], quoted(how['sep']))}-separated",
        how.get("encoding") not in (None, "utf-8") and how["encoding"],
        how.get("transposed") and "transposed",
        "header" in how and ("with a header" if how["header"] else "no header"),
    ]
    column = how.get("score_column")
    columns = [column] if column else how.get("columns")
    where = f" in {examples(columns, 6)}" if columns and how["header"] else ""
    values = {
        "order": "in order, best first",
        "ranks": f"ranks{where}, 1 first",
        "scores": f"scores{where}, {_TOPS[how['best']]}",
    }
    parts = [
        f"{layout} ({', '.join(filter(None, form))})" if any(form) else layout,
        how.get("list_column") and f"lists in {quoted(how['list_column'])}",
        how.get("item_column") and how["header"] and f"items in {quoted(how['item_column'])}",
        values[how["values"]],
    ]
    return "; ".join(filter(None, parts))


def reading_notes(readings: Sequence[tuple[str, dict[str, Any]]]) -> list[str]:
    """One line for all the files that were read alike."""
    labels: dict[str, list[str]] = {}
    for label, how in readings:
        labels.setdefault(in_words(how), []).append(label)
    return [
        f"Read {each[0] if len(each) == 1 else examples(each) + ', each'}: {words}."
        for words, each in labels.items()
    ]


def shape_note(rankings: Rankings, options: InputOptions) -> str:
    """How many lists and items there are, and what was done to them."""
    shortest, longest = int(rankings.listed.min()), int(rankings.listed.max())
    lengths = f"{shortest:,} to {longest:,}" if shortest < longest else f"{longest:,}"
    parts = [
        f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}",
        shortest < rankings.total and f"each ranking {lengths}",
        options.reverse and "from the bottom up",
        rankings.last is not rankings.first and bool(rankings.tied.any()) and "with ties",
    ]
    return ", ".join(each for each in parts if isinstance(each, str) and each) + "."
