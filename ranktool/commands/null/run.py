from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ranktool.commands.each import for_each_set
from ranktool.commands.null.options import NullOptions
from ranktool.engine.agreement import null as engine
from ranktool.errors import InputError
from ranktool.options.declaration import names_in
from ranktool.options.rankers import RankerOptions
from ranktool.options.reading import CutOptions, InputOptions
from ranktool.options.running import WorkerOptions
from ranktool.rankings import Rankings
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result

OptionsT = TypeVar("OptionsT", bound=NullOptions)


def run(data: Data, options: NullOptions, inputs: Inputs, replicator: Replicator) -> Result:
    def analyse(one: Data) -> Result:
        _, _, run_null = lists_and_null(one, options, inputs, replicator)
        return run_null()

    return for_each_set(data, options, inputs, analyse)


def lists_and_null(
    data: Data, options: OptionsT, inputs: Inputs, replicator: Replicator
) -> tuple[Rankings, OptionsT, Callable[[], engine.NullResult]]:
    """The lists, the options with any depth that must be fixed, and the null, ready to run."""
    if options.outcome is None:
        for_rankers = names_in(RankerOptions) - names_in(CutOptions) - names_in(WorkerOptions)
        if given := options.given(for_rankers):
            raise InputError(f"{given[0].flag} is for raw data, and needs --outcome FILE.")
        rankings = inputs.rankings(data, options, absent="drop")
        return rankings, options, lambda: engine.null(rankings, options, replicator)
    from ranktool.engine.rankers.outcome_null import outcome_null
    from ranktool.engine.rankers.plan import observed_scores, plan_of, ranked
    from ranktool.engine.rankers.rank import flat_list_warnings
    from ranktool.read.samples import read_samples

    if given := options.given(names_in(InputOptions) - names_in(CutOptions)):
        raise InputError(
            f"{given[0].flag} is for ranked lists, but --outcome says that FILE is raw data."
        )
    plan = plan_of(read_samples(data, options, inputs), options)
    if len(plan.lists) < 2:
        raise InputError(
            "One ranker makes one list. Add a second --ranker, or --resample bootstrap."
        )
    rankings = ranked(plan, observed_scores(plan, replicator)[0], replicator.generator("ties"))
    inputs.resolved["ranker"] = [each.name for each in plan.rankers]
    inputs.warnings += flat_list_warnings(rankings)
    # The depth may not follow the lists: how many items a lasso selects depends on the outcome.
    fixed = replace(
        options, depth=options.depth or min(options.top or rankings.total, rankings.total)
    )
    return rankings, fixed, lambda: outcome_null(plan, rankings, fixed, replicator)
