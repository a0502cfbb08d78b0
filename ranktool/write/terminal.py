"""What a person at a terminal sees."""

from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, printable
from ranktool.result import Table

_ROWS = 15
_WIDEST_CELL = 30


def show_table(table: Table) -> None:
    """The first rows, and as many columns as fit whole: a clipped number would mislead."""
    console = Console()
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    columns, room = list[list[Text]](), console.width + 2
    for name, values in table.items():
        texts = [_shown(cell) for cell in (name, *values[:_ROWS].tolist())]
        room -= max(map(cell_len, texts)) + 2
        if room < 0 and columns:
            break
        shown.add_column(Text(texts[0]), justify="left" if values.dtype.kind in "OU" else "right")
        columns.append([Text(text) for text in texts[1:]])
    for row in zip(*columns, strict=True):
        shown.add_row(*row)
    console.print(shown)
    rows = len(next(iter(table.values())))
    hidden = {"more row": rows - shown.row_count, "more column": len(table) - len(columns)}
    if rest := " and ".join(counted(count, noun) for noun, count in hidden.items() if count):
        saving = as_typed(out="DIR")
        console.print(Text(f"{rest}: add '> FILE.tsv' or '{saving}' for all.", "dim"))


def _shown(value: Any) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1e4 else f"{value:.4g}"
    text = printable(str(int(value) if isinstance(value, bool) else value))
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."
