"""What a person at a terminal sees."""

from typing import TYPE_CHECKING, Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table as RichTable
from rich.text import Text

from ranktool.wording import counted
from ranktool.write.text import printable

if TYPE_CHECKING:
    from ranktool.result import Table

_ROWS = 15
_WIDEST_CELL = 30


class ProgressBar:
    def __init__(self) -> None:
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        self._progress = Progress(*columns, console=Console(stderr=True), transient=True)
        self._task = self._progress.add_task("")
        self._progress.start()

    def update(self, description: str, done: int, total: int) -> None:
        self._progress.update(self._task, description=description, completed=done, total=total)

    def close(self) -> None:
        self._progress.stop()


def show_message(prefix: str, colour: str, message: str) -> None:
    Console(stderr=True).print(Text.assemble((prefix, colour), message))


def show_table(table: "Table") -> None:
    """The first rows, and as many columns as fit whole: a clipped number would mislead."""
    console = Console()
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    columns, room = list[list[Text]](), console.width + 2
    for name, values in table.items():
        texts = [_shown(each) for each in (name, *values[:_ROWS].tolist())]
        room -= max(map(cell_len, texts)) + 2
        if room < 0 and columns:
            break
        shown.add_column(Text(texts[0]), justify="left" if values.dtype.kind in "OU" else "right")
        columns.append([Text(each) for each in texts[1:]])
    for row in zip(*columns, strict=True):
        shown.add_row(*row)
    console.print(shown)
    rows = len(next(iter(table.values())))
    hidden = {"more row": rows - shown.row_count, "more column": len(table) - len(columns)}
    if rest := " and ".join(counted(count, noun) for noun, count in hidden.items() if count):
        console.print(Text(f"{rest}: add '> FILE.tsv' or '--out DIR' for all.", "dim"))


def _shown(value: Any) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1e4 else f"{value:.4g}"
    text = printable(str(int(value) if isinstance(value, bool) else value))
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."
