"""The option that every command with a consensus shares."""

from dataclasses import dataclass
from typing import Literal

from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class ExportOptions(AnalysisOptions):
    """The consensus in another program's format."""

    export: Literal["rnk", "trec"] | None = option(
        None, "Give the consensus as a file for GSEA (rnk) or trec_eval. Higher is better."
    )

    @property
    def tells_signs_apart(self) -> bool:
        return self.export == "rnk" and self.direction is None and not self.reverse
