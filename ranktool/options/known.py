"""The option that groups and report share."""

from dataclasses import dataclass

from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class KnownOptions(AnalysisOptions):
    """Groups of lists that are given, and need not be found."""

    known: str | None = option(
        None,
        "Compare the groups that this column gives, in the lists' table or in --attributes.",
        metavar="COLUMN",
    )

    @property
    def has_use_for_categories(self) -> bool:
        return super().has_use_for_categories or self.known is not None
