"""A huge tie at the bottom of a list, such as a lasso's zeros, is only a cut."""

from dataclasses import replace

import numpy as np

from ranktool.messages.wording import counted
from ranktool.rankings import Rankings
from ranktool.read import Inputs

_FEWEST_TIED = 100  # and most of the list


def cut_above_bottom_ties(rankings: Rankings, inputs: Inputs, ends: str = "top") -> Rankings:
    """Every cell keeps its positions. Only the tops end sooner."""
    if ends == "both" or rankings.is_full or not rankings.is_complete:
        return rankings
    above = rankings.first.max(axis=0) - 1
    is_huge = rankings.total - above >= max(_FEWEST_TIED, rankings.total / 2)
    is_cut = is_huge & (above > 0) & (rankings.listed == rankings.total)
    if not is_cut.any():
        return rankings
    inputs.notes.append(
        f"In {counted(is_cut.sum(), 'list')} most items are tied at the bottom, and count as unlisted."
    )
    return replace(rankings, listed=np.where(is_cut, above, rankings.listed))
