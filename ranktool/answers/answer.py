"""What every answer has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeAlias, dataclass_transform

from ranktool.messages.wording import lines

Summary: TypeAlias = Mapping[str, Any]


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(field,))
@dataclass(frozen=True, kw_only=True)
class Answer:
    question: ClassVar[str]

    sentence: str  # the answer itself, which can be read without the question
    reasons: Sequence[str] = ()  # further points, each in a sentence or two
    summary: dict[str, Any] = field(default_factory=dict)  # what it adds to its result's

    def __init_subclass__(cls) -> None:
        """Each kind of answer is such a dataclass too."""
        dataclass(cls, frozen=True, kw_only=True)

    @property
    def finding(self) -> str:
        return lines(self.sentence, *self.reasons)
