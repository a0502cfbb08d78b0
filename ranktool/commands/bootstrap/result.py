from collections.abc import Mapping
from dataclasses import dataclass

from ranktool.answers.lead import Lead
from ranktool.answers.stability import Stability
from ranktool.commands.signal.tables import stability_table
from ranktool.rankings import Floats
from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BootstrapResult(Result):
    may_be_empty = ("lists.correlation",)

    lead: Lead
    stability: Stability | None = None  # for lists from one data set
    lists: Table
    # Replicates × the items shown, best first: their signal, or with `stability` their ranks.
    draws: Floats
    level: float

    def side_tables(self) -> Mapping[str, Table]:
        return {
            "stability": stability_table(self.columns, self.draws.shape[1]),
            "lists": self.lists,
        }
