"""Fills the page's template."""

import base64
import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files
from itertools import accumulate
from typing import Self

import jinja2
import numpy as np
from markupsafe import Markup

from ranktool.commands.report import leaders, pictures
from ranktool.commands.report.answers import Section
from ranktool.commands.report.commands import Call
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.item_table import item_table
from ranktool.commands.report.markup import isolated, script_data
from ranktool.commands.report.methods import methods
from ranktool.commands.report.pictures import Picture
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import counted, without_advice
from ranktool.rankings import Rankings
from ranktool.result import Table
from ranktool.write.text import printable

_ROWS_IN_VIEW, _LISTS_IN_VIEW = 50, 40
_LINE_LENGTH, _LINES_OF_CAUTIONS = 160, 4  # in a window of 1,280 by 650 pixels
_ON_CURVES = ("null", "changepoint", "sra", "overlap")  # their notes use "depth" within the lists
_ASSETS = files("ranktool.commands.report") / "assets"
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


@dataclass(frozen=True)
class SmallTable:
    caption: str
    headings: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Provenance:
    """An analysis behind an answer, for a reader who wants to repeat it."""

    notes: list[str]
    files: list[str]
    command: str


@dataclass(frozen=True)
class Page:
    draft: Draft
    call: Call
    set_name: str | None
    pictures: Sequence[Picture]
    warnings: Sequence[str]

    @classmethod
    def of(cls, draft: Draft, call: Call, set_name: str | None = None) -> Self:
        drawn, of_pictures = pictures.drawn(pictures.planned(draft), draft.parts)
        return cls(draft, call, set_name, drawn, [*draft.warnings, *of_pictures])

    @property
    def failures(self) -> list[str]:
        return list(self.draft.parts.failures.values())

    def pictures_on(self, topic: str) -> list[Picture]:
        return [picture for picture in self.pictures if picture.topic == topic]

    def pictures_by_name(self) -> dict[str, Picture]:
        """The main one is that of the effects, or else the first."""
        ordered = sorted(self.pictures, key=lambda one: one.topic != "effects")
        return {one.drawing.name if place else "": one for place, one in enumerate(ordered)}

    def html(self) -> str:
        """One file, which needs no other."""
        draft, call = self.draft, self.call
        answers, parts = draft.answers, draft.parts
        rankings = draft.source.rankings if draft.source else None
        title = call.options.title or f"What the {'lists' if rankings else 'games'} say"
        weighty = (text for text in self.warnings if without_advice(text).topic != "aside")
        cautions = [*answers.cautions(), *weighty]
        return filled(
            "report.html.jinja",
            call.shortened,
            page=self,
            title=title if self.set_name is None else f"{title}: {self.set_name}",
            subject=_subject(rankings, parts.inspected),
            answers=answers,
            cautions=cautions,
            first_cautions=_as_many_as_fit(cautions),
            first_screen=pictures.FIRST_SCREEN,
            first_tables=self._first_tables(),
            sections=[*self._with_provenance()],
            items=item_table(draft.items, draft.source),
            depth=0
            if answers.shortlist and answers.shortlist.has_two_ends
            else draft.summary["depth"],
            meetings=_meetings(draft) if "rating" in draft.items else None,
            lists=_lists_table(parts.inspected, rankings) if rankings else None,
            methods=methods(draft),
            left_out=[f"{as_called(name)}. {why}" for name, why in parts.left_out.items()],
            command=call.command("report", {}),
            script=Markup(_asset("report.js")),
            rows_in_view=_ROWS_IN_VIEW,
            lists_in_view=_LISTS_IN_VIEW,
        )

    def _first_tables(self) -> list[leaders.Leaders]:
        draft = self.draft
        if draft.answers.known:
            return [leaders.dividing_items(draft.parts.results["groups"].others["items"])]
        if draft.source and draft.source.directions and len(draft.items["item"]):
            return leaders.rises_and_falls(draft.items, draft.source)
        return [*filter(None, [leaders.leading_items(draft.items, draft.answers)])]

    def _with_provenance(self) -> Iterator[tuple[Section, list[Provenance]]]:
        """Each section, with the analyses that it is the first to rest on."""
        waiting = {*self.draft.parts.results}
        for section in self.draft.answers.sections():
            yield section, [self._provenance(name) for name in section.analyses if name in waiting]
            waiting -= {*section.analyses}

    def _provenance(self, name: str) -> Provenance:
        parts = self.draft.parts
        analysis = parts.analyses[name]
        # No single command ranks tables of hits from the rises to the falls.
        has_no_command = self.draft.source and self.draft.source.has_middle
        made_lists = analysis.takes_made_lists(self.call.options)
        return Provenance(
            [] if name in _ON_CURVES else [*map(without_advice, parts.results[name].notes)],
            [f"report_{key}.tsv" for key in parts.tables_of(name)],
            "" if has_no_command else self.call.command(name, analysis.own, made_lists=made_lists),
        )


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
    ratings, sides = draft.parts.results["bootstrap"].ratings, draft.answers.sides
    return {
        "ratings": draft.items["rating"].round(3).tolist(),
        "links": ratings.links[ratings.order].tolist(),
        "side": sides.side if sides and sides.is_allowed_for else None,
        "advantage": sides.points if sides else 0,
    }


def filled(template: str, shortened: Callable[[str], str], **values: object) -> str:
    """`shortened` takes the folders out of any path in the prose."""
    templates = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "base64": _base64,
        "counted": counted,
        "digest": _digest,
        "isolated": lambda text: isolated(shortened(text)),
        "printable": printable,
        "script_data": script_data,
    }
    style = Markup(_asset("report.css"))
    return templates.get_template(template).render(style=style, **values).lstrip() + "\n"


def _lists_table(inspected: Table, rankings: Rankings) -> SmallTable:
    """The first rows of `inspect`'s table, without the columns that are empty."""
    count = len(inspected["list"])
    inspected = {**inspected, "group": np.array(rankings.groups or [None] * count, object)}
    columns = {
        heading: [
            "" if cell is None else printable(str(cell))
            for cell in inspected[name][:_LISTS_IN_VIEW]
        ]
        for name, heading in _LIST_HEADINGS.items()
        if name in inspected
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    caption = "Check that each list's first items are those you expect."
    if count > _LISTS_IN_VIEW:
        caption += f" These are {_LISTS_IN_VIEW} of the {count:,} in report_inspect.tsv."
    return SmallTable(
        caption, list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
    )


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _digest(text: str) -> str:
    """How a content security policy names the one script or style that may run."""
    return f"sha256-{_base64(hashlib.sha256(text.encode()).digest())}"
