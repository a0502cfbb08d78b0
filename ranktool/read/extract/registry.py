"""Which function makes the lists of each layout."""

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.extract import from_rows
from ranktool.read.extract.from_names import lists_of_name_columns
from ranktool.read.extract.from_scores import lists_in_columns
from ranktool.read.extract.listing import Named
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.recognise import reading as layouts
from ranktool.read.recognise.reading import Reading

_MAKERS = {
    layouts.WIDE: lists_in_columns,
    layouts.ONE_LIST: lists_in_columns,
    layouts.LONG: lists_in_columns,
    layouts.NAME_COLUMNS: lists_of_name_columns,
    layouts.NAME_ROWS: from_rows.lists_of_name_rows,
    layouts.SCORE_ROWS: from_rows.lists_of_score_rows,
    layouts.PACKED: from_rows.lists_of_packed_cells,
}


def lists_of(reading: Reading, vocabulary: Vocabulary) -> Named:
    table, options, tool = reading.table, reading.setting.options, reading.setting.tool
    if tool and tool.sides and not options.given({"score_column", "direction", "columns"}):
        table.file.remarks.note(
            f"{tool.name} also ranks by {quoted(tool.sides[1])}: choose that with "
            f"{as_typed('score_column')}, or both with {as_typed('columns')}."
        )
    is_whole = options.columns is None and "by" not in reading.setting.attributes
    may_have_empty = is_whole and reading.layout in (layouts.WIDE, layouts.NAME_COLUMNS)
    empty = [one.name for one in table.columns if may_have_empty and one.is_empty]
    if empty and not any(column.is_empty for column in reading.values):
        table.file.warn(f"left out {examples(empty)}, in which every cell is empty.")
    return _MAKERS[reading.layout](reading, vocabulary)
