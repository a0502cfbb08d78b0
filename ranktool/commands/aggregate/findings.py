"""What `aggregate` says."""

from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.rankings import Rankings
from ranktool.result import Table
from ranktool.spelling import as_called, as_typed
from ranktool.wording import counted, examples

DISCOVERY_RATE = 0.05
_UNEVEN_LENGTHS = 2  # the longest list over the shortest, from which a warning is due


def finding(method: str, table: Table, discoveries: int | None) -> str:
    text = f"By '{method}', the consensus starts with {examples(table['item'][:3])}."
    if discoveries is not None:
        text += (
            f" At a false discovery rate of {DISCOVERY_RATE:.0%}, {counted(discoveries, 'item')} "
            "ranked higher than chance."
        )
    return text


def ignored_options(options: AggregateOptions) -> list[str]:
    """A warning for each option that the chosen method does not use."""
    method, chosen = METHODS[options.method], as_typed(method=options.method)
    unused = {name for other in METHODS.values() for name in other.takes} - {*method.takes}
    warnings = options.ignored(unused, by=chosen)
    if "distance" in method.takes and options.distance == "kendall":
        warnings += options.ignored(["unlisted"], by=as_typed(distance="kendall"))
    return warnings


def list_warnings(rankings: Rankings, options: AggregateOptions) -> list[str]:
    """Warnings of lists that the chosen method serves badly."""
    warnings = []
    if len(unassessed := sorted(rankings.items[~rankings.assessed.any(axis=1)])):
        warnings.append(f"No list assessed {examples(unassessed)}, so that rank means nothing.")
    shortest, longest = rankings.extent.min(), rankings.extent.max()
    if METHODS[options.method].averages_ranks and longest >= _UNEVEN_LENGTHS * shortest:
        warnings.append(
            f"The lists assessed from {shortest:,} to {longest:,} items, and Borda favours the "
            f"items of short lists. {as_called('signal')} does not."
        )
    return warnings
