"""What every command returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

# Text columns have dtype object. "None" is NaN among numbers and None among text.
Table: TypeAlias = Mapping[str, NDArray[Any]]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The tables and findings of one command."""

    columns: Table  # the main table
    summary: Mapping[str, Any]  # the findings, as numbers
    finding: str  # the same in plain words
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # how the input was read, and what was chosen for the user
    resolved: Mapping[str, Any] = field(default_factory=dict)  # defaults that follow the data

    def side_tables(self) -> Mapping[str, Table]:
        """The other tables by name, computed on request: a pipe needs none of them."""
        return {}

    @property
    def table(self) -> pd.DataFrame:
        """The main table."""
        return _frame(self.columns)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The other tables: `tables["items"]` is what `--out` saves as `COMMAND_items.tsv`."""
        return {name: _frame(table) for name, table in self.side_tables().items()}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.finding}>"


def _frame(table: Table) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(dict(table))
