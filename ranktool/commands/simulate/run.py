"""Lists with a known truth."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ranktool.commands.simulate.findings import finding
from ranktool.commands.simulate.options import SimulateOptions
from ranktool.engine.signal.scale import unit
from ranktool.engine.simulate import simulate, simulate_background, usual_noise
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Floats, Mask, Names, Positions, numbered
from ranktool.read import Data, Inputs, check_cells, check_lists
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, wide_table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimulateResult(Result):
    truth: Floats
    ranks: Positions  # items × lists
    background: tuple[Mask, Positions] | None  # the usual items, and the other lists' ranks

    def side_tables(self) -> Mapping[str, Table]:
        items = self.columns["item"]
        truth = {"item": items, "signal": self.truth}
        if self.background is None:
            return {"truth": truth}
        is_usual, ranks = self.background
        return {
            "truth": truth | {"usual": is_usual.astype(int)},
            "background": _table(items, "other", ranks),
        }


def run(
    data: Data, options: SimulateOptions, inputs: Inputs, replicator: Replicator
) -> SimulateResult:
    items, lists = options.items, options.lists
    for name, count in ("lists", lists), ("background_lists", options.background_lists):
        check_lists(as_typed(name), count, options)
        check_cells(f"{as_typed('items')} × {as_typed(name)}", items * count, options)
    poor = _poor_lists(options)
    noise = usual_noise(items) if options.noise is None else options.noise
    signal, ranks = simulate(
        replicator.generator("simulation"),
        items=items,
        lists=lists,
        poor_lists=poor,
        signal_shape=options.signal,
        noise=noise,
        noise_shape=options.noise_shape,
        top=options.top,
    )
    background = None
    if options.background_lists:
        background = simulate_background(
            replicator.generator("background"),
            signal,
            lists=options.background_lists,
            usual=options.usual,
            noise=noise,
            noise_shape=options.noise_shape,
            top=options.top,
        )
    return SimulateResult(
        columns=_table(np.array(numbered("item", items), object), "list", ranks),
        summary={
            "items": items,
            "lists": lists,
            "noise": noise,
            "poor_lists": numbered("list", lists)[lists - poor :],
        },
        finding=finding(options, poor, noise),
        warnings=()
        if background
        else tuple(options.ignored(["usual"], by=as_typed(background_lists=0))),
        resolved={"noise": noise},
        truth=unit(signal),
        ranks=ranks,
        background=background,
    )


def _table(items: Names, stem: str, ranks: Positions) -> Table:
    return wide_table("item", items, dict(zip(numbered(stem, len(ranks.T)), ranks.T, strict=True)))


def _poor_lists(options: SimulateOptions) -> int:
    """How many there are, from a count or a share."""
    count = round(options.poor * options.lists) if options.poor < 1 else options.poor
    if count > options.lists or count % 1:
        raise InputError(
            f"{as_typed('poor')} must be a share below 1, or a whole number up to {options.lists}."
        )
    return int(count)
