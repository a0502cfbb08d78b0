"""The results for several sets of lists, as one."""

from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ranktool.result import Result, Table
from ranktool.tabular.dialect import distinct

ResultT = TypeVar("ResultT", bound=Result)

# A table with a column for each item is stacked only while the sets mostly have the same items.
_MOST_WIDENING = 12


class Tables(Result):
    """All that is kept of a set that is not drawn: its words and its checked tables."""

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
        )

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.others


class SetsResult(Result, Generic[ResultT]):
    sets: Mapping[str, Result]  # each was checked when it was made
    drawn: Mapping[str, ResultT]  # the first few, or all
    refused: Mapping[str, str]  # why, for each set that has no result
    shared_notes: tuple[str, ...]  # on reading the files, which hold for every set
    shared_warnings: tuple[str, ...]

    def is_verbatim(self, table: str) -> bool:
        return any(one.is_verbatim(table) for one in self.drawn.values())

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.side_tables()

    def side_tables(self) -> Mapping[str, Table]:
        kinds: dict[str, dict[str, Table]] = {}
        for name, one in self.sets.items():
            for kind, table in one.checked_side_tables().items():
                kinds.setdefault(kind, {})[name] = table
        tables = {kind: stacked(own) for kind, own in kinds.items() if _can_be_stacked(own)}
        return {**tables, "sets": self._findings()}

    def _findings(self) -> Table:
        rows = [
            (one.finding, " ".join(one.warnings) or None, " ".join(one.failures) or None, name)
            for name, one in self.sets.items()
        ] + [(None, None, why, name) for name, why in self.refused.items()]
        headings = "finding", "warnings", "failure", "set"
        return dict(zip(headings, np.array(rows, object).T, strict=True))


def sets_of(result: ResultT | SetsResult[ResultT]) -> Mapping[str, ResultT]:
    """The result for each set that is drawn; a single one has no name."""
    return result.drawn if isinstance(result, SetsResult) else {"": result}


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
