"""The types that the Python functions accept. Protocols spare the import of pandas."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike, NDArray

from ranktool.rankings import Floats, Rankings
from ranktool.result import Result


class Frame(Protocol):
    """A table of pandas, polars or pyarrow."""

    @property
    def columns(self) -> Any: ...


class ArrowStream(Protocol):
    """Any other table with the Arrow interface."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class Series(Protocol):
    """A pandas Series."""

    @property
    def index(self) -> Any: ...

    @property
    def values(self) -> Any: ...


class Estimator(Protocol):
    """A scikit-learn estimator or pipeline."""

    @property
    def fit(self) -> Callable[..., Any]: ...


FilePath: TypeAlias = str | os.PathLike[str]
Tabular: TypeAlias = FilePath | Frame | ArrowStream | Mapping[Any, Any]
# Ranked lists, or raw data.
Data: TypeAlias = Tabular | Sequence[FilePath] | NDArray[Any] | Rankings | Result
# With `each=True`, several sets of them.
DataSets: TypeAlias = Data | Sequence[Data]
# One value for each name: outcomes, weights or categories.
ValuesByName: TypeAlias = Tabular | Series
# A ranker's name, an estimator, or a function from the predictors and the outcome to scores.
Ranker: TypeAlias = str | Estimator | Callable[[Floats, Floats], ArrayLike]
