"""Options that say how the input is read."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from ranktool.options.declaration import option
from ranktool.options.running import SeedOptions

Missing = Literal["below", "unknown", "drop"]
Layout = Literal["wide", "lists", "long"]
Decimal = Literal["point", "comma"]


@dataclass(frozen=True, kw_only=True)
class LimitOptions(SeedOptions):
    """Bounds that stop a wrong or damaged file before it fills the memory."""

    panel: ClassVar[str] = "Limits"

    max_cells: int = option(
        200_000_000, "Most cells in a table, and the largest --total.", at_least=1, below=2**31
    )
    max_lists: int = option(1_000_000, "Most lists, or PrefLib voters.", at_least=1)
    max_bytes: int = option(4_000_000_000, "Most bytes in a file, decompressed.", at_least=1)
    max_line: int = option(64_000_000, "Most bytes in a line.", at_least=1)


@dataclass(frozen=True, kw_only=True)
class TableOptions(LimitOptions):
    """How any file becomes a table of cells."""

    panel: ClassVar[str] = "File format"

    header: bool | None = option(
        None,
        "Whether the first line names the columns. Default: no for one name a line, yes for "
        "columns of names, detected where there are numbers.",
    )
    transpose: bool = option(False, "The lists are rows, as in a survey export.")
    sep: str | None = option(
        None, "The separator: one character, 'tab', 'space' or 'none'. Default: detected."
    )
    decimal: Decimal | None = option(None, "The decimal mark. Default: detected.")
    encoding: str | None = option(None, "The text encoding. Default: detected.")
    sheet: str | None = option(
        None, "The workbook's sheet, by name or number.", python_type="str | int | None"
    )


@dataclass(frozen=True, kw_only=True)
class CutOptions(TableOptions):
    """Where lists end, and how their ties fall."""

    panel: ClassVar[str] = "Input"

    top: int | None = option(None, "Cut every list at this depth.", at_least=1)
    cutoff: float | None = option(None, "Cut every list past this score, such as p = 0.05.")
    ties: Literal["keep", "first", "last", "random"] = option(
        "keep", "Keep tied items in unknown order, or put the first, last or a random row on top."
    )


@dataclass(frozen=True, kw_only=True)
class InputOptions(CutOptions):
    """How tables become ranked lists."""

    panel: ClassVar[str] = "Input"
    uses_categories: ClassVar[bool] = False  # if not, naming them gets a warning

    best: Literal["low", "high", "abs"] | None = option(
        None, "Which scores are the top. Not needed for ranks or a known tool's column."
    )
    missing: Missing | None = option(
        None,
        "An item that a list lacks lies below the listed ones, was not assessed (unknown), or "
        "is dropped from all lists. The default follows the input, and is reported.",
    )
    total: int | None = option(None, "How many items exist. Default: those seen.", at_least=1)
    reverse: bool = option(False, "Study the bottom of the lists.")
    duplicates: Literal["error", "best", "mean", "first"] = option(
        "error", "What to do with an item that a list names twice."
    )
    layout: Layout | None = option(
        None,
        "A column of numbers for each list (wide), a column of names for each (lists), or a row "
        "for each list and item (long). Default: detected.",
    )
    item_column: str | None = option(None, "The column that names the items.", metavar="NAME")
    score_column: str | None = option(None, "The column to rank by.", metavar="NAME")
    list_column: str | None = option(None, "The column that names the lists.", metavar="NAME")
    columns: str | None = option(
        None, "Use these lists only.", metavar="A,B", python_type="str | Sequence[str] | None"
    )
    query: str | None = option(
        None, "The query to take from TREC runs.", metavar="ID", python_type="str | int | None"
    )
    direction: Literal["up", "down"] | None = option(
        None, "Rank by signed evidence, with the strongest rise (up) or fall (down) on top."
    )
    effect_column: str | None = option(
        None,
        "The column whose sign says which way an item moved. Not needed for a known tool.",
        metavar="NAME",
    )
    categories: Any = option(
        None,
        "A table of each list's name and category: its lab, platform or raw data.",
        metavar="FILE",
        file=True,
        shell_type=str,
        python_type="ValuesByName | None",
    )
    category_column: str | None = option(
        None,
        "The column that gives each list's category, in the lists' table or in --categories.",
        metavar="NAME",
    )
    ignore_case: bool = option(False, "Match 'TP53' with 'Tp53'.")
    ignore_version: bool = option(False, "Match 'ENSG00000141510.18' with 'ENSG00000141510'.")

    def __post_init__(self) -> None:
        columns: object = self.columns
        if isinstance(columns, list | tuple):
            object.__setattr__(self, "columns", ",".join(map(str, columns)))
        super().__post_init__()
