"""Lists with a known truth."""

import numpy as np

from ranktool.commands.simulate.options import SimulateOptions
from ranktool.engine.signal.scale import unit
from ranktool.engine.simulate import Simulation, true_signal, usual_noise
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed, in_shell
from ranktool.messages.wording import counted, figure, percent
from ranktool.rankings import Names, Positions, numbered
from ranktool.read import Data, Inputs, check_cells, check_lists
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, wide_table


def run(data: Data, options: SimulateOptions, inputs: Inputs, replicator: Replicator) -> Result:
    items, lists = options.items, options.lists
    for name, count in ("lists", lists), ("background_lists", options.background_lists):
        check_lists(as_typed(name), count, options)
        check_cells(f"{as_typed('items')} × {as_typed(name)}", items * count, options)
    poor = _poor_lists(options)
    noise = usual_noise(items) if options.noise is None else options.noise
    simulation = Simulation(noise=noise, noise_shape=options.noise_shape, top=options.top)
    rng, names = replicator.generator("simulation"), np.array(numbered("item", items), object)
    signal = true_signal(options.signal, items, rng)
    ranks = simulation.lists(signal, lists, poor, rng)
    others: dict[str, Table] = {"truth": {"item": names, "signal": unit(signal)}}
    if options.background_lists:
        is_usual, background = simulation.background(
            signal, options.background_lists, options.usual, replicator.generator("background")
        )
        others["truth"] = {**others["truth"], "usual": is_usual.astype(int)}
        others["background"] = _table(names, "other", background)
    else:
        inputs.warnings += options.ignored(["usual"], by=as_typed(background_lists=0))
    return Result(
        columns=_table(names, "list", ranks),
        others=others,
        summary={
            "items": items,
            "lists": lists,
            "noise": noise,
            "poor_lists": numbered("list", lists)[lists - poor :],
        },
        finding=_finding(options, poor, noise),
        resolved={"noise": noise},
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


def _finding(options: SimulateOptions, poor_lists: int, noise: float) -> str:
    poor = f", and the last {poor_lists:,} in random order" if poor_lists else ""
    made = (
        f"Made {counted(options.lists, 'list')} of {counted(options.items, 'item')}, with noise of "
        f"SD {figure(noise)}{poor}. The true order is that of the rows."
    )
    if not options.background_lists:
        return made
    where = f"{as_typed('out')} saves" if in_shell() else 'tables["background"] holds'
    return (
        f"{made}\n{where} a background of {counted(options.background_lists, 'list')}, in which "
        f"{percent(options.usual)} of the items have the same signal."
    )
