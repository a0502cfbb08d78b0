"""What every command returns."""

from __future__ import annotations

import base64
import html
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeAlias, dataclass_transform

import numpy as np
from numpy.typing import NDArray

from ranktool.errors import RanktoolError, RanktoolWarning
from ranktool.messages.wording import counted
from ranktool.options.running import OutputOptions
from ranktool.rankings import Floats, Indices, Names, sorting_order
from ranktool.tabular.dialect import distinct

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from ranktool.commands.shared.execution import Origin

# Text columns have dtype object. "None" is NaN among numbers and None among text.
Table: TypeAlias = Mapping[str, NDArray[Any]]

MOST_PAIRED = 2000  # lists in a table of their pairs, which has two million rows
_ROWS_SHOWN = 10


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(field,))
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The tables and findings of one command."""

    # Where NaN means "none": "COLUMN" of the main table, "TABLE.COLUMN", "TABLE.*" or
    # "summary.KEY". Anywhere else, a NaN is a computation that broke down.
    may_be_empty: ClassVar[tuple[str, ...]] = ()

    columns: Table  # the main table
    others: Mapping[str, Table] = field(default_factory=dict)  # the side tables, by name
    verbatim: tuple[str, ...] = ()  # those of them whose numbers are never rounded
    summary: Mapping[str, Any]  # the findings, as numbers
    finding: str  # the same in plain words: the answer first, and a line for each further point
    warnings: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()  # parts that failed: the rest is saved, and the exit code is 1
    notes: tuple[str, ...] = ()  # how the input was read, and what was chosen for the user
    resolved: Mapping[str, Any] = field(default_factory=dict)  # defaults that follow the data
    exported: Mapping[str, str] = field(default_factory=dict)  # with `export`: text by file name
    signed_scores: Table | None = None  # what a .rnk file holds, if not the table's own scores
    origin: Origin | None = None  # once the whole run has ended

    def __init_subclass__(cls) -> None:
        """Each kind of result is such a dataclass too."""
        super().__init_subclass__()
        dataclass(cls, frozen=True, kw_only=True, eq=False, repr=False)

    def side_tables(self) -> Mapping[str, Table]:
        """Override this for tables that are costly to make: a pipe needs none of them."""
        return self.others

    def pngs(self) -> dict[str, bytes]:
        """The figures, if they have been drawn already."""
        return {}

    def documents(self) -> Mapping[str, str]:
        """Pages to save beside the tables, by file name: `COMMAND.html` or `COMMAND_PART.html`."""
        return {}

    def check_numbers(self) -> None:
        """Raise if the main table or the summary holds a NaN that the method did not mean."""
        self._check(self.columns, "")
        self._check(self.summary, "summary.")

    def checked_side_tables(self) -> Mapping[str, Table]:
        """The other tables, after the same check."""
        tables = self.side_tables()
        for name, table in tables.items():
            self._check(table, f"{name}.")
        return tables

    def _check(self, values: Mapping[str, Any], prefix: str) -> None:
        for name, value in values.items():
            if _holds_nan(value) and {f"{prefix}{name}", f"{prefix}*"}.isdisjoint(
                self.may_be_empty
            ):
                raise RanktoolError(
                    f"The computation broke down: it gave no number for '{prefix}{name}'. Nothing "
                    "was written. This is a fault of ranktool; please report it with the input."
                )

    @property
    def table(self) -> pd.DataFrame:
        """The main table."""
        return _frame(self.columns)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The other tables: `tables["items"]` is what `--out` saves as `COMMAND_items.tsv`."""
        return {name: _frame(table) for name, table in self.checked_side_tables().items()}

    @property
    def figures(self) -> dict[str, Figure]:
        """Newly drawn figures, named as `tables` are. The main one comes first."""
        return self.origin.figures(self) if self.origin else {}

    def plot(self) -> Figure:
        """The main figure, newly drawn."""
        if not (figures := self.figures):
            raise RanktoolError("This result has no figure. Its numbers are in .table.")
        return next(iter(figures.values()))

    def save(
        self,
        folder: str | os.PathLike[str],
        *,
        plot_format: Literal["png", "svg", "pdf", "none"] = "png",
    ) -> list[Path]:
        """Save the tables, the plots and a manifest, as the command does. Returns their paths."""
        if not self.origin:
            raise RanktoolError("Only a result that a function of ranktool returned can be saved.")
        output = OutputOptions(out=os.fsdecode(folder), plot_format=plot_format)
        saved, names = self.origin.save(self, output)
        for message in saved.warnings[len(self.warnings) :]:
            warnings.warn(message, RanktoolWarning, stacklevel=2)
        return [Path(folder, name) for name in names]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.finding}>"

    def _repr_html_(self) -> str:
        """For notebooks: the finding, the warnings, the main figure and the first rows."""
        rows = len(next(iter(self.columns.values())))
        head = _frame({name: column[:_ROWS_SHOWN] for name, column in self.columns.items()})
        answer, *further = self.finding.split("\n")
        return "".join(
            [
                f"<p><strong>{html.escape(answer)}</strong></p>",
                *(f"<p>{html.escape(line)}</p>" for line in further),
                *(f"<p>Error: {html.escape(failure)}</p>" for failure in self.failures),
                *(f"<p>Warning: {html.escape(warning)}</p>" for warning in self.warnings),
                *map(_image, [*self.figures.values()][:1]),
                head.to_html(index=False, na_rep="", float_format="{:.4g}".format, border=0),
                f"<p>{len(head)} of {counted(rows, 'row')} of <code>.table</code>. See also ",
                "<code>.tables</code>, <code>.figures</code>, <code>.summary</code> and ",
                "<code>.notes</code>.</p>",
            ]
        )


