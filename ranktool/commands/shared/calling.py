"""The public functions: what they accept, their keywords for editors and `help`, and their call."""

import inspect
import os
import re
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, TypeAlias, TypeVar, overload

from numpy.typing import ArrayLike, NDArray

from ranktool.commands.shared.execution import execute
from ranktool.commands.shared.one_set import running
from ranktool.errors import RanktoolWarning
from ranktool.options.declaration import Declared, Options, in_panel_order, names_in
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions
from ranktool.rankings import Floats, Rankings
from ranktool.read import Inputs
from ranktool.result import Result

Keywords = ParamSpec("Keywords")
A = TypeVar("A")
R = TypeVar("R")

_WIDTH = 96
_DATA = {
    "FILE...": "data\n    The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.",
    "DATA": "data\n    A table of predictors and samples, or its path.",
    "OLD NEW": "old, new : str or path\n    Folders that were saved, or their manifests.",
    "MANIFEST": "manifest : str or path\n    A `COMMAND.manifest.json` that was saved.",
}


# Protocols spare the import of pandas.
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


class KeywordsOf(Generic[Keywords]):
    """A decorator, for a function that passes its `**options` to this class of options."""

    def __init__(self, options: Callable[Keywords, Options]) -> None:
        self._options: Any = options

    @overload
    def __call__(self, function: Callable[[], R]) -> Callable[Keywords, R]: ...
    @overload
    def __call__(self, function: Callable[[A], R]) -> Callable[Concatenate[A, Keywords], R]: ...
    @overload
    def __call__(
        self, function: Callable[[A, A], R]
    ) -> Callable[Concatenate[A, A, Keywords], R]: ...
    def __call__(self, function: Callable[..., R]) -> Callable[..., R]:
        signature = inspect.signature(function)
        *data, rest = signature.parameters.values()
        keywords = [
            inspect.Parameter(one.name, rest.KEYWORD_ONLY, default=one.default, annotation=one.hint)
            for one in in_panel_order([self._options])
        ]
        vars(function)["__signature__"] = signature.replace(parameters=[*data, *keywords])
        function.__doc__ = "\n\n".join([inspect.getdoc(function) or "", *_sections(self._options)])
        return function


def _sections(options: type[Options]) -> Iterator[str]:
    """The command's own help, and its parameters. Those for reading are explained only once."""
    _, *paragraphs = _in_keywords(inspect.getdoc(options) or "").split("\n\n")
    yield from (textwrap.fill(text, _WIDTH) for text in paragraphs)
    is_reader = issubclass(options, InputOptions) and options is not InputOptions
    declared, shared = in_panel_order([options]), names_in(InputOptions) if is_reader else set()
    data = [_DATA[options.argument]] if options.argument else []
    own = (_entry(option) for option in declared if option.name not in shared)
    yield "\n".join(["Parameters", "----------", *data, *own])
    if names := [option.name for option in declared if option.name in shared]:
        yield textwrap.fill(f"See `read_rankings` for: {', '.join(names)}", _WIDTH)


def _entry(option: Declared) -> str:
    default = "optional" if option.default in (None, ()) else f"default {option.default!r}"
    choices = f" One of {', '.join(map(repr, option.choices))}." if option.choices else ""
    text = textwrap.fill(_in_keywords(option.help) + choices, _WIDTH - 4)
    kind = option.hint.removesuffix(" | None")
    return f"{option.name} : {kind}, {default}\n{textwrap.indent(text, '    ')}"


def _in_keywords(text: str) -> str:
    """The help names flags, and a docstring keywords."""
    text = re.sub(r"With\s--out,", "In `tables`,", text).replace("FILE", "`data`")
    return re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)


def call(name: str, data: Any, options: SeedOptions) -> Result:
    caller = running.get()
    result = execute(name, data, options, Inputs(hashed=True), caller.progress if caller else None)
    _warn(result.warnings)
    return result


def read(data: Any, options: InputOptions) -> Rankings:
    inputs = Inputs()
    rankings = inputs.rankings(data, options)
    _warn(inputs.warnings)
    return rankings


def _warn(messages: Iterable[str]) -> None:
    """A command that calls a function passes on the result's warnings itself."""
    for message in () if running.get() else messages:
        warnings.warn(message, RanktoolWarning, stacklevel=4)  # the user's line
