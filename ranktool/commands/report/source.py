"""The input, read once for all the analyses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import ranktool
from ranktool.commands.inspect.run import inspect_lists
from ranktool.commands.null.lists import check_kind_of_input, check_several_lists
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.shared.background import checked_pool
from ranktool.options.declaration import names_in
from ranktool.options.rankers import RankerOptions
from ranktool.options.reading import TableOptions
from ranktool.options.running import PlaceOptions, SeedOptions
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs, read_samples
from ranktool.result import Table
from ranktool.samples import Samples

# The options that were used up in reading raw data.
FOR_SAMPLES = names_in(TableOptions) - names_in(SeedOptions)
FOR_SAMPLES |= {"outcome", "outcome_column", "positive", "samples", "incomplete"}


@dataclass(frozen=True)
class Source:
    rankings: Rankings
    inspected: Table
    background: Rankings | None = None
    raw: Data = None  # the data from which the lists were made, if the report made them
    raw_keywords: Mapping[str, Any] = field(default_factory=dict)  # by which `raw` is read

    @property
    def is_raw(self) -> bool:
        return self.raw is not None


def read_source(data: Data, options: ReportOptions, inputs: Inputs) -> Source:
    check_kind_of_input(options)
    if options.outcome is not None:
        return _from_raw_data(read_samples(data, options, inputs), options, inputs)
    lists = inputs.lists(data, options)
    rankings = inputs.line_up(lists, options)
    inspected = inspect_lists(lists, options, inputs).columns
    if background := inputs.background(options):
        checked_pool(rankings, background)  # one refusal, in place of a page without its verdict
    return Source(rankings, inspected, background)


def _from_raw_data(samples: Samples, options: ReportOptions, inputs: Inputs) -> Source:
    import pandas as pd

    frame = pd.DataFrame(samples.values, index=samples.names, columns=samples.predictors)
    reading: dict[str, Any] = {
        "outcome": pd.Series(samples.outcome, index=samples.names),
        "samples": "rows",
    }
    given = options.given(names_in(RankerOptions) - names_in(PlaceOptions) - FOR_SAMPLES)
    keywords = {option.name: getattr(options, option.name) for option in given}
    made = ranktool.rank(frame, jobs=options.jobs, **keywords | reading)
    check_several_lists(len(made.columns) - 1)
    inputs.warnings += made.warnings
    rankings = ranktool.read_rankings(made)
    return Source(rankings, ranktool.inspect(rankings).columns, raw=frame, raw_keywords=reading)
