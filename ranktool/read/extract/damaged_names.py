"""Names that a spreadsheet or padding has spoiled."""

import numpy as np

from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.table import Column, Table

_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mrz|Okt|Dez)"
_DATE = (
    rf"^(\d\d?[-.] ?{_MONTH}(-\d+)?|{_MONTH}-\d\d|\d{{4}}-\d\d-\d\d( .*)?|\d\d?/\d\d?/\d{{2,4}})$"
)
NO_VOTE = r"(?i)^\$?(skipped|undervote|overvote)$"  # in an election's records, in place of a name


def warn_of_dates(column: Column) -> None:
    if not column.packed.may_hold(b"-", b".", b"/"):
        return
    rows = np.flatnonzero(column.matches(_DATE))
    if 0 < len(rows) < len(column.cells):
        dates = dict.fromkeys(column.packed[int(row)] for row in rows[:1000])
        column.file.warn(
            f"a spreadsheet seems to have made dates of some names "
            f"({examples(dates)}), as it does of MARCH1 and SEPT2. They were kept as they are; "
            "restore them from the original file."
        )


def strip_padding(table: Table, lists: dict[str, list[str]]) -> None:
    """Take off the ends of short lists the empty cells, and the NAs that R pads with."""
    is_padded = any(names[-2:] == ["NA", "NA"] for names in lists.values())
    is_name = not is_padded and any("NA" in names[:-1] for names in lists.values())
    for title, names in lists.items():
        while names and (not names[-1] or (is_padded and names[-1] == "NA")):
            names.pop()
        if names[-1:] == ["NA"] and not is_name:
            is_name = True  # one warning is enough
            table.file.warn(
                f"the 'NA' that ends list {quoted(title)} was read as an item. If it "
                "only pads a short list, empty the cell."
            )
    if is_padded:
        table.file.note("the NAs that end the shorter lists were read as padding.")
