"""How deep a curve goes."""

from ranktool.rankings import Rankings


def chosen_depth(rankings: Rankings, asked: int | None) -> int:
    """The depth asked for, up to the last item. By default, the length of the longest list."""
    return max(1, int(rankings.listed.max())) if asked is None else min(asked, rankings.total)
