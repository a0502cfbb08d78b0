"""What `report` has found in one set of lists or games, before any page is drawn."""

from collections.abc import Mapping
from typing import Self

import numpy as np

from ranktool.commands.report.analyses import Parts
from ranktool.commands.report.answers import Answers
from ranktool.commands.report.items import items_table, shortlist_table, supplementary_table
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Source
from ranktool.messages.wording import lines
from ranktool.result import Result, Table

_HEADINGS = "question", "answer", "reason", "analysis"


class Draft(Result):
    parts: Parts
    answers: Answers
    items: Table
    source: Source | None  # None for pairs
    options: ReportOptions  # of this set

    @classmethod
    def of(cls, parts: Parts, source: Source | None, options: ReportOptions) -> Self:
        answers = Answers(parts, source)
        rows = [
            (answer.question, answer.sentence, " ".join(answer.reasons), analyses[0])
            for _, answer, analyses in answers.sections()
        ]
        cells = np.array(rows, object).reshape(-1, len(_HEADINGS))
        return cls(
            columns=dict(zip(_HEADINGS, cells.T, strict=True)),
            summary={
                "depth": answers.shortlist.size if answers.shortlist else 0,
                **{name: result.summary for name, result in parts.results.items()},
                **(answers.replication.summary if answers.replication else {}),
                **(answers.effects.summary if answers.effects else {}),
                "left_out": parts.left_out,
                "failed": list(parts.failures),
            },
            finding=lines(
                *(f"{question} {answer}" for question, answer, *_ in rows),
                *(answers.stability.reasons if answers.stability else ()),
            ),
            warnings=tuple(parts.warnings),
            failures=tuple(parts.failures.values()),
            parts=parts,
            answers=answers,
            items=items_table(parts, answers, source),
            source=source,
            options=options,
        )

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def checked_side_tables(self) -> Mapping[str, Table]:
        source, tables = self.source, self.parts.tables
        if source:
            tables = {name: source.without_stand_ins(one) for name, one in tables.items()}
        items = supplementary_table(self.items, source)
        return {"shortlist": shortlist_table(self.items), "items": items, **tables}
