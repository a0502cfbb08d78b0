"""The page's pictures, as figures of their own."""

from typing import TYPE_CHECKING

from ranktool.commands.report.result import Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(report: Report) -> dict[str, "Figure"]:
    return {name: picture.drawing() for name, picture in report.pictures.items()}


draw_pairs = draw
