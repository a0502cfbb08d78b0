"""The formats, in the order in which a file is tried against them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ranktool.read.cells.table import Table
from ranktool.read.formats import (
    ballots,
    columnar,
    delimited,
    gene_sets,
    json,
    markdown,
    preflib,
    workbook,
)
from ranktool.read.formats.orders import Orders
from ranktool.read.source.document import Document

Content: TypeAlias = Table | Orders


class Format(NamedTuple):
    title: str
    recognises: Callable[[Document], bool]
    read: Callable[[Document], Sequence[Content]]  # one for each sheet
    ignores: set[str]  # the options that it has no use for


_FOR_TEXT = {"sep", "encoding"}
_FOR_TABLES = {"header", "transpose", "sep", "decimal", "sheet", "tool", "item_column"}
_FOR_TABLES |= {"score_column", "list_column", "weight_column", "effect_column"}
_FOR_TABLES |= {"query", "count_column", "category_column"}
_NOT_FOR_VOTERS, _NOT_FOR_PARQUET = _FOR_TABLES | {"columns"}, _FOR_TEXT | {"header", "sheet"}

FORMATS = {
    "ods": Format("an ODS workbook", workbook.is_ods, workbook.read_sheets, _FOR_TEXT),
    "xlsx": Format("a workbook", workbook.is_workbook, workbook.read_sheets, _FOR_TEXT),
    "parquet": Format("Parquet", columnar.is_parquet, columnar.read_parquet, _NOT_FOR_PARQUET),
    "preflib": Format("PrefLib", preflib.is_preflib, preflib.read_preflib, _NOT_FOR_VOTERS),
    "blt": Format("ballots with counts", ballots.is_ballots, ballots.read_ballots, _NOT_FOR_VOTERS),
    "json": Format("JSON", json.is_json, json.read_json, {"sep", "header", "sheet"}),
    "markdown": Format("Markdown", markdown.is_markdown, markdown.read_markdown, {"sep"}),
    "maic": Format("MAIC", gene_sets.is_maic, gene_sets.read_maic, _FOR_TABLES),
    "gmt": Format("GMT", gene_sets.is_gmt, gene_sets.read_gmt, _FOR_TABLES),
    "trec": Format("a TREC run", delimited.is_trec, delimited.read_trec, {"sheet", "header"}),
    "delimited": Format("delimited text", lambda _: True, delimited.read_delimited, {"sheet"}),
}


def contents_of(document: Document) -> Sequence[Content]:
    """The file's table or lists, or one table for each sheet that was asked for."""
    if named := document.options.format:
        return FORMATS[named].read(document)
    return next(known for known in FORMATS.values() if known.recognises(document)).read(document)
