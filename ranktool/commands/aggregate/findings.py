"""What `aggregate` refuses, and what it says."""

from collections.abc import Iterator

import numpy as np

from ranktool.answers.agreement import specific_rows
from ranktool.answers.lead import Lead
from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.shared.background import Background
from ranktool.commands.shared.one_order import block_warnings, unassessed_warnings
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.blocks import count_blocks
from ranktool.engine.ranks import usual_top
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import Remark, counted, examples, lines, quoted
from ranktool.rankings import Indices, Rankings
from ranktool.result import Table

DISCOVERY_RATE = 0.05
_UNEVEN_LENGTHS = 2  # the longest list over the shortest, from which a warning is due
_FEW_DISPUTED = 0.2  # of the top; so many swap at its edge under any small change
_LEADERS = 10  # the rows that a reader takes for the answer, or half of a shorter table
# For the recursions over order statistics: items × lists³ that take a few minutes, and the
# lists up to which their terms fit in a float.
_MOST_CUBIC_WORK, _MOST_CUBIC_LISTS = 2e11, 1000


def finding(method: str, table: Table, discoveries: int | None) -> str:
    lead = Lead.of_sorted(table["item"], table["rank"]).sentence
    text = f"By '{method}', {lead[0].lower()}{lead[1:]}"
    text = lines(text, _choice_of_method(table) if "rank_signal" in table else "")
    if discoveries is not None:
        text += (
            f"\nAt a false discovery rate of {DISCOVERY_RATE:.0%}, {counted(discoveries, 'item')} "
            "ranked higher than chance."
        )
    return text


def _choice_of_method(table: Table) -> str:
    """Whether the ensemble's three methods have the same top."""
    top = usual_top(len(table["item"]))
    names = [name for name in table if name.startswith("rank_")]
    is_in = np.array([table[name] <= top for name in names])
    leaders, where = table["rank"] <= top, f"the top {top}" if top > 1 else "first place"
    if not len(disputed := np.flatnonzero(leaders & ~is_in.all(axis=0))):
        same = "the same items" if top > 1 else "the same item"
        return (
            f"The choice of method does not matter for {where}: signal, rrf and geometric all put "
            f"{same} there."
        )
    row = disputed[np.max([table[name][disputed] for name in names], axis=0).argmax()]
    places = ", ".join(f"{table[name][row]:,} by {name.removeprefix('rank_')}" for name in names)
    how = "matters" if len(disputed) > _FEW_DISPUTED * leaders.sum() else "matters little"
    return (
        f"The choice of method {how} for {where}: all three methods put {leaders.sum() - len(disputed):,} "
        f"of those items there. {quoted(table['item'][row])} ranks {places}."
    )


def ignored_options(rankings: Rankings, options: AggregateOptions) -> list[str]:
    """A warning for each option that the chosen method does not use."""
    method, chosen = METHODS[options.method], as_typed(method=options.method)
    unused = {name for other in METHODS.values() for name in other.takes} - {*method.takes}
    warnings = options.ignored(unused, by=chosen)
    if "distance" in method.takes and options.distance == "kendall":
        warnings += options.ignored(["unlisted"], by=as_typed(distance="kendall"))
    if method.weights == "ignored" and rankings.weights is not None:
        named = options.ignored(["weights", "weight_column"], by=chosen)
        warnings += named or [f"The lists have weights, which {chosen} does not use."]
    users = [name for name, other in METHODS.items() if other.uses_categories or other.is_test]
    if rankings.categories is not None and not (options.method in users or options.background):
        named = options.ignored(["categories", "category_column"], by=chosen)
        causes = named or [f"The lists have categories, which {chosen} does not use."]
        warnings += [f"{cause} These do: {', '.join(users)}." for cause in causes]
    return warnings


