"""One list a line, with tabs between the fields: GMT, and the input of MAIC."""

import re
from collections.abc import Iterator
from itertools import islice

from ranktool.messages.wording import quoted
from ranktool.read.cells.numbers import is_number
from ranktool.read.formats.orders import Order, Orders, Ties
from ranktool.read.formats.rows import unquoted
from ranktool.read.source.document import Document
from ranktool.read.source.limits import check_cells, check_lists

_NO_DESCRIPTION = re.compile(r"(?i)n/?a|https?://\S+")
_WEIGHTED = re.compile(r"(.+?), ?-?\d*\.?\d+([eE][-+]?\d+)?")  # as Enrichr writes a member
_MAIC_KIND = re.compile(r"(?i)(un|not[_ ]?)?ranked")
_LINES_TRIED = 20
_MAIC_END = "-----"


def is_gmt(document: Document) -> bool:
    """By its ending, or by a second field that holds no name on any line."""
    if document.options.transpose or document.options.sep:
        return False
    if document.suffix == ".gmt":
        return True
    rows = [fields for _, fields in islice(_lines(document.head), _LINES_TRIED)]
    if len(rows) < 2 or any(len(fields) < 3 for fields in rows):
        return False
    # Lists in columns may have an empty column between them, but no row is longer than their first.
    is_blank = not any(fields[1] for fields in rows) and len(rows[0]) < max(map(len, rows))
    is_described = all(_NO_DESCRIPTION.fullmatch(fields[1]) for fields in rows)
    return (is_blank or is_described) and not any(is_number(fields[-1]) for fields in rows)


def read_gmt(document: Document) -> list[Orders]:
    """A name, a description, then the members, in no order."""
    orders = []
    for line, (name, *fields) in _checked_lines(document):
        weighted = [_WEIGHTED.fullmatch(field) for field in fields[1:] if field]
        if weighted and all(weighted):
            document.note("the weights after the members were not used.")
            fields[1:] = [found[1] for found in weighted if found]
        members = _members(document, name, fields[1:], line)
        orders.append(Order([name], [members]))
    return [_orders(document, "gmt", orders)]


def is_maic(document: Document) -> bool:
    rows = [fields for _, fields in islice(_lines(document.head), _LINES_TRIED)]
    kinds = [fields[2] for fields in rows if len(fields) > 4]
    marked = sum(_MAIC_KIND.fullmatch(kind) is not None for kind in kinds)
    # A table may have a column of these words too, but then under a heading.
    is_first_marked = marked > 0 and _MAIC_KIND.fullmatch(kinds[0]) is not None
    return is_first_marked and 2 * marked >= len(kinds) and not document.options.transpose


def read_maic(document: Document) -> list[Orders]:
    """A category, a name, RANKED or anything else, a spare field, then the items, best first."""
    orders, categories = list[Order](), dict[str, str]()
    for line, fields in _checked_lines(document):
        if fields[0].startswith(_MAIC_END):
            break
        if len(fields) == 1 and not orders:
            document.note(f"skipped the title {quoted(fields[0])}.")
            continue
        category, name, kind, *_ = [*fields, "", ""]
        items = _members(document, name, fields[4:], line)
        ties: Ties = list(zip(items)) if kind.upper() == "RANKED" else [items]
        orders.append(Order([name], ties, categories.setdefault(category.casefold(), category)))
    return [_orders(document, "maic", orders)]


def _lines(text: bytes) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() and not line.startswith((b"#", b"```")):
            fields = line.decode(errors="replace").rstrip().split("\t")
            yield number, [unquoted(field.strip()) for field in fields]


def _checked_lines(document: Document) -> Iterator[tuple[int, list[str]]]:
    check_lists(document.label, document.text.count(b"\n"), document.options)
    check_cells(document.label, document.text.count(b"\t"), document.options)
    return _lines(document.text)


def _members(document: Document, name: str, fields: list[str], line: int) -> list[str]:
    """The items, of which one that comes again keeps its first place."""
    items = list(filter(None, fields))
    if not items or not name:
        cause = f"list {quoted(name)} has no items" if name else "the list has no name"
        raise document.error(f"{cause}. Put tabs between the fields, or delete the line.", line)
    if len(set(items)) < len(items):
        document.note("an item that a list repeats was counted once.")
    return list(dict.fromkeys(items))


def _orders(document: Document, format: str, orders: list[Order]) -> Orders:
    if not orders:
        raise document.error("no line holds a list. Check that tabs stand between the fields.")
    return Orders(document.as_text_file(format), orders)
