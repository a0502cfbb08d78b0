"""Whether the lists agree more than chance would give."""

from dataclasses import dataclass
from typing import ClassVar, Self

from ranktool.answers.answer import Answer, Summary


@dataclass(frozen=True, kw_only=True)
class Agreement(Answer):
    question: ClassVar[str] = "Do the lists agree more than chance?"

    p_value: float
    is_significant: bool
    grade: str | None
    size: str = ""  # how much two lists share, in words

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "significant_any" not in summary:
            return None
        return cls(
            p_value=summary["p_any"],
            is_significant=summary["significant_any"],
            grade=summary.get("strength_grade"),
        )

    @property
    def sentence(self) -> str:
        if self.is_significant:
            return f"Agreement is {self.grade}: {self.size}."
        return (
            f"There is no evidence that the lists agree more than chance (p = {self.p_value:.3g})."
        )

    @property
    def gist(self) -> str:
        if self.is_significant:
            return f"agreement is {self.grade or 'shown'}"
        return "no agreement beyond chance is shown"

    def differs_from(self, earlier: Answer) -> bool:
        """The first releases stored no grade."""
        lacks_grade = (
            isinstance(earlier, Agreement) and earlier.is_significant and not earlier.grade
        )
        return not (lacks_grade and self.is_significant) and super().differs_from(earlier)
