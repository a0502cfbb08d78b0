"""What `report` returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ranktool.result import Result, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Report(Result):
    """A `Result` whose `html` is the page. Its `tables` are those of every analysis."""

    html: str
    analyses: Mapping[str, Table]
    pages: Mapping[str, str] = field(default_factory=dict)  # of single sets, by file name
    drawings: Mapping[str, Callable[[], "Figure"]] = field(default_factory=dict)  # of the pictures

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def side_tables(self) -> Mapping[str, Table]:
        return self.analyses

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.analyses

    def documents(self) -> Mapping[str, str]:
        return {"report.html": self.html, **self.pages}
