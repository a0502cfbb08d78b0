"""Random lists in any layout and format, among other columns; and what the reader makes of them."""

import csv
import io
import json
import random
import shlex
import zipfile
from html import escape

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq

from ranktool.cli.app import parse
from ranktool.errors import InputError
from ranktool.messages.spelling import for_the_shell
from ranktool.options.reading import InputOptions
from ranktool.read import Inputs

ITEMS = ["fig", "kiwi", "lime", "pear", "plum", "date", "yam", "kale", "leek", "okra"]
# Words that head other things elsewhere.
LISTS = ["ann", "bob", "cy", "pos", "model", "source", "place", "score", "method", "value", "start"]
ITEM_HEADINGS = ["item", "fruit", "model", "name", "method", "Entry"]
LIST_HEADINGS = ["list", "who", "dataset", "source", "Judge ID", "panel"]
ORDINALS = [
    "First",
    "Second",
    "Third",
    "Fourth",
    "Fifth",
    "Sixth",
    "Seventh",
    "Eighth",
    "Ninth",
    "Tenth",
]
TABLE_FORMATS = ["csv", "tsv", "md", "json", "jsonl", "xlsx", "ods", "parquet"]
BY_ITEM = ["wide ranks", "wide scores", "long ranks", "long scores"]
BY_ROW = ["packed", "grid", "choices"]
# Numbers that describe an item, or a list. The last of each has a heading that says nothing.
SIDE_COLUMNS = {
    "Year": (1990, 2024),
    "Price": (120, 900),
    "Size (MB)": (200, 9000),
    "Lot": (3000, 8000),
}
ATTRIBUTES = {"age": (21, 70), "Duration": (100, 380), "Zone": (51, 99)}
COUNT_HEADINGS = ["count", "n", "Votes", "freq", "Number of voters", "weight", "Cast"]


def columns_of(layout, lists, item, group):
    """Each column's heading and cells, and the options that the writer would have to give."""
    items = sorted(next(iter(lists.values())))
    cells = [(name, one, order.index(one) + 1) for name, order in lists.items() for one in order]
    if layout == "wide ranks":
        return {item: items} | {
            name: [order.index(one) + 1 for one in items] for name, order in lists.items()
        }
    if layout == "wide scores":
        return {item: items} | {
            name: [9.5 - order.index(one) for one in items] for name, order in lists.items()
        }
    if layout == "lists":
        return dict(lists)
    if layout == "long ranks":
        return dict(zip([group, item, "rank"], map(list, zip(*cells, strict=True)), strict=True))
    if layout == "long scores":
        names, ones, ranks = map(list, zip(*cells, strict=True))
        return {group: names, item: ones, "result": [9.5 - rank for rank in ranks]}
    if layout == "packed":
        return {group: list(lists), "answer": [";".join(order) for order in lists.values()]}
    if layout == "grid":
        return {group: list(lists)} | {
            f"Rank these [{one}]": [order.index(one) + 1 for order in lists.values()]
            for one in items
        }
    return {group: list(lists)} | {
        f"{word} choice": [order[place] for order in lists.values()]
        for place, word in enumerate(ORDINALS[: len(items)])
    }


def recipe_for(layout, headings):
    """The options that a user would take from the recipes, for the columns of `columns_of`."""
    first, *rest = headings
    best, others = ["--best", "high" if "scores" in layout else "low"], ",".join(rest)
    if layout.startswith("wide"):
        return ["--item-column", first, "--columns", others, *best]
    if layout.startswith("long"):
        return ["--list-column", first, "--item-column", rest[0], "--score-column", rest[1], *best]
    return {
        "lists": ["--layout", "lists", "--columns", ",".join(headings)],
        "packed": ["--layout", "packed", "--item-column", others],
        "grid": ["--transpose", "--layout", "wide", "--columns", others, *best],
        "choices": ["--transpose", "--layout", "lists", "--columns", others],
    }[layout]


def as_bytes(format, columns):
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    stream = io.BytesIO()
    if format in ("csv", "tsv"):
        text = io.StringIO()
        csv.writer(text, delimiter="," if format == "csv" else "\t").writerows(rows)
        return text.getvalue().encode()
    if format == "md":
        rows.insert(1, ["---"] * len(columns))
        return "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows).encode()
    if format in ("json", "jsonl"):
        records = [dict(zip(columns, row, strict=True)) for row in rows[1:]]
        return "\n".join(map(json.dumps, records if format == "jsonl" else [records])).encode()
    if format == "ods":
        return ods_bytes(ranks=rows)
    if format == "parquet":
        pq.write_table(pa.table(columns), stream)
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(stream)
    return stream.getvalue()


def as_lines(format, lists):
    """In the formats that have one layout of their own."""
    number = {name: str(j) for j, name in enumerate(ITEMS, 1)}
    if format == "soi":
        lines = [f"# ALTERNATIVE NAME {number[one]}: {one}" for one in ITEMS]
        lines += [f"1: {','.join(map(number.get, order))}" for order in lists.values()]
    elif format == "maic":
        lines = ["\t".join(["lab", name, "RANKED", "-", *order]) for name, order in lists.items()]
    else:
        lines = [
            f"{name.replace(' ', '_')} Q0 {one} {rank} {-rank} run"
            for name, order in lists.items()
            for rank, one in enumerate(order)
        ]
    return "\n".join(lines).encode()


