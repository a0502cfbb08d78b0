"""Tables of measured figures, as Markdown."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Report:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    remark: str = ""

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        table = "\n".join("| " + " | ".join(map(_cell, line)) + " |" for line in lines)
        return "\n\n".join(filter(None, [f"## {self.title}", table, self.remark]))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value).replace("|", "\\|")


def duration(seconds: float) -> str:
    for unit, size in ("s", 1.0), ("ms", 1e-3):
        if seconds >= size:
            return f"{_cell(seconds / size)} {unit}"
    return f"{_cell(seconds * 1e6)} µs"


def megabytes(size: float) -> str:
    return f"{_cell(size / 1e6)} MB"


def mean_with_error(values: Iterable[float], digits: int = 3) -> str:
    """A mean or a rate, with its Monte Carlo standard error."""
    sample = [float(value) for value in values]
    error = statistics.stdev(sample) / math.sqrt(len(sample))
    return f"{statistics.fmean(sample):.{digits}f} ± {error:.{digits}f}"
