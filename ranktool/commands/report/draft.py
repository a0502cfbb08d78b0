"""What `report` has found in one set of lists, before any page is drawn."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.verdicts import Verdict
from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Draft(Result):
    parts: Parts
    options: ReportOptions

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.parts.tables

    def page(self, title: str, notes: Sequence[str], warnings: Sequence[str]) -> Page:
        raise NotImplementedError

    @property
    def own_options(self) -> dict[str, Any]:
        """Those that the command for the whole page needs, beside the options for reading."""
        own = {"title", "permutations", "resamples", "background", "known", "order_effect"}
        return {one.name: getattr(self.options, one.name) for one in self.options.given(own)}


def findings(verdicts: Sequence[Verdict], parts: Parts) -> dict[str, Any]:
    """The fields of a `Draft` that follow from its verdicts."""
    rows = [(one.question, one.answer, " ".join(one.reasons), one.analysis) for one in verdicts]
    headings = "question", "answer", "reason", "analysis"
    return {
        "columns": dict(zip(headings, np.array(rows, object).T, strict=True)),
        "summary": {
            **{name: result.summary for name, result in parts.results.items()},
            "left_out": parts.left_out,
            "failed": list(parts.failures),
        },
        "finding": " ".join(f"{verdict.question} {verdict.answer}" for verdict in verdicts),
        "failures": tuple(parts.failures.values()),
    }


def own_warnings(parts: Parts, said: Container[str]) -> tuple[str, ...]:
    """The analyses' warnings that have not been said yet."""
    own = ((text, f"From {name}: {text}") for text, name in parts.warnings.items())
    return tuple(named for text, named in own if text not in said and named not in said)