def ods_bytes(**sheets):
    """An OpenDocument spreadsheet. A sheet is its rows, or the XML of them."""

    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="{kind}">{text}</table:table-cell>'

    def table(name, rows):
        if not isinstance(rows, str):
            rows = "".join(
                f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
            )
        return f'<table:table table:name="{name}">{rows}</table:table>'

    body = "".join(table(name, rows) for name, rows in sheets.items())
    with zipfile.ZipFile(stored := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{body}</office:spreadsheet>")
    return stored.getvalue()


def orders(rankings):
    """Each list as text, such as "a b=c d", without what lies below its cut."""
    found = {}
    for j, name in enumerate(rankings.lists):
        groups = {}
        for item, first in zip(rankings.items, rankings.first[:, j], strict=True):
            if 0 < first <= rankings.listed[j]:
                groups.setdefault(first, []).append(item)
        found[name] = " ".join("=".join(sorted(groups[first])) for first in sorted(groups))
    return found


def written(seed):
    """The lists as text, a format, the file's content, and its layout's recipe, filled in."""
    rng = random.Random(seed)
    items, names = ITEMS[: rng.randint(3, 10)], rng.sample(LISTS, rng.randint(2, 6))
    if rng.random() < 0.3:
        stem = rng.choice(["run", "Site ", "fold_"])
        names = [f"{stem}{j + 1}" for j in range(len(names))]
    noise, lists = rng.choice([1, 3, 100]), {}
    while len(set(lists.values())) < 2:
        keys = [
            {one: place + rng.gauss(0, noise) for place, one in enumerate(items)} for _ in names
        ]
        lists = {
            name: tuple(sorted(own, key=own.get)) for name, own in zip(names, keys, strict=True)
        }
    format = rng.choice([*TABLE_FORMATS, "soi", "maic", "trec"])
    if format not in TABLE_FORMATS:
        return sorted(map(" ".join, lists.values())), format, as_lines(format, lists), []
    layout = rng.choice([*BY_ITEM, *BY_ROW, "lists"])
    is_counted = layout in BY_ROW and rng.random() < 0.4
    if is_counted:
        lists = {
            name: order for order, name in {order: name for name, order in lists.items()}.items()
        }
    item = rng.choice([heading for heading in ITEM_HEADINGS if heading not in names])
    group = rng.choice(LIST_HEADINGS)
    columns = columns_of(layout, lists, item, group)
    told = recipe_for(layout, list(columns))
    rows, counts, numbers = range(len(next(iter(columns.values())))), [1] * len(lists), {}
    if is_counted:
        counts = sorted([rng.randint(20, 60), *(rng.randint(1, 5) for _ in rows[1:])], reverse=True)
        numbers[rng.choice(COUNT_HEADINGS)] = counts
        told += ["--count-column", *numbers]
        del columns[group]
    elif layout != "lists":
        kinds, owner = (SIDE_COLUMNS, item) if layout in BY_ITEM else (ATTRIBUTES, group)
        for heading in rng.sample(list(kinds), rng.randint(0, 2)):
            values = {name: rng.randint(*kinds[heading]) for name in columns[owner]}
            numbers[heading] = [values[name] for name in columns[owner]]
    if layout.startswith("wide") and len(lists) > 2 and rng.random() < 0.3:
        means = [round(sum(columns[name][row] for name in lists) / len(lists), 2) for row in rows]
        numbers[rng.choice(["AVG", "Mean score", "Overall"])] = means
    texts = {
        "comment": [f"seen {row} times" for row in rows],
        "checked": ["yes" if row % 3 else "no" for row in rows],
        "version": ["final"] * len(rows),
    }
    columns |= numbers | {name: texts[name] for name in rng.sample(list(texts), rng.randint(0, 2))}
    if rng.random() < 0.5:
        columns = {name: columns[name] for name in rng.sample(list(columns), len(columns))}
    cast = [
        " ".join(order)
        for order, count in zip(lists.values(), counts, strict=True)
        for _ in range(count)
    ]
    return sorted(cast), format, as_bytes(format, columns), told


def outcome(seed, folder):
    """How the reader did on that table, and what it said."""
    expected, format, content, told = written(seed)
    path = folder / f"table.{format}"
    path.write_bytes(content)

    def attempt(arguments):
        options = parse(["sra", "-", *arguments]).options(InputOptions)
        inputs = Inputs()
        try:
            with for_the_shell():
                rankings = inputs.rankings(path, options)
        except InputError as error:
            return error
        return sorted(orders(rankings).values()) == expected or "\n".join(inputs.notes)

    if (first := attempt([])) is True:
        return "read rightly", ""
    if not isinstance(first, InputError):
        return "misread", first
    if lines := [shlex.split(line[4:], comments=True) for line in getattr(first, "tries", ())]:
        is_right = any(attempt(line) is True for line in lines)
        return "right with a Try: line" if is_right else "only wrong Try: lines", str(first)
    second = attempt(told)
    return (
        "right with its recipe" if second is True else "wrong with its recipe",
        f"{first}\n{second}",
    )
