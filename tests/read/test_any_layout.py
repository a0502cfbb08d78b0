"""Random lists, written in any layout and format, come back, or a `Try:` line brings them back."""

import csv
import io
import json
import shlex

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
from hypothesis import given, settings
from hypothesis import strategies as st

from ranktool.cli.app import parse
from ranktool.errors import InputError
from ranktool.options.reading import InputOptions
from tests.read.conftest import ods_bytes

ITEMS = ["fig", "kiwi", "lime", "pear", "plum", "date"]
# Words that head other things elsewhere.
LISTS = ["ann", "bob", "cy", "pos", "model", "source", "place", "score", "method", "value", "start"]
ITEM_HEADINGS = ["item", "fruit", "model", "name", "method", "Entry"]
LIST_HEADINGS = ["list", "who", "dataset", "source", "Judge ID", "panel"]
ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth"]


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
            f"{name} Q0 {one} {rank} {-rank} run"
            for name, order in lists.items()
            for rank, one in enumerate(order)
        ]
    return "\n".join(lines).encode()


@st.composite
def written(draw):
    items = ITEMS[: draw(st.integers(3, 6))]
    names = draw(st.lists(st.sampled_from(LISTS), min_size=2, max_size=5, unique=True))
    orders = st.lists(st.permutations(items).map(tuple), min_size=len(names), max_size=len(names))
    lists = dict(zip(names, draw(orders.filter(lambda drawn: len(set(drawn)) > 1)), strict=True))
    formats = ["csv", "tsv", "md", "json", "jsonl", "xlsx", "ods", "parquet"]
    format = draw(st.sampled_from([*formats, "soi", "maic", "trec"]))
    if format not in formats:
        return lists, format, as_lines(format, lists)
    layouts = ["wide ranks", "wide scores", "lists", "long ranks", "long scores", "packed", "grid"]
    layout = draw(st.sampled_from([*layouts, "choices"]))
    item = draw(st.sampled_from([heading for heading in ITEM_HEADINGS if heading not in names]))
    columns = columns_of(layout, lists, item, draw(st.sampled_from(LIST_HEADINGS)))
    rows = range(len(next(iter(columns.values()))))
    extras = {
        "comment": [f"seen {row} times" for row in rows],
        "checked": ["yes" if row % 3 else "no" for row in rows],
        "version": ["final"] * len(rows),
    }
    columns |= {
        name: extras[name] for name in draw(st.sets(st.sampled_from(list(extras))).map(sorted))
    }
    shuffled = {name: columns[name] for name in draw(st.permutations(list(columns)))}
    return lists, format, as_bytes(format, shuffled)


@settings(max_examples=120)
@given(written())
def test_the_same_lists_or_advice_that_gives_them(read, case):
    lists, format, content = case
    files, expected = {f"table.{format}": content}, sorted(map(" ".join, lists.values()))
    try:
        found = [read(files)]
    except InputError as error:
        lines = [shlex.split(line[4:], comments=True) for line in getattr(error, "tries", ())]
        advised = [parse(["sra", "-", *line]).options(InputOptions) for line in lines]
        found = [read(files, **vars(options)) for options in advised]
        assert expected in [sorted(orders.values()) for orders in found], error
    else:
        assert sorted(found[0].values()) == expected, read.notes
