"""The tables of a Markdown document, as GitHub writes them."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

from ranktool.messages.wording import counted, quoted
from ranktool.read.cells.table import Table
from ranktool.read.formats.grid import tabulate
from ranktool.read.formats.rows import Row
from ranktool.read.source.document import Document
from ranktool.tabular.dialect import distinct

MOST_BYTES, MOST_CELLS, MOST_LEVELS = 2_000_000, 200_000, 20
_MOST_MARKS = 24  # a cell with more is left as typed: nested brackets are slow to parse

# The line of hyphens below a table's header.
_RULE = re.compile(rb"(?m)^(?=[^|\r\n]*\|)(?=[^-\r\n]*-)[-|: \t>]+$")
_QUOTED_CELL = re.compile(rb'[,;\t\r\n]"')  # of a CSV file, in which a cell may hold Markdown
_MARKUP = re.compile(r"[*_`\[<&\\~]")
_BAR = re.compile(r"(?<!\\)\|")
_FENCE = re.compile(r"(?m)^```\w*\s*$")


def is_markdown(document: Document) -> bool:
    is_named = document.suffix in (".md", ".markdown")
    text = document.text[: MOST_BYTES + 1] if is_named else document.head
    rule = _RULE.search(text.replace(b"\r", b"\n"))
    if rule is None or document.options.sep is not None:
        return False
    before = text[: rule.start()]
    is_in_a_cell = before.count(b'"') % 2 and _QUOTED_CELL.search(before)
    return is_named or not is_in_a_cell


def read_markdown(document: Document) -> list[Table]:
    document.check_limit(len(document.text), MOST_BYTES, "bytes of Markdown")
    document.check_limit(document.text.count(b"|"), MOST_CELLS, "cells of Markdown")
    text = document.text.decode()
    found = _tables(document, text) or _tables(document, _FENCE.sub("", text))
    if not found:
        raise document.error(
            "there is no Markdown table. One needs a header, then a line such as |---|---| with as "
            f"many cells, and may lie at most {MOST_LEVELS} levels deep in quotes or lists."
        )
    chosen = document.chosen_sheets(list(found), list(found), "table")
    tables = []
    for name in chosen:
        label = f"{document.label}, table {quoted(name)}" if len(chosen) > 1 else document.label
        file = document.as_text_file("markdown", sheet=name if len(found) > 1 else None)
        tables.append(tabulate(replace(file, label=label), partial(iter, found[name])))
    return tables


def _tables(document: Document, text: str) -> dict[str, list[Row]]:
    """The rows of each table, under the heading that stands above it."""
    from markdown_it import MarkdownIt

    settings = {"maxNesting": MOST_LEVELS}
    blocks = MarkdownIt("commonmark", settings).enable("table").disable(["inline", "html_block"])
    spans = MarkdownIt("commonmark", settings).enable("strikethrough")
    lines = re.split(r"\r\n?|\n", text)
    titles, tables, title, opened = list[str](), list[list[Row]](), "", ""
    for token in blocks.parse(text):
        if token.type == "table_open":
            titles.append(title or f"table{len(tables) + 1}")
            tables.append([])
        elif token.type == "tr_open" and token.map:
            tables[-1].append(Row(token.map[0] + 1, 0, []))
        elif token.type == "inline" and opened == "heading_open":
            title = _plain(spans, token.content)
        elif token.type == "inline" and opened in ("th_open", "td_open"):
            tables[-1][-1].cells.append(_plain(spans, token.content))
        opened = token.type
    for rows in tables:
        _check_widths(document, rows, lines)
    kept = (
        [row for row in rows if row is rows[0] or (any(row.cells) and "|" in lines[row.line - 1])]
        for rows in tables
    )
    return dict(zip(distinct(titles), kept, strict=True))


def _check_widths(document: Document, rows: list[Row], lines: list[str]) -> None:
    """Markdown drops the cells past the header's in silence, and the others may have shifted."""
    for row in rows:
        cells = _BAR.split(lines[row.line - 1].strip("> \t").removeprefix("|").rstrip("| \t"))
        if len(cells) > len(row.cells):
            cause = f"{counted(len(cells), 'cell')} stand under a header of {len(row.cells)}."
            raise document.error(f"{cause} Write a bar within a cell as \\|.", row.line)


def _plain(spans: Any, cell: str) -> str:
    """The cell without its bold type, links, footnote marks and tags."""
    if not 0 < len(_MARKUP.findall(cell)) <= _MOST_MARKS:
        return cell
    cell = re.sub(r"<sup>[^<]*</sup>|\[\^\w+\]", "", cell).replace("<br>", " ")
    parts = spans.parseInline(cell)[0].children if cell else []
    return "".join(part.content for part in parts if part.type in ("text", "code_inline")).strip()
