"""Which items are reproducible."""

from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import counted, percent
from ranktool.rankings import Floats, Names


@dataclass(frozen=True, kw_only=True)
class Shortlist(Answer):
    question: ClassVar[str] = "How far down?"

    size: int  # the first so many of the items are on it
    rate: float | None = None  # of false discoveries
    items: Names = field(default_factory=lambda: np.empty(0, object))
    q_values: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(size=summary["fdr"]["items"]) if "fdr" in summary else None

    @property
    def sentence(self) -> str:
        rate = f", at a false discovery rate of {percent(self.rate)}" if self.rate else ""
        return f"The shortlist has {counted(self.size, 'item') if self.size else 'no item'}{rate}."

    @property
    def gist(self) -> str:
        return "there is a shortlist" if self.size else "there is no shortlist"