def _image(figure: Any) -> str:
    png = base64.b64encode(figure._repr_png_()).decode()
    return f'<img src="data:image/png;base64,{png}" alt="The main figure" style="max-width:100%">'


def _holds_nan(value: Any) -> bool:
    if isinstance(value, Mapping):
        return any(map(_holds_nan, value.values()))
    if isinstance(value, np.ndarray):
        return value.dtype.kind == "f" and bool(np.isnan(value).any())
    return isinstance(value, float | np.floating) and bool(np.isnan(value))


def _frame(table: Table) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(dict(table))


def best_first(names: Names, *keys: Floats) -> Indices:
    """The order of a table's rows: by each key in turn, NaN last, and then by name."""
    order = np.lexsort(keys[::-1]) if len(keys) > 1 else sorting_order(keys[0])
    repeats = np.zeros(len(order) + 1, bool)  # whether a row's keys are those of the row above
    repeats[1:-1] = True
    for key in keys:
        above, own = key[order[:-1]], key[order[1:]]
        repeats[1:-1] &= (own == above) | (np.isnan(own) & np.isnan(above))
    (tied,) = (repeats[1:] | repeats[:-1]).nonzero()
    rows, groups = order[tied], (~repeats[tied]).cumsum()
    by_name = names[rows].astype(np.dtypes.StringDType()).argsort(kind="stable")
    order[tied] = rows[by_name[groups[by_name].argsort(kind="stable")]]
    return order


def wide_table(heading: str, items: Names, columns: Table) -> Table:
    """Items, then columns that the user named, one of which may be called as the first is."""
    return dict(zip(distinct([heading, *columns]), [items, *columns.values()], strict=True))


def pair_table(lists: Sequence[str], matrices: Mapping[str, Floats]) -> Table:
    """A row for each pair of lists. Each symmetric matrix becomes a column."""
    a, b = np.triu_indices(len(lists), 1)
    names = np.array(lists, object)
    measures = {name: matrix[a, b] for name, matrix in matrices.items()}
    return {"list_a": names[a], "list_b": names[b], **measures}


def rows_of(table: Table, rows: Any) -> dict[str, NDArray[Any]]:
    """The table with these rows, which are given as for an array."""
    return {name: column[rows] for name, column in table.items()}
