"""Figures as the bytes of image files, in ranktool's style."""

import io
import logging
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ranktool.messages.wording import Remark

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DOTS_PER_INCH = 200
# A date in the file would give each run other bytes.
_NO_DATES: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def load_matplotlib() -> None:
    """This takes half a second, so a caller that is waiting for something else may do it early."""
    # It reports a font cache or a read-only home, which it copes with and cron would mail.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    import_module("ranktool.write.plots.style")


@contextmanager
def styled() -> Iterator[None]:
    load_matplotlib()
    import matplotlib

    from ranktool.write.plots.style import STYLE

    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # a user's own style must not change a result's bytes
        matplotlib.rcParams.update(STYLE | {"savefig.dpi": DOTS_PER_INCH})
        yield


def render(
    draw: Callable[[], Mapping[str, "Figure"]], image_format: str
) -> tuple[dict[str, bytes], list[str]]:
    """The figures that `draw` returns, by name, as png, svg or pdf, and any warning about them.

    It takes a function, because the style must be in force while the figures are made.
    """
    images = {}
    with styled(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for name, figure in draw().items():
            image = io.BytesIO()
            figure.savefig(image, format=image_format, metadata=_NO_DATES[image_format])
            images[name] = image.getvalue()
    if image_format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        lacking = "The plot's font lacks some letters of the names. The tables have them."
        return images, [Remark(lacking, topic="aside")]
    return images, []
