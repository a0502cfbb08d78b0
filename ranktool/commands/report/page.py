"""Fills the page's template."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ranktool.commands.report import pictures
from ranktool.commands.report.answers import Section
from ranktool.commands.report.commands import Call
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.item_table import item_table
from ranktool.commands.report.leaders import first_tables
from ranktool.commands.report.markup import filled
from ranktool.commands.report.methods import methods
from ranktool.commands.report.pictures import Picture
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import counted, printable, without_advice
from ranktool.rankings import Rankings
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


class Page(NamedTuple):
    html: str  # one file, which needs no other
    pictures: dict[str, Picture]  # by name; the main one is that of the effects, or else the first
    warnings: list[str]
    failures: list[str]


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
        first_tables=first_tables(draft),
        sections=[*_with_provenance(draft, call)],
        items=item_table(draft.items, draft.source),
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
            [f"report_{key}.tsv" for key in parts.tables_of(name)],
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
