"""The lists that a method cannot take, and what to do instead."""

from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted
from ranktool.rankings import Rankings

# For the recursions over order statistics: items × lists³ that take a few minutes, and the
# lists up to which their terms fit in a float.
_MOST_CUBIC_WORK, _MOST_CUBIC_LISTS = 2e11, 1000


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
