"""How deep a curve goes."""

from ranktool.rankings import Rankings


def chosen_depth(rankings: Rankings, asked: int | None) -> tuple[int, list[str]]:
    """The depth, and a note if it is not the one asked for."""
    if asked is None:
        return max(1, int(rankings.listed.max())), []
    if asked > rankings.total:
        note = f"--depth {asked} is past the last item, so it was clipped to {rankings.total:,}."
        return rankings.total, [note]
    return asked, []
