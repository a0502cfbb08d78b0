"""The start of the methods paragraph: what the lists are, and how they were read."""

import re
from collections.abc import Iterator

from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Source
from ranktool.messages.wording import counted, examples

_ENDS = {
    "low": "lowest first",
    "high": "highest first",
    "abs": "largest absolute value first",
    "zero": "smallest absolute value first",
}
_DIRECTIONS = {"up": "rise", "down": "fall"}
_TIES = {
    "first": "Ties were broken in the order of the rows.",
    "last": "Ties were broken against the order of the rows.",
    "random": "Ties were broken at random.",
}


def input_sentences(source: Source, options: ReportOptions) -> Iterator[str]:
    rankings = source.rankings
    size = f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}"
    yield f"There were {size}, {_ordering(source, options)}."
    if options.top:
        yield f"Each was cut to its top {options.top:,}."
    if options.cutoff is not None:
        yield f"Each was cut at a score of {options.cutoff:g}."
    if rankings.below_cut.any() or rankings.unseen:
        shortest, longest = rankings.listed.min(), rankings.listed.max()
        span = f"{shortest:,} to {longest:,}" if shortest < longest else f"{longest:,}"
        yield f"A list ranked {span} items, and those that it left out were taken to lie below them."
    if source.has_middle:
        yield "The items that a list left out were taken to lie between its rises and its falls."
    if not rankings.is_complete:
        yield "An item that a list lacked counted as not assessed by it."
    elif options.missing == "drop":
        yield "Items that some list lacked were left out."
    if options.ties in _TIES:
        yield _TIES[options.ties]
    elif rankings.tied.any():
        yield "Ties were kept."
    if options.duplicates != "error":
        yield f"An item that a list named twice kept its {options.duplicates} value."


def _ordering(source: Source, options: ReportOptions) -> str:
    rankings, read = source.rankings, source.inspected
    if source.is_raw:
        return f"made from one data set: {examples(rankings.lists, 10)}"
    if source.directions:
        first = _DIRECTIONS[source.directions[0]]
        return f"ranked by signed evidence, with the strongest {first} first"
    ends = " or ".join(_ENDS[end] for end in dict.fromkeys(read["best"]) if end in _ENDS)
    if rankings.scores is None:
        return "each in its given order, reversed" if options.reverse else "each in its given order"
    columns = [name for name in dict.fromkeys(read["column"]) if name]
    is_unnamed = all(name in rankings.lists or re.fullmatch(r"column\d+", name) for name in columns)
    return f"ranked by {'their scores' if is_unnamed else examples(columns, 5)}, {ends}"
