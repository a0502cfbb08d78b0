"""The results for several sets of lists, as one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from ranktool.result import Result, Table

ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SetsResult(Result, Generic[ResultT]):
    sets: Mapping[str, ResultT]

    def check_numbers(self) -> None:
        for result in self.sets.values():
            result.check_numbers()

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.side_tables()

    def side_tables(self) -> Mapping[str, Table]:
        tables = {name: one.checked_side_tables() for name, one in self.sets.items()}
        kinds = next(iter(tables.values()))
        return {kind: _stacked({name: one[kind] for name, one in tables.items()}) for kind in kinds}


def combined(sets: Mapping[str, ResultT]) -> SetsResult[ResultT]:
    return SetsResult(
        columns=_stacked({name: one.columns for name, one in sets.items()}),
        summary={"sets": {name: one.summary for name, one in sets.items()}},
        finding=" ".join(f"{name}: {one.finding}" for name, one in sets.items()),
        notes=tuple(f"{name}: {note}" for name, one in sets.items() for note in one.notes),
        warnings=tuple(f"{name}: {text}" for name, one in sets.items() for text in one.warnings),
        sets=sets,
    )


def sets_of(result: ResultT | SetsResult[ResultT]) -> Mapping[str, ResultT]:
    """The result for each set; a single one has no name."""
    return result.sets if isinstance(result, SetsResult) else {"": result}


def _stacked(tables: Mapping[str, Table]) -> Table:
    names = list(next(iter(tables.values())))
    columns = {name: np.concatenate([one[name] for one in tables.values()]) for name in names}
    lengths = [len(one[names[0]]) for one in tables.values()]
    return {**columns, "set": np.repeat(np.array(list(tables), object), lengths)}
