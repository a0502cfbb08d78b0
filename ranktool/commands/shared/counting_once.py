"""The lists that a test takes: copies, and the lists of a category, count once."""

from ranktool.answers.stability import same_data_caveat
from ranktool.engine.pooling import pooled
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import Remark, families_of
from ranktool.rankings import Rankings


def check_separate_data(rankings: Rankings, what: str) -> None:
    if rankings.share_data:
        raise InputError(
            f"{what} needs lists from separate data. {same_data_caveat()} If each list has data of "
            f"its own, pass {as_typed(independent=True)}."
        )


def counted_once(rankings: Rankings) -> tuple[Rankings, tuple[str, ...]]:
    """One list for each independent vote, and a note if that makes fewer."""
    check_separate_data(rankings, "This test")
    found = pooled(rankings)
    if not found.shared:
        return rankings, ()
    remedy = f"If each list is evidence of its own, pass {as_typed(independent=True)}."
    if len(found.rankings.lists) == 1:
        is_one_category = rankings.categories and len(set(rankings.categories)) == 1
        cause = "are all of one category" if is_one_category else "are copies of one list"
        raise InputError(f"The lists {cause}, so they count once, and a test needs two. {remedy}")

    votes = sorted(sorted(rankings.lists[j] for j in lists) for lists in found.shared)
    fact = (
        f"The tests count the {len(rankings.lists):,} lists as {len(found.rankings.lists):,}, since "
        f"these are copies or of one category: {families_of(votes)}."
    )
    return found.rankings, (Remark(fact, remedy, topic="lists"),)
