"""Fills the page's template, with the small tables that only the page has."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ranktool.commands.report import pictures
from ranktool.commands.report.answers import Answers, Section
from ranktool.commands.report.commands import Call
from ranktool.commands.report.draft import Draft, leading_rows
from ranktool.commands.report.item_table import COLUMNS, ItemTable, name_cell
from ranktool.commands.report.markup import filled
from ranktool.commands.report.methods import methods
from ranktool.commands.report.pictures import SHOWN, Picture
from ranktool.commands.report.source import Source
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import counted, printable, without_advice
from ranktool.rankings import Floats, Names, Rankings
from ranktool.result import Table

_ROWS_IN_VIEW, _LISTS_IN_VIEW = 50, 40
_LINE_LENGTH, _LINES_OF_CAUTIONS = 160, 4  # in a window of 1,280 by 650 pixels
_ON_CURVES = ("null", "changepoint", "sra", "overlap")  # their notes use "depth" within the lists
_LIST_HEADINGS = {
    "list": "List",
    "group": "Group",
    "first_items": "First items",
    "ranked": "Ranked",
    "tied": "Tied",
    "missing": "Not ranked",
    "column": "Column",
    "best": "Top end",
    "category": "Category",
    "source": "File",
}


Provenance = tuple[str, list[str], list[str]]  # of an analysis: its command, files and notes
_SHOWN_WHOLE = 10  # items; so few are not worth cutting
_LONGEST_LINEAR_SCALE = 30  # ranks
_RIVALS_NAMED = 3
_ENDS = "_lower", "", "_upper"


class Page(NamedTuple):
    html: str  # one file, which needs no other
    pictures: dict[str, Picture]  # by name; the main one is that of the effects, or else the first
    warnings: list[str]
    failures: list[str]


class Leaders(NamedTuple):
    caption: str
    columns: Mapping[str, Sequence[str]]  # by heading; one is "Item"
    # After the interval: each row's start, estimate and end, in per cent of the width.
    bars: Sequence[Sequence[float]] = ()


def page_of(draft: Draft, call: Call, set_name: str | None = None) -> Page:
    answers, parts = draft.answers, draft.parts
    drawn, of_pictures = pictures.drawn(pictures.planned(draft), parts)
    warnings = [*draft.warnings, *of_pictures]
    rankings = draft.source.rankings if draft.source else None
    title = call.options.title or f"What the {'lists' if rankings else 'games'} say"
    weighty = (text for text in warnings if without_advice(text).topic != "aside")
    cautions = [*answers.cautions(), *weighty]
    has_two_ends = answers.shortlist and answers.shortlist.has_two_ends
    html = filled(
        "report.html.jinja",
        call.shortened,
        title=title if set_name is None else f"{title}: {set_name}",
        pictures=drawn,
        warnings=warnings,
        set_name=set_name,
        draft=draft,
        call=call,
        subject=_subject(rankings, parts.inspected),
        cautions=cautions,
        first_cautions=_as_many_as_fit(cautions),
        first_screen=pictures.FIRST_SCREEN,
        first_tables=_first_tables(draft),
        sections=[*_with_provenance(draft, call)],
        items=ItemTable(draft.items, draft.source),
        depth=0 if has_two_ends else draft.summary["depth"],
        meetings=_meetings(draft) if "rating" in draft.items else None,
        lists=_lists_table(parts.inspected, rankings) if rankings else None,
        methods=methods(draft),
        left_out=[f"{as_called(name)}. {why}" for name, why in parts.left_out.items()],
        rows_in_view=_ROWS_IN_VIEW,
        lists_in_view=_LISTS_IN_VIEW,
    )
    main_first = enumerate(sorted(drawn, key=lambda one: one.topic != "effects"))
    by_name = {one.name if place else "": one for place, one in main_first}
    return Page(html, by_name, warnings, [*parts.failures.values()])


def _with_provenance(draft: Draft, call: Call) -> Iterator[tuple[Section, list[Provenance]]]:
    """Each section, with the analyses that it is the first to rest on."""
    parts, waiting = draft.parts, {*draft.parts.results}
    # No single command ranks tables of hits from the rises to the falls.
    has_no_command = draft.source and draft.source.has_middle

    def provenance(name: str) -> Provenance:
        analysis = parts.analyses[name]
        made_lists = analysis.takes_made_lists(call.options)
        return (
            "" if has_no_command else call.command(name, analysis.own, made_lists=made_lists),
            [f"report_{key}.tsv" for key in parts.tables_of[name]],
            [] if name in _ON_CURVES else [*map(without_advice, parts.results[name].notes)],
        )

    for section in draft.answers.sections():
        yield section, [provenance(name) for name in section.analyses if name in waiting]
        waiting -= {*section.analyses}


def _subject(rankings: Rankings | None, inspected: Table) -> str:
    if rankings:
        return f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}"
    games = inspected["games"]
    return f"{counted(games.sum() / 2, 'game')} among {counted(len(games), 'item')}"


def _as_many_as_fit(cautions: list[str]) -> list[str]:
    lines = accumulate(math.ceil(len(text) / _LINE_LENGTH) for text in cautions)
    return cautions[: max(1, sum(total <= _LINES_OF_CAUTIONS for total in lines))]


def _meetings(draft: Draft) -> dict[str, object]:
    """What the page's script needs for the chances of any two items, by their positions."""
    ratings = draft.parts.results["bootstrap"].ratings
    sides = ratings.sides
    return {
        "ratings": draft.items["rating"].round(3).tolist(),
        "links": ratings.links[ratings.order].tolist(),
        "side": sides.side if sides and sides.is_allowed_for else None,
        "advantage": sides.points if sides else 0,
    }


