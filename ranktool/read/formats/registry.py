"""The formats, in the order in which a file is tried against them."""

from collections.abc import Sequence

from ranktool.read.formats import (
    ballots,
    columnar,
    delimited,
    gene_sets,
    json,
    markdown,
    preflib,
    trec,
    workbook,
)
from ranktool.read.formats.document import Content, Document, Format

_FOR_TEXT = frozenset({"sep", "encoding"})
_FOR_TABLES = frozenset({
    *("header", "transpose", "sep", "decimal", "sheet", "tool", "item_column", "score_column"),
    *("list_column", "weight_column", "effect_column"),
})  # fmt: skip

FORMATS = {
    "ods": Format("an ODS workbook", workbook.is_ods, workbook.read_sheets, _FOR_TEXT),
    "xlsx": Format("a workbook", workbook.is_workbook, workbook.read_sheets, _FOR_TEXT),
    "parquet": Format(
        "Parquet", columnar.is_parquet, columnar.read_parquet, _FOR_TEXT | {"header", "sheet"}
    ),
    "preflib": Format(
        "PrefLib", preflib.is_preflib, preflib.read_preflib, _FOR_TABLES | {"columns"}
    ),
    "blt": Format(
        "ballots with counts", ballots.is_ballots, ballots.read_ballots, _FOR_TABLES | {"columns"}
    ),
    "json": Format("JSON", json.is_json, json.read_json, frozenset({"sep", "header", "sheet"})),
    "markdown": Format(
        "Markdown", markdown.is_markdown, markdown.read_markdown, frozenset({"sep"})
    ),
    "maic": Format("MAIC", gene_sets.is_maic, gene_sets.read_maic, _FOR_TABLES),
    "gmt": Format("GMT", gene_sets.is_gmt, gene_sets.read_gmt, _FOR_TABLES),
    "trec": Format("a TREC run", trec.is_trec, trec.read_trec, frozenset({"sheet", "header"})),
    "delimited": Format(
        "delimited text", lambda _: True, delimited.read_delimited, frozenset({"sheet"})
    ),
}


def contents_of(document: Document) -> Sequence[Content]:
    """The file's table or lists, or one table for each sheet that was asked for."""
    if named := document.options.format:
        return FORMATS[named].read(document)
    return next(known for known in FORMATS.values() if known.recognises(document)).read(document)
