"""How large the effects are. This describes the items; the ranks give the verdict."""

from dataclasses import field
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.effects import Effects
from ranktool.engine.random_effects import pooled_effects, relative_sizes
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, figure, joined, quoted
from ranktool.rankings import Mask
from ranktool.result import Table

_Z_OF_95 = 1.959963984540054
_MOST_SIZE_RATIO = 5  # studies of one question differ by less, and units by 10 or more
_OF_HITS = (
    "An item that is missing from a table of hits has no pooled effect: a mean of only the studies "
    "that found it would be too large. With the whole tables, every item has one."
)


class PooledEffects(Answer):
    question: ClassVar[str] = "How large are the effects?"

    scale: str | None  # None unless all the lists are on one
    why_not: str = ""  # if the effects are not pooled
    columns: Table = field(default_factory=dict)  # with the rows of the effects

    @classmethod
    def of(cls, effects: Effects, lists: tuple[str, ...], is_partial: Mask | None = None) -> Self:
        """An item `is_partial` if some study left its effect out for being small."""
        scale, *others = dict.fromkeys(effects.scales)
        if others:
            kinds = (
                f"{one} in {quoted(lists[effects.scales.index(one)])}" for one in (scale, *others)
            )
            return cls(scale=None, why_not=f"they are not on one scale: {joined(kinds)}")
        if lacking := [lists[j] for j in np.flatnonzero(np.isnan(effects.errors).all(axis=0))]:
            return cls(
                scale=scale,
                why_not=f"no standard errors were found in {examples(lacking)}",
                reasons=[f"If a column has them, name it with {as_typed('se_column')}."],
            )
        ratios = np.nan_to_num(relative_sizes(effects.values, effects.errors), nan=1)
        if max(ratios.max(), 1 / ratios.min()) > _MOST_SIZE_RATIO:
            j = int(np.abs(np.log(ratios)).argmax())
            size = f"those of {quoted(lists[j])} are {figure(ratios[j])} times the others'"
            return cls(scale=None, why_not=f"they are not on one scale: {size}")

        pooled = pooled_effects(effects.values, effects.errors)
        columns = {
            "effect": pooled.effect,
            "effect_se": pooled.se,
            "effect_lower": pooled.effect - _Z_OF_95 * pooled.se,
            "effect_upper": pooled.effect + _Z_OF_95 * pooled.se,
            "i_squared": pooled.i_squared,
        }
        reason = (
            "I² is the share of an item's variation that lies between the studies. The leading items "
            "were chosen for standing out, so their effects are somewhat overstated."
        )
        if is_partial is None or not is_partial.any():
            return cls(scale=scale, columns=columns, reasons=[reason])
        columns = {name: np.where(is_partial, np.nan, own) for name, own in columns.items()}
        return cls(scale=scale, columns=columns, reasons=[_OF_HITS, reason])

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(**summary["pooled_effects"]) if "pooled_effects" in summary else None

    @property
    def summary(self) -> dict[str, object]:
        return {"pooled_effects": {"scale": self.scale, "why_not": self.why_not}}

    @property
    def sentence(self) -> str:
        if self.why_not:
            return f"The effects are not pooled, because {self.why_not}."
        return f"Each item's {self.scale} is pooled over the studies, as a random-effects mean."

    @property
    def gist(self) -> str:
        return f"the effects are {'not ' if self.why_not else ''}pooled"
