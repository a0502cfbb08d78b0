"""What `report` has found in one set of lists, before any page is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.verdicts import Verdict
from ranktool.messages.wording import lines
from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Draft(Result):
    verdicts: Sequence[Verdict]
    shortlist: Table
    parts: Parts
    options: ReportOptions

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def checked_side_tables(self) -> Mapping[str, Table]:
        return {"shortlist": self.shortlist, **self.parts.tables}

    def page(self, title: str, notes: Sequence[str], warnings: Sequence[str]) -> Page:
        raise NotImplementedError

    @property
    def own_options(self) -> dict[str, Any]:
        """Those that the command for the whole page needs, beside the options for reading."""
        own = {"title", "permutations", "resamples", "background", "known", "order_effect"}
        return {one.name: getattr(self.options, one.name) for one in self.options.given(own)}


def findings(verdicts: Sequence[Verdict], parts: Parts, depth: int) -> dict[str, Any]:
    """The fields of a `Draft` that follow from its verdicts."""
    rows = [(one.question, one.answer, " ".join(one.reasons), one.analyses[0]) for one in verdicts]
    headings = "question", "answer", "reason", "analysis"
    return {
        "verdicts": verdicts,
        "columns": dict(zip(headings, np.array(rows, object).T, strict=True)),
        "summary": {
            "depth": depth,
            **{name: result.summary for name, result in parts.results.items()},
            "left_out": parts.left_out,
            "failed": list(parts.failures),
        },
        "finding": lines(*(f"{verdict.question} {verdict.answer}" for verdict in verdicts)),
        "failures": tuple(parts.failures.values()),
    }