def warnings(
    rankings: Rankings,
    options: AggregateOptions,
    consensus: Consensus,
    table: Table,
    order: Indices,
) -> Iterator[str]:
    """Of lists that the chosen method serves badly."""
    method, assessing = METHODS[options.method], rankings.assessed.sum(axis=1)
    yield from unassessed_warnings(rankings)
    shortest, longest = rankings.extent.min(), rankings.extent.max()
    if method.averages_ranks and longest >= _UNEVEN_LENGTHS * shortest:
        yield (
            f"The lists assessed from {shortest:,} to {longest:,} items, and Borda favours the "
            f"items of short lists. {as_typed(method='ensemble')} does not."
        )
    if method.skips_unassessed and not method.weighs_coverage:
        yield from _lone_leaders(table, assessing[order])
    if not consensus.converged:
        yield (
            f"{as_typed(method=options.method)} reached its limit of rounds before it settled, so "
            "close scores may be in the wrong order. Compare with another method."
        )
    yield from block_warnings(count_blocks(rankings.assessed))


def _lone_leaders(table: Table, assessing: Indices) -> Iterator[str]:
    """The leading items that one list alone assessed, if they beat any that more did."""
    ranks, top = table["rank"], max(1, min(_LEADERS, len(assessing) // 2))
    is_lone = (assessing[:top] == 1) & (ranks[:top] < ranks[assessing > 1].max(initial=0))
    if len(lone := table["item"][:top][is_lone]):
        verb, them = ("was", "it") if len(lone) == 1 else ("were", "them")
        share = "The first item" if top == 1 else f"{len(lone)} of the top {top} items"
        yield Remark(
            f"{share} ({examples(lone)}) {verb} assessed by a single list, so no other list could "
            f"pull {them} down.",
            f"Pass {as_typed(min_lists=2)} to leave such items out, or "
            f"{as_typed(missing='below')} if a list's absent items lie below those that it shows.",
            topic="order",
        )


def unnamed_items(table: Table, background: Background, order: Indices) -> Iterator[str]:
    rows = specific_rows(table)
    unnamed = table["item"][rows[~np.isin(order[rows], background.rows[background.is_named])]]
    if len(unnamed):
        yield (
            f"Of the items that stand higher than usual, the background never names {examples(unnamed)}. "
            "Check that it could have, and does not spell such names in another way."
        )


def notes(rankings: Rankings, options: AggregateOptions, left_out: int) -> Iterator[str]:
    if not METHODS[options.method].skips_unassessed and not rankings.is_complete:
        yield (
            f"By '{options.method}', an item gains nothing from a list that did not assess it, so "
            "items that few lists assessed rank lower."
        )
    if left_out:
        yield f"{as_typed(min_lists=options.min_lists)} left out {counted(left_out, 'item')}."


def check_method_fits(rankings: Rankings, options: AggregateOptions) -> None:
    """Raises an `InputError` if the chosen method cannot take these lists."""
    method, chosen = METHODS[options.method], as_typed(method=options.method)
    items, lists = len(rankings.first), len(rankings.lists)
    if rankings.weights is not None and method.weights == "refused":
        raise InputError(
            f"{chosen} takes no weights. Leave them out, or use ensemble, mean or mc3."
        )
    if items > method.most_items:
        exact = "" if items > METHODS["footrule"].most_items else "footrule, "
        raise InputError(
            f"{chosen} is too costly for {items:,} items; it takes at most {method.most_items:,}. "
            f"Use {exact}mean or rra, or give it shorter lists."
        )
    if options.top_cutoff and not rankings.is_complete:
        raise InputError(
            f"{as_typed(top_cutoff=True)} needs every item assessed. Pass "
            f"{as_typed(missing='below')} or {as_typed(missing='drop')}."
        )
    is_cubic = method.is_cubic_in_lists or options.exact or options.top_cutoff
    if is_cubic and (items * lists**3 > _MOST_CUBIC_WORK or lists > _MOST_CUBIC_LISTS):
        raise InputError(
            f"{chosen} is too costly, as asked, for {lists:,} lists of {items:,} items. "
            f"Use {as_typed(method='rra')} with no further option, or rank-product."
        )
    if options.min_lists and (most := int(rankings.ranked.sum(axis=1).max())) < options.min_lists:
        raise InputError(
            f"{as_typed(min_lists=options.min_lists)} leaves no item: none was ranked by more than "
            f"{counted(most, 'list')}. Lower it, or leave it out."
        )
