"""Fills the page's template."""

import base64
import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from itertools import accumulate

import jinja2
from markupsafe import Markup

from ranktool.commands.report.item_table import ItemTable
from ranktool.commands.report.leaders import Leaders
from ranktool.commands.report.markup import isolated, script_data
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.pictures import FIRST_SCREEN, Picture
from ranktool.commands.report.verdicts import Verdict
from ranktool.messages.remark import without_advice
from ranktool.messages.wording import counted
from ranktool.result import Table
from ranktool.write.text import printable

_ROWS_IN_VIEW, _LISTS_IN_VIEW = 50, 40
_LINE_LENGTH, _LINES_OF_CAUTIONS = 160, 4  # in a window of 1,280 by 650 pixels
_ASSETS = files("ranktool.commands.report") / "assets"
_LIST_HEADINGS = {
    "list": "List",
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
    """An analysis behind a verdict, for a reader who wants to repeat it."""

    notes: list[str]
    files: list[str]
    command: str


@dataclass(frozen=True, kw_only=True)
class Page:
    title: str
    subject: str
    headline: Sequence[str]
    own_cautions: Sequence[str] = ()  # beside those of the warnings
    leaders: Leaders | None
    verdicts: Sequence[Verdict]
    pictures: Sequence[Picture]
    parts: Parts
    notes: Sequence[str]
    lists: SmallTable | None = None
    warnings: Sequence[str]
    left_out: Sequence[str] = ()
    items: ItemTable
    methods: str
    references: Sequence[str]
    command: str

    @property
    def failures(self) -> list[str]:
        return list(self.parts.failures.values())

    @property
    def cautions(self) -> list[str]:
        """All that changes how the answer is read."""
        weighty = (text for text in self.warnings if without_advice(text).topic != "aside")
        return [*self.own_cautions, *weighty]

    @property
    def first_cautions(self) -> list[str]:
        """As many as the first screen has room for."""
        lines = accumulate(math.ceil(len(text) / _LINE_LENGTH) for text in self.cautions)
        return self.cautions[: max(1, sum(total <= _LINES_OF_CAUTIONS for total in lines))]

    def pictures_on(self, topic: str) -> list[Picture]:
        return [picture for picture in self.pictures if picture.topic == topic]

    def provenance_of(self, verdict: Verdict) -> list[Provenance]:
        """The analyses that this is the first verdict to rest on."""
        parts, earlier = self.parts, self.verdicts[: self.verdicts.index(verdict)]
        return [
            Provenance(
                [without_advice(note) for note in parts.results[name].notes],
                [f"report_{key}.tsv" for key in parts.tables_of(name)],
                parts.commands[name],
            )
            for name in verdict.analyses
            if name in parts.results and not any(name in one.analyses for one in earlier)
        ]

    def html(self) -> str:
        """One file, which needs no other."""
        return filled(
            "report.html.jinja",
            page=self,
            first_screen=FIRST_SCREEN,
            script=Markup(_asset("report.js")),
            rows_in_view=_ROWS_IN_VIEW,
            lists_in_view=_LISTS_IN_VIEW,
        )


def filled(template: str, **values: object) -> str:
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
        "isolated": isolated,
        "printable": printable,
        "script_data": script_data,
    }
    style = Markup(_asset("report.css"))
    return templates.get_template(template).render(style=style, **values).lstrip() + "\n"


def lists_table(inspected: Table) -> SmallTable:
    """The first rows of `inspect`'s table, without the columns that are empty."""
    count = len(inspected["list"])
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
