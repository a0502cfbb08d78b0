"""The lists that `null` and `changepoint` test: read from files, or made from raw data."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ranktool.commands.null.options import ShuffleOptions
from ranktool.commands.shared.bottom_ties import cut_above_bottom_ties
from ranktool.commands.shared.counting_once import counted_once
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.analysis import BackgroundOptions
from ranktool.options.declaration import names_in
from ranktool.options.rankers import FOR_RAW_DATA, RankerOptions
from ranktool.options.reading import CutOptions
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs, read_samples
from ranktool.replicates import Replicator

if TYPE_CHECKING:
    from ranktool.engine.rankers.plan import Plan


@dataclass(frozen=True)
class Lists:
    given: Rankings
    rankings: Rankings  # one for each independent vote
    depth: int | None = None  # None for the longest list
    plan: "Plan | None" = None  # how the lists were made from raw data
    scores: Floats | None = None  # lists × items, as the plan's rankers gave them

    @property
    def lacks_outcome(self) -> bool:
        """Whether they come from one data set, with no outcome that could be shuffled."""
        return self.given.share_data and self.plan is None


def lists_of(data: Data, options: ShuffleOptions, inputs: Inputs, replicator: Replicator) -> Lists:
    check_kind_of_input(options)
    if options.has_outcome:
        return _from_raw_data(data, options, inputs, replicator)
    given = inputs.rankings(data, options)
    rankings, notes = (given, ()) if given.share_data else counted_once(given)
    inputs.notes += notes
    return Lists(given, cut_above_bottom_ties(rankings, inputs, options.ends), options.depth)


def check_kind_of_input(options: RankerOptions) -> None:
    """Refuse the options for raw data beside ranked lists, and the other way round."""
    if not options.has_outcome:
        if given := options.given(FOR_RAW_DATA):
            raise InputError(
                f"{given[0].typed} is for raw data, and needs {as_typed('outcome')} or "
                f"{as_typed('outcome_column')}."
            )
    elif given := options.given(names_in(BackgroundOptions) - names_in(CutOptions)):
        raise InputError(
            f"{given[0].typed} is for ranked lists, but {as_typed('outcome')} says that the "
            "input is raw data."
        )


def check_several_lists(count: int) -> None:
    if count < 2:
        raise InputError(f"One ranker and one resample make one list. Raise {as_typed('times')}.")


def _from_raw_data(
    data: Data, options: ShuffleOptions, inputs: Inputs, replicator: Replicator
) -> Lists:
    from ranktool.commands.rank.planning import plan_of, warnings
    from ranktool.engine.rankers.plan import observed_fits, ranked

    plan = plan_of(read_samples(data, options, inputs), options)
    check_several_lists(len(plan.lists))
    fits = observed_fits(plan, replicator)
    rankings = ranked(plan, fits.scores, replicator.generator("ties"))
    inputs.resolved["ranker"] = [ranker.name for ranker in plan.rankers]
    inputs.warnings += warnings(rankings, fits.converged, options)
    # The depth may not follow the lists: how many items a lasso selects depends on the outcome.
    depth = options.depth or min(options.top or rankings.total, rankings.total)
    return Lists(rankings, rankings, depth, plan, fits.scores)
