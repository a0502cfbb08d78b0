"""The input, read once and held in the form that each command would have read for itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import ranktool
from ranktool.commands.inspect.run import inspect_lists
from ranktool.commands.null.lists import check_kind_of_input, check_several_lists
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.shared.background import checked_pool
from ranktool.errors import InputError
from ranktool.messages.remark import Remark
from ranktool.messages.spelling import as_typed, in_shell, shell_word
from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import Options, names_in
from ranktool.options.pairs import PairOptions
from ranktool.options.rankers import RankerOptions
from ranktool.options.reading import TableOptions
from ranktool.options.running import PlaceOptions, SeedOptions
from ranktool.pairs import Pairs
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs, ReadLists, paths_of, read_samples
from ranktool.result import Result
from ranktool.samples import Samples

# The options that were used up in reading raw data.
_FOR_SAMPLES = names_in(TableOptions) - names_in(SeedOptions)
_FOR_SAMPLES |= {"outcome", "outcome_column", "positive", "samples", "incomplete"}
_FOR_CATEGORIES = {"categories", "category_column"}


@dataclass(frozen=True)
class Source:
    """One form of the input: what a function is given, and what a user would type for it."""

    data: Data
    files: str
    typed: Mapping[str, Any]
    keywords: Mapping[str, Any] = field(default_factory=dict)
    made_by: str | None = None  # the command whose output is the input

    def command(self, name: str, own: Mapping[str, Any], *, categories: bool = True) -> str:
        """The command line, or the Python call, that does the same."""
        skipped = set() if categories else _FOR_CATEGORIES
        if (self.typed.keys() - skipped | own.keys()).isdisjoint(
            {"by", "known", "category_column"}
        ):
            skipped = skipped | {"attributes"}
        typed = {
            key: _typable(key, value) for key, value in self.typed.items() if key not in skipped
        }
        options = as_typed(**typed | {key: _typable(key, value) for key, value in own.items()})
        if not in_shell():
            return (
                f"ranktool.{name}({', '.join(filter(None, [self.made_by or self.files, options]))})"
            )
        pipe = f"{self.made_by} |" if self.made_by else ""
        return " ".join(filter(None, [pipe, "ranktool", name, self.files, options]))


@dataclass(frozen=True)
class _Variable:
    """Stands in a Python call for an object that cannot be typed out, such as a Series."""

    name: str

    def __str__(self) -> str:
        return self.name


def _typable(name: str, value: object) -> object:
    values = value if isinstance(value, tuple) else (value,)
    return value if all(isinstance(one, str | int | float) for one in values) else _Variable(name)


@dataclass(frozen=True)
class Sources:
    rankings: Rankings  # as the commands on the consensus read them
    inspected: Result
    for_consensus: Source  # an item with no score was not assessed
    for_agreement: Source  # such an item is dropped
    for_null: Source  # the same, or the raw data
    background: Rankings | None = None

    @property
    def is_raw(self) -> bool:
        """Whether the lists were made from one set of raw data."""
        return self.for_null is not self.for_agreement

    @property
    def compared(self) -> Rankings:
        """The lists as the agreement takes them."""
        assert isinstance(self.for_agreement.data, Rankings)
        return self.for_agreement.data

    @property
    def dropped(self) -> int:
        """How many items the agreement leaves out, because some list lacks them."""
        return self.rankings.total - self.compared.total


def read_sources(data: Data, options: ReportOptions, inputs: Inputs) -> Sources:
    check_kind_of_input(options)
    files = _as_typed(data)
    if options.outcome is not None:
        return _from_raw_data(read_samples(data, options, inputs), files, options, inputs)
    lists = inputs.lists(data, options)
    rankings = inputs.line_up(lists, options, absent="unknown")
    inspected = inspect_lists(lists, options, inputs)
    typed = _given(options, AnalysisOptions)
    for_consensus = for_agreement = Source(rankings, files, typed)
    if not rankings.is_complete:
        try:
            for_agreement = Source(_dropping_gaps(lists, options, inputs), files, typed)
        except InputError:  # too few items are in every list, as in a network of trials
            for_agreement = Source(rankings, files, typed | {"missing": "unknown"})
    if background := inputs.background(options):
        checked_pool(rankings, background)  # one refusal, in place of a page without its verdict
    return Sources(rankings, inspected, for_consensus, for_agreement, for_agreement, background)


def source_of_pairs(pairs: Pairs, options: ReportOptions) -> Source:
    typed = _given(options, PairOptions)
    return Source(
        pairs,
        _as_typed(pairs.files),
        {name: typed[name] for name in typed if name != "order_effect"},
    )


def _dropping_gaps(lists: ReadLists | Rankings, options: ReportOptions, inputs: Inputs) -> Rankings:
    notes, warnings, resolved = len(inputs.notes), len(inputs.warnings), dict(inputs.resolved)
    rankings = inputs.line_up(lists, options, absent="unknown")
    for said, start in (inputs.notes, notes), (inputs.warnings, warnings):
        said[start:] = [
            Remark(f"For the agreement only: {text}", topic="aside") for text in said[start:]
        ]
    inputs.resolved = resolved
    return rankings


def _from_raw_data(samples: Samples, files: str, options: ReportOptions, inputs: Inputs) -> Sources:
    import pandas as pd

    frame = pd.DataFrame(samples.values, index=samples.names, columns=samples.predictors)
    outcome = pd.Series(samples.outcome, index=samples.names)
    typed = _given(options, RankerOptions)
    keywords = {name: value for name, value in typed.items() if name not in _FOR_SAMPLES}
    raw = Source(frame, files, typed, keywords | {"outcome": outcome, "samples": "rows"})
    made = ranktool.rank(frame, jobs=options.jobs, **raw.keywords)
    check_several_lists(len(made.columns) - 1)
    inputs.warnings += made.warnings
    rankings = ranktool.read_rankings(made)
    inspected = ranktool.inspect(rankings)
    piped = Source(rankings, "-", _given(options, SeedOptions), made_by=raw.command("rank", {}))
    return Sources(rankings, inspected, piped, piped, raw)


def _given(options: ReportOptions, group: type[Options]) -> dict[str, Any]:
    """The options of the group that were set, but for where to run, which changes no result."""
    given = options.given(names_in(group) - names_in(PlaceOptions))
    return {option.name: getattr(options, option.name) for option in given}


def _as_typed(data: Data) -> str:
    paths = paths_of([part.data for part in data.parts] if isinstance(data, ReadLists) else data)
    if paths is None:
        return "data"
    if in_shell():
        return " ".join(map(shell_word, paths))
    return repr(paths[0] if len(paths) == 1 else paths)
