"""The columns to keep of a table whose rows are the lists."""

from collections.abc import Sequence

from ranktool.options.reading import TableOptions
from ranktool.read.headings import HEADER_WORDS
from ranktool.read.list_columns import wanted_names
from ranktool.read.numbers import is_missing, is_number, mostly_numbers
from ranktool.read.remarks import Remarks
from ranktool.read.table import header_key
from ranktool.wording import examples


def survey_columns(
    columns: Sequence[Sequence[str]], options: TableOptions, label: str, remarks: Remarks
) -> tuple[list[int], list[str]]:
    """The column that names the lists and then the items' columns; and the options so used."""
    headings = [each[0] for each in columns]
    kept, used = list(range(len(columns))), list[str]()
    if not any(mostly_numbers(each[1:20]) for each in columns):
        return kept, used  # rows of names
    texts = [
        j
        for j in kept
        if not any(map(is_number, columns[j][1:])) and not all(map(is_missing, columns[j][1:]))
    ]
    named = [j for j in kept if header_key(headings[j]) in HEADER_WORDS and (j in texts or j == 0)]
    labels = [*named, *texts][:1]
    if (name := getattr(options, "list_column", None)) in headings:
        labels, used = [headings.index(name)], ["list_column"]
    wanted = wanted_names(getattr(options, "columns", None) or "", headings)
    if all(each and each in headings for each in wanted):
        return labels + [headings.index(each) for each in wanted], [*used, "columns"]
    if left_out := [headings[j] for j in texts if j not in labels]:
        remarks.warn(
            f"{label}: left out {examples(left_out)}, which hold text. "
            "Name the items with --columns to settle this."
        )
    return labels + [j for j in kept if j not in texts and j not in labels], used
