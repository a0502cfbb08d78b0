"""The results for several sets of lists, as one: their tables, their figures and their file names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ranktool.commands.catalogue import Command
from ranktool.result import Result, Table
from ranktool.tabular.dialect import distinct

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ResultT = TypeVar("ResultT", bound=Result)

# A table with a column for each item is stacked only while the sets mostly have the same items.
_MOST_WIDENING = 12
_LONGEST_SUFFIX = 40


class Tables(Result):
    """Words, and tables that have been checked: all that is kept of a set that is not drawn."""

    @classmethod
    def of(cls, result: Result) -> "Tables":
        return cls(
            columns=result.columns,
            summary=result.summary,
            finding=result.finding,
            warnings=result.warnings,
            failures=result.failures,
            notes=result.notes,
            others=result.checked_side_tables(),
            verbatim=result.verbatim,
        )

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.others


class SetsResult(Result, Generic[ResultT]):
    sets: Mapping[str, Result]  # each was checked when it was made
    drawn: Mapping[str, ResultT]  # the first few, or all
    refused: Mapping[str, str]  # why, for each set that has no result

    def checked_side_tables(self) -> Mapping[str, Table]:
        kinds: dict[str, dict[str, Table]] = {}
        for name, one in self.sets.items():
            for kind, table in one.checked_side_tables().items():
                kinds.setdefault(kind, {})[name] = table
        tables = {kind: stacked(own) for kind, own in kinds.items() if _can_be_stacked(own)}
        rows = [
            (one.finding, " ".join(one.warnings) or None, " ".join(one.failures) or None, name)
            for name, one in self.sets.items()
        ] + [(None, None, why, name) for name, why in self.refused.items()]
        headings = "finding", "warnings", "failure", "set"
        return {**tables, "sets": dict(zip(headings, np.array(rows, object).T, strict=True))}


def sets_of(result: ResultT | SetsResult[ResultT]) -> Mapping[str, ResultT]:
    """The result for each set that is drawn; a single one has no name."""
    return result.drawn if isinstance(result, SetsResult) else {"": result}


def suffixes(sets: Iterable[str]) -> dict[str, str]:
    """For each set, its name as every file system can hold it."""
    plain = {
        name: re.sub(r"[^a-z0-9]+", "-", name.lower())[:_LONGEST_SUFFIX].strip("-") or "set"
        for name in sets
    }
    unique = (suffix.replace("#", "_") for suffix in distinct([*plain.values()]))
    return dict(zip(plain, unique, strict=True))


def figures_of(command: Command, result: Result) -> Mapping[str, "Figure"]:
    """The figures of any result. Unless the command joins them, each set has its own."""
    from ranktool.write.plots.style import label

    if not isinstance(result, SetsResult):
        return command.draw(result)
    if command.joins_sets_in_plots:
        return command.draw(result) if result.drawn else {}
    figures = {}
    for name, suffix in suffixes(result.drawn).items():
        for part, figure in command.draw(result.drawn[name]).items():
            figure.suptitle(". ".join(filter(None, [label(name), figure.get_suptitle()])))
            figures[f"{part}_{suffix}".lstrip("_")] = figure
    return figures


def stacked(tables: Mapping[str, Table]) -> Table:
    """One table that ends in a `set` column. A column that a set lacks is empty in its rows."""
    names, lengths = _headings(tables), [len(next(iter(one.values()))) for one in tables.values()]
    columns = [_joined([one.get(name) for one in tables.values()], lengths) for name in names]
    sets = np.repeat(np.array(list(tables), object), lengths)
    headings = distinct(["set", *names])[1:]  # an item may be called "set"
    return {**dict(zip(headings, columns, strict=True)), "set": sets}


def _headings(tables: Mapping[str, Table]) -> list[str]:
    return list(dict.fromkeys(name for table in tables.values() for name in table))


def _can_be_stacked(tables: Mapping[str, Table]) -> bool:
    return len(_headings(tables)) <= _MOST_WIDENING * max(map(len, tables.values()))


def _joined(parts: Sequence[NDArray[Any] | None], lengths: Sequence[int]) -> NDArray[Any]:
    is_numeric = all(part is None or part.dtype.kind in "fiu" for part in parts)
    blank = np.nan if is_numeric else None
    return np.concatenate(
        [
            np.full(rows, blank) if part is None else part
            for part, rows in zip(parts, lengths, strict=True)
        ]
    )
