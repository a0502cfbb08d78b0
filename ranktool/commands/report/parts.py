"""The results of the analyses behind one report."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ranktool.commands.report.analyses import Analysis
from ranktool.errors import RanktoolError
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import Remark, without_advice
from ranktool.result import Result, Table

# The analysis whose answer the report gives on a topic. What any other says of it is left out.
_ANSWERED_BY = {"chance": "null", "camps": "groups", "lists": "signal"}
_WITH_THE_CONSENSUS = ("bootstrap", "signal")  # the others' orders are not the report's
_OWN_SELECTIONS = ("sra", "changepoint")  # their tables of items would rival the shortlist


@dataclass
class Parts:
    analyses: Mapping[str, Analysis]
    inspected: Table
    results: dict[str, Any] = field(default_factory=dict)  # each command's own kind of `Result`
    side_tables: dict[str, Mapping[str, Table]] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)  # why, for each analysis
    failures: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, result: Result) -> None:
        self.side_tables[name] = {} if name in _OWN_SELECTIONS else result.checked_side_tables()
        self.results[name] = result

    def in_order(self) -> "Parts":
        """The same, however the analyses' turns fell."""

        def ordered(by_name: Mapping[str, Any]) -> dict[str, Any]:
            return {name: by_name[name] for name in self.analyses if name in by_name}

        return replace(
            self,
            results=ordered(self.results),
            left_out=ordered(self.left_out),
            failures=ordered(self.failures),
        )

    def summary_of(self, name: str) -> Mapping[str, Any]:
        """Empty if the analysis did not run."""
        return self.results[name].summary if name in self.results else {}

    def tables_of(self, name: str) -> dict[str, Table]:
        """Named as the single command's files."""
        others = {f"{name}_{key}": table for key, table in self.side_tables[name].items()}
        return {name: self.results[name].columns, **others}

    @property
    def tables(self) -> dict[str, Table]:
        own = (pair for name in self.results for pair in self.tables_of(name).items())
        return {"inspect": self.inspected, **dict(own)}

    @property
    def warnings(self) -> list[Remark]:
        """Each once, without its advice, and only where the report has no answer of its own."""
        kept = (
            warning
            for name, result in self.results.items()
            for warning in map(without_advice, result.warnings)
            if _ANSWERED_BY.get(warning.topic or "") not in self.results
            and (warning.topic != "order" or name in _WITH_THE_CONSENSUS)
        )
        return list(dict.fromkeys(kept))

    def fail(self, name: str, error: Exception) -> None:
        if isinstance(error, RanktoolError):
            text = f"{as_called(name)} failed, so the report lacks its part. It said: {error}"
        else:
            text = (
                f"{as_called(name)} failed ({error!r}), so the report lacks its part. Run that by "
                "itself to see more."
            )
        self.failures[name] = text
