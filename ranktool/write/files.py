"""The files that a result becomes."""

import io
import logging
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ranktool.result import Result
from ranktool.write.tsv import tsv_chunks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

File = tuple[str, Iterable[bytes]]

_NO_DATES: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def table_files(command: str, result: Result) -> Iterator[File]:
    yield f"{command}.tsv", tsv_chunks(result.columns)
    for name, table in result.checked_side_tables().items():
        yield f"{command}_{name}.tsv", tsv_chunks(table, verbatim=name in result.verbatim)


def plot_files(
    command: str, draw: Callable[[], Mapping[str, "Figure"]], plot_format: str
) -> tuple[list[File], list[str]]:
    """The plots, and any warning about them."""
    if plot_format == "none":
        return [], []
    # It reports a font cache or a read-only home, which it copes with and cron would mail.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    import matplotlib

    from ranktool.write.plots.style import STYLE

    files: list[File] = []
    with matplotlib.rc_context(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        matplotlib.rcdefaults()  # a user's own style must not change a result's bytes
        matplotlib.rcParams.update(STYLE)
        for name, figure in draw().items():
            image = io.BytesIO()
            figure.savefig(image, format=plot_format, metadata=_NO_DATES[plot_format])
            stem = f"{command}_{name}" if name else command
            files.append((f"{stem}.{plot_format}", [image.getvalue()]))
    if any("missing from" in str(each.message) for each in caught):
        return files, ["The plot's font lacks some letters of the names. The tables have them."]
    return files, []
