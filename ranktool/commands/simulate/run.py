"""Lists with a known truth."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ranktool.commands.simulate.findings import finding
from ranktool.commands.simulate.options import SimulateOptions
from ranktool.engine.simulate import simulate, usual_noise
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Floats, Positions, numbered
from ranktool.read import Data, Inputs, check_cells, check_lists
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, wide_table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimulateResult(Result):
    truth: Floats
    ranks: Positions  # items × lists

    def side_tables(self) -> Mapping[str, Table]:
        return {"truth": {"item": self.columns["item"], "signal": self.truth}}


def run(
    data: Data, options: SimulateOptions, inputs: Inputs, replicator: Replicator
) -> SimulateResult:
    items, lists = options.items, options.lists
    check_lists(as_typed("lists"), lists, options)
    check_cells(f"{as_typed('items')} × {as_typed('lists')}", items * lists, options)
    poor = _poor_lists(options)
    noise = usual_noise(items) if options.noise is None else options.noise
    truth, ranks = simulate(
        replicator.generator("simulation"),
        items=items,
        lists=lists,
        poor_lists=poor,
        signal_shape=options.signal,
        noise=noise,
        noise_shape=options.noise_shape,
        top=options.top,
    )
    names = numbered("list", lists)
    return SimulateResult(
        columns=wide_table(
            "item",
            np.array(numbered("item", items), object),
            dict(zip(names, ranks.T, strict=True)),
        ),
        summary={
            "items": items,
            "lists": lists,
            "noise": noise,
            "poor_lists": names[lists - poor :],
        },
        finding=finding(items, lists, poor, noise),
        resolved={"noise": noise},
        truth=truth,
        ranks=ranks,
    )


def _poor_lists(options: SimulateOptions) -> int:
    """How many there are, from a count or a share."""
    count = round(options.poor * options.lists) if options.poor < 1 else options.poor
    if count > options.lists or count % 1:
        raise InputError(
            f"{as_typed('poor')} must be a share below 1, or a whole number up to {options.lists}."
        )
    return int(count)
