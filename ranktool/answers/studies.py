"""Which lists confirm what the others find, and how large their effects are."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.effects import Effects
from ranktool.engine.random_effects import pooled_effects, relative_sizes
from ranktool.engine.shortlist.confirmation import Confirmation
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, figure, joined, quoted
from ranktool.rankings import Mask
from ranktool.result import Table

_NAMED = 8
_VERBS = {
    "reversed": ("looks reversed", "look reversed"),
    "not_replicating": ("does not replicate the others", "do not replicate the others"),
    "replicating": ("replicates the others", "replicate the others"),
    "undecided": ("cannot be judged", "cannot be judged"),
}
_Z_OF_95 = 1.959963984540054
_MOST_SIZE_RATIO = 5  # studies of one question differ by less, and units by 10 or more
_OF_LEADERS = (
    "I² is the share of an item's variation that lies between the studies. The leading items were "
    "chosen for standing out, so their effects are somewhat overstated."
)
_OF_HITS = (
    "An item that is missing from a table of hits has no pooled effect: a mean of only the studies "
    "that found it would be too large. With the whole tables, every item has one."
)


class Replication(Answer):
    question = "Does each list replicate the others?"

    reversed: Sequence[str]

    @classmethod
    def of(cls, lists: Sequence[str], found: Confirmation) -> Self:
        verdicts = {
            "replicating": found.replicates,
            "not_replicating": found.fails,
            "reversed": found.is_reversed,
            "undecided": ~(found.replicates | found.fails | found.is_reversed),
        }
        names = {verdict: sorted(compress(lists, holds)) for verdict, holds in verdicts.items()}
        return cls(
            sentence=_sentence({verdict: own for verdict, own in names.items() if own}),
            reasons=[*_reasons(lists, found)],
            summary={"replication": names},
            reversed=names["reversed"],
        )


def _sentence(names: dict[str, list[str]]) -> str:
    if names.keys() == {"replicating"}:
        return "Every list replicates the others."
    if names.keys() == {"undecided"}:
        return "No list can be judged: without it, too few items are on the shortlist."
    return " ".join(
        f"{examples(own, _NAMED)} {of_one if len(own) == 1 else of_several}."
        for verdict, (of_one, of_several) in _VERBS.items()
        if (own := names.get(verdict))
    )


def _reasons(lists: Sequence[str], found: Confirmation) -> Iterator[str]:
    if found.is_reversed.any():
        yield "A study looks reversed if its contrast was taken the other way round. Check that first."
    rows = [j for j, predicted in enumerate(found.predicted) if predicted]
    rows.sort(key=lambda j: (found.confirmed[j] / found.predicted[j], lists[j]))
    counts = (
        f"{quoted(lists[j])} {found.confirmed[j]:,} of {found.predicted[j]:,}"
        for j in rows[:_NAMED]
    )
    if rows:
        yield (
            "Of the items on the other lists' shortlist, so many are on the same side in each: "
            f"{', '.join(counts)}. Chance gives about {found.chance[rows].mean():.0%}."
        )


class PooledEffects(Answer):
    """This describes the items; the ranks give the verdict."""

    question: ClassVar[str] = "How large are the effects?"

    scale: str | None  # None unless all the lists are on one
    columns: Table  # with the rows of the effects; none if they are not pooled

    @classmethod
    def of(cls, effects: Effects, lists: tuple[str, ...], is_partial: Mask | None = None) -> Self:
        """An item `is_partial` if some study left its effect out for being small."""
        scale, *others = dict.fromkeys(effects.scales)
        if others:
            kinds = (
                f"{one} in {quoted(lists[effects.scales.index(one)])}" for one in (scale, *others)
            )
            return cls._unpooled(f"they are not on one scale: {joined(kinds)}")
        if lacking := [lists[j] for j in np.flatnonzero(np.isnan(effects.errors).all(axis=0))]:
            advice = f"If a column has them, name it with {as_typed('se_column')}."
            return cls._unpooled(
                f"no standard errors were found in {examples(lacking)}", scale, advice
            )
        ratios = np.nan_to_num(relative_sizes(effects.values, effects.errors), nan=1)
        if max(ratios.max(), 1 / ratios.min()) > _MOST_SIZE_RATIO:
            j = int(np.abs(np.log(ratios)).argmax())
            size = f"those of {quoted(lists[j])} are {figure(ratios[j])} times the others'"
            return cls._unpooled(f"they are not on one scale: {size}")

        pooled = pooled_effects(effects.values, effects.errors)
        columns = {
            "effect": pooled.effect,
            "effect_se": pooled.se,
            "effect_lower": pooled.effect - _Z_OF_95 * pooled.se,
            "effect_upper": pooled.effect + _Z_OF_95 * pooled.se,
            "i_squared": pooled.i_squared,
        }
        reasons = [_OF_LEADERS]
        if is_partial is not None and is_partial.any():
            columns = {name: np.where(is_partial, np.nan, own) for name, own in columns.items()}
            reasons.insert(0, _OF_HITS)
        sentence = f"Each item's {scale} is pooled over the studies, as a random-effects mean."
        summary = {"pooled_effects": {"scale": scale, "why_not": ""}}
        return cls(
            sentence=sentence, reasons=reasons, summary=summary, scale=scale, columns=columns
        )

    @classmethod
    def _unpooled(cls, why: str, scale: str | None = None, *reasons: str) -> Self:
        sentence = f"The effects are not pooled, because {why}."
        summary = {"pooled_effects": {"scale": scale, "why_not": why}}
        return cls(sentence=sentence, reasons=reasons, summary=summary, scale=scale, columns={})
