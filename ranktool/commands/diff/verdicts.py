"""Which of a summary's answers changed, and which of its figures moved by enough to matter."""

import math
from collections.abc import Iterator
from typing import Any

from ranktool.answers.answer import Summary
from ranktool.answers.stored import Stored, stored_answers
from ranktool.commands.changepoint.rules import RULES
from ranktool.messages.wording import figure, quoted

# Of the commands that give figures in place of an answer. A figure has changed if it moved by a
# quarter, and by at least the given step; with None for that, if it differs at all.
_FIGURES: dict[str, dict[str, tuple[str, float | None]]] = {
    "sra": {"sra_at_top": ("The spread of the ranks at the top", 1.0)},
    "overlap": {"average_overlap": ("The average overlap", 0.05)},
    "compare": {
        "median_spearman": ("The median correlation", 0.1),
        "least_alike": ("The list least like the others", None),
    },
    "rank": {"chosen": ("The chosen value", None)},
    "inspect": {"lists": ("The number of lists", None), "items": ("The number of items", None)},
    "report": {"depth": ("The depth", 2.0)},
}
_MATERIAL_SHARE, _STANDARD_ERRORS = 0.25, 3


def changes(old: Summary, new: Summary, shuffles: int, *, command: str) -> Iterator[str]:
    """A sentence for each. `shuffles` is the fewer that either run's tests made."""
    earlier = stored_answers(old)
    for question, after in stored_answers(new).items():
        if (before := earlier.get(question)) and _is_news(before, after, shuffles):
            yield f"{question} Was: {before.gist}. Now: {after.gist}."
    for key, (words, step) in _FIGURES.get(command, {}).items():
        if key in old and key in new:
            yield from _moved(words, old[key], new[key], step)
    for rule in RULES if command == "changepoint" else ():
        if rule in old and rule in new:
            yield from _moved(
                f"The depth by {quoted(rule)}", old[rule]["depth"], new[rule]["depth"], 2
            )


def _is_news(old: Stored, new: Stored, shuffles: int) -> bool:
    """A test's verdict is no news while other shuffles could have turned it."""
    if old.p_value and new.p_value and old.is_significant != new.is_significant:
        mean = (old.p_value + new.p_value) / 2
        error = math.sqrt(2 * mean * (1 - mean) / shuffles)  # of the difference
        return abs(old.p_value - new.p_value) > _STANDARD_ERRORS * error
    return new.gist != old.gist and not old.lacks_grade


def _moved(words: str, old: Any, new: Any, step: float | None) -> Iterator[str]:
    if step is None or old is None or new is None:
        has_moved = old != new
    else:
        has_moved = abs(old - new) >= max(step, _MATERIAL_SHARE * max(abs(old), abs(new)))
    if has_moved:
        yield f"{words}: was {_shown(old)}, and is now {_shown(new)}."


def _shown(value: str | float | None) -> str:
    if value is None:
        return "none"
    return quoted(value) if isinstance(value, str) else figure(value)
