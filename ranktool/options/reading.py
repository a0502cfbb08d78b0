"""Options that say how the input is read."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, cast

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import Columns, Keyed, Label, SideTable
from ranktool.options.running import SeedOptions

Missing = Literal["below", "unknown", "drop"]
Layout = Literal["wide", "lists", "long", "sets", "packed", "pairs"]
End = Literal["low", "high", "abs"]
FormatName = Literal[
    "delimited",
    "xlsx",
    "ods",
    "markdown",
    "json",
    "parquet",
    "preflib",
    "blt",
    "trec",
    "gmt",
    "maic",
]
Decimal = Literal["point", "comma"]


@dataclass(frozen=True, kw_only=True)
class LimitOptions(SeedOptions):
    """Bounds that stop a wrong or damaged file before it fills the memory."""

    panel = "Limits"

    max_cells: int = option(
        200_000_000, "Most cells in a table, and the largest --total.", at_least=1, below=2**31
    )
    max_lists: int = option(1_000_000, "Most lists, or PrefLib voters.", at_least=1)
    max_bytes: int = option(4_000_000_000, "Most bytes in a file, decompressed.", at_least=1)
    max_line: int = option(64_000_000, "Most bytes in a line.", at_least=1)


@dataclass(frozen=True, kw_only=True)
class TableOptions(LimitOptions):
    """How any file becomes a table of cells."""

    panel = "File format"

    format: FormatName | None = option(None, "The kind of file. Default: detected.")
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
    sheet: Label = option(
        None,
        "A workbook's sheet or a Markdown file's table, by name or number. With 'all', each is one list.",
    )

    def named_columns(self) -> list[str]:
        """The headings that the options name."""
        return []


@dataclass(frozen=True, kw_only=True)
class CutOptions(TableOptions):
    """Where lists end, and how their ties fall."""

    panel = "Input"

    top: int | None = option(None, "Cut every list at this depth.", at_least=1)
    cutoff: float | None = option(None, "Cut every list past this score, such as p = 0.05.")
    ties: Literal["keep", "first", "last", "random"] = option(
        "keep", "Keep tied items in unknown order, or put the first, last or a random row on top."
    )


@dataclass(frozen=True, kw_only=True)
class InputOptions(CutOptions):
    """How tables become ranked lists."""

    panel = "Input"
    uses_categories: ClassVar[bool] = False  # if not, naming them gets a warning

    best: Keyed = option(
        None,
        "Which scores are the top. Not needed for ranks or a known tool's column. NAME=low sets it "
        "for one column, list or file.",
        choices=("low", "high", "abs"),
    )
    missing: Missing | None = option(
        None,
        "An item that a list lacks lies below the listed ones, was not assessed (unknown), or "
        "is dropped from all lists. The default follows the input, and is reported.",
    )
    total: int | None = option(
        None,
        "How many items exist; 0 for just those that the lists name. It is asked for where the "
        "answer depends on it.",
        at_least=0,
    )
    reverse: bool = option(False, "Study the bottom of the lists.")
    duplicates: Literal["error", "best", "mean", "first"] = option(
        "error", "What to do with an item that a list names twice."
    )
    layout: Layout | None = option(
        None,
        "A column of numbers for each list (wide), a column of names for each (lists), a row "
        "for each list and item (long), or a cell for each list (packed). With sets, a list's "
        "items are in no order. With pairs, each row compares two items. Default: detected.",
    )
    tool: str | None = option(
        None,
        "Read the table as this tool's, such as deseq2, or as no tool's (none). Default: detected.",
        metavar="NAME",
    )
    item_column: Columns = option(
        None, "The column that names the items. With A,B the name is both together.", metavar="NAME"
    )
    score_column: Keyed = option(
        None, "The column to rank by. PATH=NAME sets it for one file or sheet."
    )
    list_column: Columns = option(
        None, "The column that names the lists. With A,B the name is both together.", metavar="NAME"
    )
    columns: Columns = option(
        None,
        "Use these lists only: by name, by a pattern such as 'fold*', or by number, such as 4-7.",
    )
    ignore_columns: Columns = option(
        None, "Leave these columns or lists out, chosen as for --columns."
    )
    count_column: str | None = option(
        None,
        "Where each row is a list: the column that says how many gave it. Default: detected.",
        metavar="NAME",
    )
    query: Label = option(
        None, "Take one query, and only its items, from input that holds several.", metavar="ID"
    )
    direction: Literal["up", "down", "both", "any"] | None = option(
        None,
        "Rank by signed evidence, with the strongest rise (up) or fall (down) on top. With both, "
        "each is a set. With any, rank by the evidence whatever its sign.",
    )
    effect_column: Keyed = option(
        None,
        "The column whose sign says which way an item moved, or FILE=NAME for one file. Not needed "
        "for a known tool.",
    )
    se_column: Keyed = option(
        None,
        "The standard errors of the effects, or of a ratio's logarithm; or FILE=NAME for one file.",
    )
    attributes: SideTable = option(
        None, "A sample sheet: each list's name, then any columns, for the options that name one."
    )
    categories: SideTable = option(
        None, "A table of each list's name and category: its lab, platform or raw data."
    )
    category_column: str | None = option(
        None,
        "The column that gives each list's category, in the lists' table or in --attributes.",
        metavar="NAME",
    )
    independent: bool = option(
        False,
        "Count every list or game as evidence of its own, even copies, resamples and one voter's games.",
    )
    same_data: bool = option(
        False,
        "The lists are resamples of, or methods on, one data set. Implied by rank's headings, and by "
        "ones such as boot7.",
    )
    aliases: SideTable = option(
        None,
        "A table with a row for each item: the name to use, then its other names. HGNC's and "
        "NCBI's gene tables work as published.",
    )
    exact_names: bool = option(
        False, "Take names as written: keep 'TP53' and 'Tp53' apart, even if no list holds both."
    )
    ignore_case: bool = option(False, "Match 'TP53' with 'Tp53', even within a list.")
    ignore_version: bool = option(False, "Drop every version suffix, as of 'AC012345.1'.")

    def __post_init__(self) -> None:
        if self.same_data and self.independent:
            raise InputError(
                f"{as_typed(same_data=True)} and {as_typed(independent=True)} deny each other. Pass one."
            )
        super().__post_init__()

    @property
    def is_signed(self) -> bool:
        """Whether the lists are ranked by signed evidence."""
        return self.direction not in (None, "any")

    @property
    def depends_on_total(self) -> bool:
        """Whether the result changes with the number of items that no list names."""
        return False

    @property
    def tells_signs_apart(self) -> bool:
        """Whether lists with effects run from the surest rise to the surest fall, unasked."""
        return False

    @property
    def keeps_effects(self) -> bool:
        """Only `report` shows them, but it may be given what `read_rankings` has read."""
        return type(self) is InputOptions

    @property
    def depends_on_missing(self) -> bool:
        """Whether it matters if an absent item lies below the cut or was not assessed."""
        return True

    @property
    def has_use_for_categories(self) -> bool:
        return self.uses_categories or bool(self.given({"background", "known"}))

    def named_columns(self) -> list[str]:
        options = "item_column", "list_column", "score_column"
        named = [entry for option in options for entry in self.entries_of(option)]
        return named + [part for name in named for part in name.rpartition("=")[2].split(",")]

    def entries_of(self, option: str) -> tuple[str, ...]:
        value: str | tuple[str, ...] | None = getattr(self, option)
        return (value,) if isinstance(value, str) else value or ()

    def best_keys(self) -> list[str]:
        """The columns, lists and files that have an end of their own."""
        return [entry.rpartition("=")[0] for entry in self.entries_of("best") if "=" in entry]

    def best_for(self, names: Sequence[str]) -> End | None:
        """The end given for the first of these names that has one, or else for all."""
        ends = dict(entry.rpartition("=")[::2] for entry in self.entries_of("best"))
        given = ends and [ends[name] for name in [*filter(None, names), ""] if name in ends]
        return cast(End, given[0]) if given else None

    def column_for(
        self, option: str, aliases: Sequence[str], headings: Sequence[str]
    ) -> str | None:
        """The column that the option names for a file. A heading may hold "=" too, and then comes first."""
        own, plain = None, None
        for entry in self.entries_of(option):
            splits = [(entry[:j], entry[j + 1 :]) for j, mark in enumerate(entry) if mark == "="]
            if entry in headings or not splits:
                plain = entry
            for file, name in splits if entry not in headings else ():
                if file in aliases or os.path.normpath(file) in aliases:
                    own = name
        return own or plain
