"""The sets of lists that `each`, `by` and `direction` ask for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.analysis import AnalysisOptions, BackgroundOptions
from ranktool.pairs import Pairs
from ranktool.rankings import Rankings, numbered
from ranktool.read.inputs import Inputs
from ranktool.read.line_up.attributes import label_of, lists_by_label
from ranktool.read.parts import Data, file_names, paths_of
from ranktool.read.read_lists import ReadLists
from ranktool.read.side.sheets import Sheets


@dataclass
class ListSet:
    """Lists that are analysed together; with `direction="both"`, once for each direction."""

    labels: tuple[str, ...]  # of its file, and of its value of `by`, as far as they are given
    lists: dict[str | None, Data] = field(default_factory=dict)  # by direction

    def name(self, direction: str | None) -> str:
        return ":".join([*self.labels, *[direction or ""] * (len(self.lists) > 1)])


def read_sets(data: Data, options: AnalysisOptions, inputs: Inputs) -> list[ListSet]:
    """Every file that the sets need is read here, but for raw data."""
    sources = _files(data) if options.each else {(): data}
    if getattr(options, "has_outcome", False):
        if given := options.given({"by", "direction"} if options.is_signed else {"by"}):
            raise InputError(
                f"{given[0].typed} is for ranked lists, but {as_typed('outcome')} says that the "
                "input is raw data."
            )
        return [ListSet(labels, {None: source}) for labels, source in sources.items()]
    sets: dict[tuple[str, ...], ListSet] = {}
    for number, directed in enumerate(each_direction(options).values()):
        recorded = len(inputs.records)
        for file, source in sources.items():
            for value, lists in _by_value(inputs.read(source, directed), directed, inputs):
                labels = *file, *value
                sets.setdefault(labels, ListSet(labels)).lists[directed.direction] = lists
        if isinstance(directed, BackgroundOptions):
            inputs.background(directed)
        if number:  # the same files again
            del inputs.records[recorded:]
    return list(sets.values())


def each_direction(options: AnalysisOptions) -> dict[str | None, AnalysisOptions]:
    if options.direction != "both":
        return {options.direction: options}
    return {"up": replace(options, direction="up"), "down": replace(options, direction="down")}


def _files(data: Data) -> dict[tuple[str, ...], Data]:
    if paths := paths_of(data):
        data = dict(zip(file_names(paths), paths, strict=True))
    elif isinstance(data, Sequence):
        data = dict(zip(numbered("set", len(data)), data, strict=True))
    if not isinstance(data, Mapping) or not data:
        raise InputError("With each=True, pass a list or a mapping of data sets.")
    return {(str(name),): source for name, source in data.items()}


def _by_value(
    lists: ReadLists | Rankings | Pairs, options: AnalysisOptions, inputs: Inputs
) -> Iterator[tuple[tuple[str, ...], ReadLists | Rankings | Pairs]]:
    if options.by is None:
        # Without the tables that they came from, lists can be sent to a worker.
        yield (), replace(lists, parts=lists.paths) if isinstance(lists, ReadLists) else lists
        return
    if isinstance(lists, Pairs):
        for label, rows in lists.parted("by").items():
            if label_of(label):
                yield (label,), lists.take(rows)
            else:
                games = counted(lists.games[rows].sum(), "game")
                inputs.warn(f"Left out {games} with no value in {quoted(options.by)}.")
        return
    if isinstance(lists, Rankings):
        names, attributes = lists.lists, Sheets(options, inputs).attributes_of(lists.lists)
    else:
        names, attributes = tuple(lists.names), lists.attributes
    members = lists_by_label(attributes["by"])
    if not members:
        raise InputError(f"No list has a value in {quoted(options.by)}. Name another column.")
    placed = {j for own in members.values() for j in own}
    if left_out := [name for j, name in enumerate(names) if j not in placed]:
        inputs.warn(
            f"Left out {counted(len(left_out), 'list')} with no value in {quoted(options.by)}: "
            f"{examples(left_out)}."
        )
    if isinstance(lists, Rankings):
        yield from (((label,), lists.take(lists=np.array(own))) for label, own in members.items())
    else:
        yield from zip(zip(members), lists.parted(members.values()), strict=True)