def _lists_table(inspected: Table, rankings: Rankings) -> tuple[str, list[Sequence[str]]]:
    """A caption; and the headings and first rows of `inspect`'s table, without empty columns."""
    count = len(inspected["list"])
    table = {**inspected, "group": np.array(rankings.groups or [None] * count, object)}
    columns = {}
    for name, heading in _LIST_HEADINGS.items():
        own = table[name][:_LISTS_IN_VIEW] if name in table else ()
        if any(cells := ["" if cell is None else printable(str(cell)) for cell in own]):
            columns[heading] = cells
    caption = "Check that each list's first items are those you expect."
    if count > _LISTS_IN_VIEW:
        caption += f" These are {_LISTS_IN_VIEW} of the {count:,} in report_inspect.tsv."
    return caption, [[*columns], *zip(*columns.values(), strict=True)]


def _first_tables(draft: Draft) -> list[Leaders]:
    """Those of the first screen: the items that the first answer is about."""
    if draft.answers.known:
        tests = draft.parts.results["groups"].others["items"]
        keys = ["item", "higher_in", "lower_in", "q_groups"]
        columns = _columns({**tests, "q_groups": tests["q_value"]}, keys, slice(SHOWN))
        return [Leaders("The items on which the groups differ most", columns)]
    if draft.source and draft.source.directions and len(draft.items["item"]):
        return _rises_and_falls(draft.items, draft.source)
    return [_leading_items(draft.items, draft.answers)] if "rank_lower" in draft.items else []


def _columns(table: Table, keys: list[str], rows: Any) -> dict[str, list[str]]:
    return {COLUMNS[key].heading: [*COLUMNS[key].cells(table, rows)] for key in keys}


def _leading_items(items: Table, answers: Answers) -> Leaders:
    rows = slice(SHOWN if len(items["item"]) > _SHOWN_WHOLE else None)
    names, is_rated = items["item"][rows], "rating" in items
    scale, order = ("rating", "leaderboard") if is_rated else ("rank", "consensus")
    caption = f"The top of the {order}" if len(names) < len(items["item"]) else f"The {order}"
    keys = ["rank", "item", f"{scale}_lower"]
    keys += [key for key in ("rating", "rating_change", "is_specific") if key in items]
    keys += ["selected"] if items.get("selected", np.ones(1)).min() < 1 else []
    by_pairs = answers.is_about_pairs_of_items and not is_rated
    if not by_pairs and (listed := items.get("is_shortlisted", np.empty(0))[rows]).any():
        if listed.all():
            caption += ", all on the shortlist"
        else:
            keys.append("is_shortlisted")
    columns = _columns(items, keys, rows)
    if by_pairs and answers.differences:
        level = answers.differences.level
        columns["Not told apart from"] = [_rivals(name, items["item"], level) for name in names]
    ends = np.array([items[f"{scale}{end}"][rows] for end in _ENDS], float)
    is_long = not is_rated and ends.max() > _LONGEST_LINEAR_SCALE
    return Leaders(caption, columns, _bars(np.log(ends) if is_long else ends))


def _rises_and_falls(items: Table, source: Source) -> list[Leaders]:
    """A table for each end of a signed consensus. Their bars are on one scale."""
    ends = leading_rows(items, source, SHOWN)
    shown = np.concatenate([*ends.values()])
    is_pooled = "effect" in items and bool(np.isfinite(items["effect"][shown]).all())
    keys = ["effect", "effect_lower", "i_squared"] if is_pooled else ["lists_up", "lists_down"]
    bars = _bars(np.array([items[f"effect{end}"][shown] for end in _ENDS])) if is_pooled else []
    tables = []
    for number, (title, rows) in enumerate(ends.items()):
        listed = items["is_shortlisted"][rows].sum() if "is_shortlisted" in items else 0
        share = "all" if listed == len(rows) else f"the first {listed}" if listed else "none"
        columns, own_bars = _columns(items, ["item", *keys], rows), bars[number * len(rows) :]
        tables.append(Leaders(f"{title}, {share} on the shortlist", columns, own_bars))
    return tables


def _rivals(name: str, order: Names, level: Sequence[tuple[str, str]]) -> str:
    rivals = [one for one in order if (name, one) in level or (one, name) in level]
    others = [one for one in order if one != name and one not in rivals]
    if len(rivals) <= _RIVALS_NAMED:
        return ", ".join(map(name_cell, rivals))
    if len(others) <= _RIVALS_NAMED:
        return f"any but {', '.join(map(name_cell, others))}" if others else "any"
    return f"{len(rivals)} items"


def _bars(places: Floats) -> list[list[float]]:
    bars: list[list[float]] = (100 * (places - places.min()) / (np.ptp(places) or 1)).T.tolist()
    return bars
