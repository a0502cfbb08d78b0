"""Which of a summary's verdicts changed, and which of its figures moved by enough to matter."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ranktool.messages.wording import examples, figure, quoted

Summary = Mapping[str, Any]

_VERDICTS = {
    "significant_any": "The lists agree more than chance",
    "strength_grade": "The grade of the agreement",
    "significant_background": "They agree more than the background",
    "significant": "The result is significant",
    "items_differ": "The items differ",
    "best": "The first item",
    "clear_lead": "Its lead is clear",
    "not_told_from_best": "The items not told from the best",
    "groups": "The number of groups",
    "poor_lists": "The poor lists",
    "contrary_lists": "The contrary lists",
    "copies": "The copies",
    "cycle": "The cycle",
    "chosen": "The chosen value",
    "least_alike": "The list least like the others",
}
_COUNTS = {"lists": "The number of lists", "items": "The number of items"}
# A verdict that rests on a p-value from shuffles.
_TESTS = {
    "significant_any": ("p_any",),
    "significant_background": ("p_background",),
    "significant": ("p_global", "p_value"),
}
# Figures with no error of their own count as changed from a quarter, and at least this much.
_FIGURES = {
    "sra_at_top": ("The spread of the ranks at the top", 1.0),
    "average_overlap": ("The average overlap", 0.05),
    "median_spearman": ("The median correlation", 0.1),
    "depth": ("The depth", 2.0),
}
_MATERIAL_SHARE, _STANDARD_ERRORS = 0.25, 3
_ANALYSES_OF_A_REPORT = ("null", "bootstrap", "signal", "groups", "contrast")
_RULES = ("jump", "null", "threshold", "hall-schimek", "fdr")


def changes(old: Summary, new: Summary, shuffles: int, *, command: str) -> Iterator[str]:
    """A sentence for each. `shuffles` is the fewer that either run's tests made."""
    shared = old.keys() & new.keys()

    def sentence(words: str, key: str) -> str:
        return f"{words}: was {_shown(old[key])}, and is now {_shown(new[key])}."

    verdicts = _VERDICTS | (_COUNTS if command == "inspect" else {})
    for key, words in verdicts.items():
        if key in shared and old[key] != new[key] and _is_news(key, old, new, shuffles):
            yield sentence(words, key)
    for key, (words, least) in _FIGURES.items():
        is_an_option = (command, key) == ("overlap", "depth")
        if key in shared and not is_an_option and _has_moved(old[key], new[key], least):
            yield sentence(words, key)
    parts = {"report": _ANALYSES_OF_A_REPORT, "changepoint": _RULES}.get(command, ())
    for part in (part for part in parts if part in shared):
        for text in changes(old[part], new[part], shuffles, command=part):
            yield text if command == "report" else f"By {quoted(part)}, {text[0].lower()}{text[1:]}"


def _is_news(key: str, old: Summary, new: Summary, shuffles: int) -> bool:
    if key == "significant" and "significant_any" in old and "significant_any" in new:
        return False  # `significant_any` is the verdict
    if key == "strength_grade" and None in (old[key], new[key]):
        return False  # it follows the verdict
    if key == "best" and old.get("clear_lead") is False and new.get("clear_lead") is False:
        return False  # a lead that was too close to call
    for name in (name for name in _TESTS.get(key, ()) if old.get(name) and new.get(name)):
        mean = (old[name] + new[name]) / 2
        error = math.sqrt(2 * mean * (1 - mean) / shuffles)  # of the difference
        return bool(abs(old[name] - new[name]) > _STANDARD_ERRORS * error)
    return True


def _has_moved(old: float | None, new: float | None, least: float) -> bool:
    if old is None or new is None:
        return old != new
    return abs(old - new) >= max(least, _MATERIAL_SHARE * max(abs(old), abs(new)))


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | dict):
        return examples(value, 5) or "none"
    return "none" if value is None else quoted(value) if isinstance(value, str) else figure(value)
