"""What `report` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Report(Result):
    """A `Result` whose `html` is the page. Its `tables` are those of every analysis."""

    html: str
    analyses: Mapping[str, Table]
    pages: Mapping[str, str] = field(default_factory=dict)  # of single sets, by file name

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def side_tables(self) -> Mapping[str, Table]:
        return self.analyses

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.analyses

    def documents(self) -> Mapping[str, str]:
        return {"report.html": self.html, **self.pages}
