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
        tables = {name: each.checked_side_tables() for name, each in self.sets.items()}
        kinds = next(iter(tables.values()))
        return {
            kind: _stacked({name: each[kind] for name, each in tables.items()}) for kind in kinds
        }


def combined(sets: Mapping[str, ResultT]) -> SetsResult[ResultT]:
    return SetsResult(
        columns=_stacked({name: each.columns for name, each in sets.items()}),
        summary={"sets": {name: each.summary for name, each in sets.items()}},
        finding=" ".join(f"{name}: {each.finding}" for name, each in sets.items()),
        notes=tuple(f"{name}: {note}" for name, each in sets.items() for note in each.notes),
        warnings=tuple(f"{name}: {text}" for name, each in sets.items() for text in each.warnings),
        sets=sets,
    )


def sets_of(result: ResultT | SetsResult[ResultT]) -> Mapping[str, ResultT]:
    """The result for each set; a single one has no name."""
    return result.sets if isinstance(result, SetsResult) else {"": result}


def _stacked(tables: Mapping[str, Table]) -> Table:
    names = list(next(iter(tables.values())))
    columns = {name: np.concatenate([each[name] for each in tables.values()]) for name in names}
    lengths = [len(each[names[0]]) for each in tables.values()]
    return {**columns, "set": np.repeat(np.array(list(tables), object), lengths)}
