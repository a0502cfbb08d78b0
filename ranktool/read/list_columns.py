"""Which columns of a wide table are lists."""

from ranktool.options.reading import InputOptions
from ranktool.read.headings import ANNOTATION_KEYS, STATISTIC_KEYS
from ranktool.read.item_column import counts_rows
from ranktool.read.numbers import is_number
from ranktool.read.remarks import Remarks
from ranktool.read.table import Column, Table
from ranktool.wording import examples, quoted

_CONFIRM = "Name the lists with --columns to settle this."


def wanted_names(text: str, known: list[str]) -> list[str]:
    """What --columns names. A name may itself hold a comma."""
    parts, names = text.split(","), []
    while parts:
        joined = (n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in known)
        length = next(joined, 1)
        names.append(",".join(parts[:length]).strip())
        del parts[:length]
    return list(dict.fromkeys(names))


def chosen_columns(table: Table, text: str) -> list[Column]:
    names = wanted_names(text, [each.name for each in table.columns])
    return [table.chosen(name, "--columns") for name in names]


def wide_columns(
    table: Table, item: Column | None, others: list[Column], options: InputOptions, remarks: Remarks
) -> list[Column]:
    if options.columns is not None:
        return chosen_columns(table, options.columns)
    texts = [each for each in others if each.has_words and not each.is_numeric]
    for column in texts:
        if any(map(is_number, column.sample)) and column.key not in ANNOTATION_KEYS:
            table.numbers(column)  # names the first word among the numbers
    numeric = [each for each in others if each not in texts]
    lists = [each for each in numeric if each.key not in ANNOTATION_KEYS]
    lists = lists if len(lists) > 1 else numeric  # "mean" and "median" may be the lists
    if left_out := [each.name for each in others if each not in lists]:
        remarks.warn(
            f"{table.label}: left out {examples(left_out)}, which seemed no list. {_CONFIRM}"
        )
    if doubtful := [each.name for each in lists if each.key in ANNOTATION_KEYS | STATISTIC_KEYS]:
        remarks.warn(
            f"{table.label}: {examples(doubtful)} may only describe the items of one study, but "
            f"each was read as a list. {_CONFIRM}"
        )
    elif item and lists and lists[0].position < item.position and counts_rows(table, lists[0]):
        remarks.warn(
            f"{table.label}: column {quoted(lists[0].name)} may only count the rows, but was read "
            f"as a list. {_CONFIRM}"
        )
    return lists
