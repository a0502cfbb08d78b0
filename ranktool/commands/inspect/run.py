from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ranktool.commands.inspect.options import InspectOptions
from ranktool.engine.inspection import Origin, inspection
from ranktool.errors import InputError
from ranktool.rankings import Rankings
from ranktool.read.absence import UnclearGaps
from ranktool.read.assemble import check_orders
from ranktool.read.identifiers import check_sharing
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: InspectOptions, inputs: Inputs, replicator: Replicator) -> Result:
    """What would stop an analysis is only a warning here, so that the user can see why."""
    if isinstance(data, Rankings):
        rankings = inputs.rankings(data, options, absent="unknown")
        bests = rankings.best or ["low"] * len(rankings.lists)
        return inspection(rankings, [Origin(None, None, best) for best in bests])
    listings, vocabulary = inputs.listings(data, options)
    try:
        rankings = inputs.line_up(listings, vocabulary, options, "unknown")
    except UnclearGaps as question:
        inputs.warn(str(question))
        rankings = inputs.line_up(
            listings, vocabulary, replace(options, missing="unknown"), "unknown"
        )
    if len(listings) < 2:
        inputs.warn("There is only one list, and an analysis needs two or more.")
    with _as_warning(inputs):
        check_sharing(listings, vocabulary.names, inputs)
    with _as_warning(inputs):
        check_orders(rankings, inputs)
    if not options.missing and not rankings.is_complete:
        inputs.note(
            "By default, sra, null, changepoint and overlap drop an item that lacks a score."
        )
    return inspection(rankings, [Origin(e.source, e.column or None, e.best) for e in listings])


@contextmanager
def _as_warning(inputs: Inputs) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        inputs.warn(str(error))
