"""JSON and JSON Lines, in the shapes that people and pandas write."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from ranktool.messages.wording import examples, quoted
from ranktool.rankings import numbered
from ranktool.read.cells.numbers import is_number
from ranktool.read.cells.table import NEXT, TIED, Table, table_of
from ranktool.read.source.document import Document
from ranktool.read.source.limits import MOST_JSON_BYTES, check_cells, check_lists
from ranktool.tabular import arrow
from ranktool.tabular.dialect import distinct

MOST_VALUES, MOST_LEVELS = 5_000_000, 16
_BLOCK_BYTES = 1 << 22  # of JSON Lines that are parsed at a time
_MOST_COLUMNS = 1000  # more lists of names, such as ballots, are quicker with a row each

_START = re.compile(rb'\s*(\{\s*"(?:[^"\\]|\\.)*"\s*:|\[\s*[\[{]|\[\s*"(?:[^"\\]|\\.)*"\s*[,\]])')
_FENCE = re.compile(rb"(?m)^```\w*")  # around JSON that was pasted from Markdown
_LINES = re.compile(rb"\s*[\[{][^\n]*[\]}]\s*\n[ \t]*[\[{]")  # two values with no comma between
_SPACE = re.compile(r"\s*")

Columns = list[tuple[str, Sequence[Any]]]  # each heading, with its values


def is_json(document: Document) -> bool:
    if document.options.sep is not None:
        return False
    head = _FENCE.sub(b"", document.head)
    is_named = document.suffix in (".json", ".jsonl", ".ndjson")
    return _START.match(head) is not None or (is_named and (b"[" in head or b"{" in head))


def read_json(document: Document) -> list[Table]:
    pieces: dict[tuple[str, str], list[arrow.Arrow]] = {}  # by heading, and which of that heading
    with_arrays, height = set(), 0
    for columns in _blocks_of_rows(document):
        rows = max((len(values) for _, values in columns), default=0)
        names = [_cell(heading).strip() for heading, _ in columns]
        keys = zip(names, distinct(names), strict=True)
        block = dict(zip(keys, (values for _, values in columns), strict=True))
        _check_rectangle(document, height + rows, len(pieces.keys() | block.keys()))
        pieces |= {key: [arrow.from_text([""] * height)] for key in block if key not in pieces}
        for key, column in pieces.items():
            values = block.get(key, ())
            column.append(arrow.from_text([*map(_cell, values), *[""] * (rows - len(values))]))
            if any(isinstance(value, list) for value in values):
                with_arrays.add(key)
        height += rows
    file = document.as_text_file("json", is_typed=True)
    file = replace(file, locate=lambda row, _: f"entry {row + 1:,}")
    cells = (arrow.stacked(*column) for column in pieces.values())
    arrays = [j for j, key in enumerate(pieces) if key in with_arrays]
    return [table_of(file, [name for name, _ in pieces], cells, arrays)]


def _blocks_of_rows(document: Document) -> Iterator[Columns]:
    """Lines of records come a block at a time, as parsed JSON takes much memory."""
    text = document.text
    if not _LINES.match(text):
        values = _parsed(document, text, 0)
        is_lines = len(values) != 1 or document.suffix in (".jsonl", ".ndjson")
        yield _columns(values if is_lines else values[0], document)
        return
    start, lines, arrays = 0, 0, []
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK_BYTES) + 1 or len(text)
        values = _parsed(document, text[start:end], lines)
        start, lines = end, lines + text.count(b"\n", start, end)
        if document.head.lstrip().startswith(b"["):
            arrays += values
        elif all(isinstance(value, dict) for value in values):
            yield _of_records(values, document)
        else:
            raise document.error("some lines are objects and some are not. Write them all alike.")
    if arrays:
        yield _of_array(arrays, document)


def _parsed(document: Document, text: bytes, lines_above: int) -> list[Any]:
    """The values that follow each other in the text, with their numbers as typed."""
    document.check_limit(len(text), MOST_JSON_BYTES, "bytes of JSON")
    marks = sum(map(text.count, (b",", b"[", b"{", b"\n")))
    document.check_limit(marks, 2 * MOST_VALUES, "commas, brackets and lines of JSON")

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise document.error(f"an object has the key {quoted(key)} twice. Keep one of them.")
        return found

    decoder = json.JSONDecoder(
        object_pairs_hook=as_object, parse_float=str, parse_int=str, parse_constant=str
    )
    source, values, end = _FENCE.sub(b"", text).decode().rstrip(), [], 0
    try:
        while end < len(source):
            gap = _SPACE.match(source, end)
            value, end = decoder.raw_decode(source, gap.end() if gap else end)
            values.append(value)
        levels = _levels(values) - 1
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON ({error.msg}, at character {error.colno:,})."
        line = lines_above + error.lineno
        raise document.error(f"{cause} Correct it, or copy it again.", line) from None
    except RecursionError:
        levels = MOST_LEVELS + 1
    document.check_limit(levels, MOST_LEVELS, "levels of JSON")
    return values


def _levels(value: Any) -> int:
    levels, layer = 0, [value]
    while layer := [inner for inner in layer if isinstance(inner, dict | list)]:
        levels += 1
        contents = (inner.values() if isinstance(inner, dict) else inner for inner in layer)
        layer = list(chain.from_iterable(contents))
    return levels


def _columns(value: Any, document: Document) -> Columns:
    if isinstance(value, list):
        return _of_array(value, document)
    if not isinstance(value, dict):
        return []
    if _all(value.get("columns"), str) and _all(value.get("data"), list):  # pandas' "split"
        index = [("", value["index"])] if isinstance(value.get("index"), list) else []
        return index + _of_rows(value["columns"], value["data"], document)
    if "schema" in value and _all(value.get("data"), dict):  # pandas' "table"
        return _of_records(value["data"], document)
    nested = {key: inner for key, inner in value.items() if isinstance(inner, dict | list)}
    if not nested:
        return [("item", list(value)), ("value", list(value.values()))]
    if left_out := [key for key in value if key not in nested]:
        document.note(f"left out {examples(left_out)}, which hold no lists.")
    if len(nested) == 1:
        return _columns(nested.popitem()[1], document)
    return _of_named_lists(nested, document)


def _of_array(values: list[Any], document: Document) -> Columns:
    if _all(values, dict):
        return _of_records(values, document)
    if not _all(values, list):
        has_ties = any(isinstance(value, list) for value in values)
        return [("", [values] if has_ties else values)]
    if _are_rows(values):
        is_headed = not any(map(_is_number, values[0]))
        return _of_rows(values[0] if is_headed else [], values[is_headed:], document)
    check_lists(document.label, len(values), document.options)
    return _of_named_lists(dict(zip(numbered("list", len(values)), values, strict=True)), document)


def _of_named_lists(lists: dict[str, Any], document: Document) -> Columns:
    contents = list(lists.values())
    if _all(contents, dict):
        inner = [value for content in contents for value in content.values()]
        if _all(inner, dict):
            cells = ((name, item) for name in lists for item in lists[name])
            records = [{"list": name, "item": item, **lists[name][item]} for name, item in cells]
            return _of_records(records, document)
        if any(isinstance(value, list) for value in inner):
            return [("list", list(lists)), *_of_records(contents, document)]
        items = list(dict.fromkeys(key for content in contents for key in content))
        _check_rectangle(document, len(items), len(lists))
        return [("", items), *((name, [*map(lists[name].get, items)]) for name in lists)]
    if not _all(contents, list):
        raise document.error(
            f"some of {examples(lists)} are arrays and some are objects. Keep only the lists, and "
            "write them all alike."
        )
    entries = [entry for content in contents for entry in content]
    owners = [name for name in lists for _ in lists[name]]
    if _all(entries, dict):
        return [("list", owners), *_of_records(entries, document)]
    if _all(entries, list) and _are_rows(entries):
        return [("list", owners), *_of_rows([], entries, document)]
    has_ties = any(isinstance(entry, list) for entry in entries)
    if has_ties or (len(lists) > _MOST_COLUMNS and not all(map(_is_number, entries))):
        return [("list", list(lists)), ("ranking", contents)]
    return list(lists.items())


def _of_records(records: list[dict[str, Any]], document: Document) -> Columns:
    flat = [_flattened(record) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    _check_rectangle(document, len(flat), len(keys))
    return [(key, [record.get(key) for record in flat]) for key in keys]


def _of_rows(header: list[Any], rows: list[list[Any]], document: Document) -> Columns:
    width = len(header or rows[0])
    if any(len(row) != width for row in rows):
        raise document.error(f"not every row has {width} values. Write null for those it lacks.")
    return list(zip(header or [""] * width, zip(*rows, strict=True), strict=False))


def _flattened(record: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """`{"a": {"b": 1}}` becomes `{"a.b": 1}`."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= _flattened(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat


def _are_rows(arrays: list[list[Any]]) -> bool:
    """Whether arrays are each a name and its numbers, and not lists of names."""
    if len(arrays) < 2 or len(set(map(len, arrays))) > 1 or len(arrays[0]) < 2:
        return False
    are_scored = all(row[-1] is None or _is_number(row[-1]) for row in arrays[1:])
    return are_scored and not any(all(map(_is_number, row)) for row in arrays[1:])


def _is_number(value: Any) -> bool:
    return isinstance(value, str) and is_number(value)


def _all(values: Any, kind: type) -> bool:
    is_array = isinstance(values, list) and bool(values)
    return is_array and all(isinstance(value, kind) for value in values)


def _check_rectangle(document: Document, height: int, width: int) -> None:
    check_cells(document.label, height * width, document.options)
    most = max(MOST_VALUES, len(document.text))  # few bytes can stand for many empty cells
    document.check_limit(height * width, most, "cells of JSON")


def _cell(value: Any, between: str = NEXT) -> str:
    if isinstance(value, list):
        return between.join(_cell(inner, TIED) for inner in value)
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
