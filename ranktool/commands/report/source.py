"""The input, read once for all the analyses."""

from dataclasses import replace

import numpy as np

import ranktool
from ranktool.commands.inspect.run import inspect_lists
from ranktool.commands.null.lists import check_kind_of_input, check_several_lists
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.shared.background import checked_pool
from ranktool.commands.shared.rises_and_falls import signed
from ranktool.effects import Effects
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import names_in
from ranktool.options.rankers import RankerOptions
from ranktool.options.running import PlaceOptions
from ranktool.rankings import Mask, Rankings
from ranktool.read import Data, Inputs, read_samples
from ranktool.read.line_up.signs import Direction
from ranktool.result import Table, rows_of
from ranktool.samples import Samples


class Source:
    raw: Samples | None = None  # the data from which the lists were made, if the report made them
    effects: Effects | None = None
    directions: tuple[Direction, ...] = ()  # of the top and of any bottom, if ranked by sign
    lacks_an_end = False  # both were sought
    background: Rankings | None = None

    def __init__(self, data: Data, options: ReportOptions, inputs: Inputs) -> None:
        check_kind_of_input(options)
        if options.has_outcome:
            self.raw = read_samples(data, options, inputs)
            self.rankings = given = _made_from(self.raw, options, inputs)
            self.inspected = ranktool.inspect(given).columns
        else:
            lists = inputs.lists(data, options)
            given = inputs.line_up(lists, options)
            self.inspected = inspect_lists(lists, options, inputs).columns
            self.rankings, self.effects = replace(given, effects=None), given.effects
            self._rank_by_sign(options, inputs)
            self.background = inputs.background(options)
        self.is_listed = given.ranked  # the cells that the input ranks, for the items that it names
        if self.background:  # one refusal, in place of a page without its verdict
            checked_pool(self.rankings, self.background)

    def _rank_by_sign(self, options: ReportOptions, inputs: Inputs) -> None:
        if options.direction in ("up", "down"):
            self.directions = (options.direction,)
        if options.tells_signs_apart and (found := signed(self.rankings)):
            self.rankings, self.directions = found
            self.lacks_an_end = len(self.directions) == 1
            inputs.note(
                "The lists have effects, so they are ranked by signed evidence. "
                f"{as_typed(direction='any')} ranks them whatever the sign."
            )
            first_items = inspect_lists(self.rankings, options, Inputs()).columns["first_items"]
            self.inspected = {**self.inspected, "first_items": first_items}

    @property
    def is_withheld(self) -> Mask:
        """For each item, whether some list gives no effect because it was not among its hits."""
        assert self.effects is not None
        assessed = self.rankings.assessed[: len(self.is_listed)]
        return np.asarray((assessed & ~self.is_listed & np.isnan(self.effects.values)).any(axis=1))

    @property
    def has_middle(self) -> bool:
        """Whether what the lists leave out was put between their rises and their falls."""
        ranked = self.rankings.ranked  # which has more rows, if there are stand-ins
        return len(self.directions) == 2 and not np.array_equal(ranked, self.is_listed)

    def without_stand_ins(self, table: Table) -> Table:
        """Such rows were added for the items that no list names."""
        stand_ins = {*self.rankings.items[len(self.is_listed) :]}
        if not stand_ins or "item" not in table:
            return table
        is_named = np.array([item not in stand_ins for item in table["item"]], bool)
        return rows_of(table, is_named)


def _made_from(samples: Samples, options: ReportOptions, inputs: Inputs) -> Rankings:
    given = options.given(names_in(RankerOptions) - names_in(PlaceOptions))
    keywords = {option.name: getattr(options, option.name) for option in given}
    read: Data = samples
    made = ranktool.rank(read, jobs=options.jobs, **keywords)
    check_several_lists(len(made.columns) - 1)
    inputs.warnings += made.warnings
    return ranktool.read_rankings(made)
