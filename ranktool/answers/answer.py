"""What every answer has."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol, Self, TypeAlias, dataclass_transform, runtime_checkable

from ranktool.messages.wording import lines

Summary: TypeAlias = Mapping[str, Any]


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(field,))
@dataclass(frozen=True, kw_only=True)
class Answer(ABC):
    question: ClassVar[str]

    reasons: Sequence[str] = ()  # further points, each in a sentence or two

    def __init_subclass__(cls) -> None:
        """Each kind of answer is such a dataclass too."""
        dataclass(cls, frozen=True, kw_only=True)

    @classmethod
    @abstractmethod
    def stored(cls, summary: Summary) -> Self | None:
        """As much of the answer as its `gist` needs, or None if the summary holds no such answer."""

    @property
    @abstractmethod
    def sentence(self) -> str:
        """The answer itself. It can be read without the question."""

    @property
    @abstractmethod
    def gist(self) -> str:
        """A clause that changes only when the answer does, such as "the groups differ"."""

    @property
    def finding(self) -> str:
        return lines(self.sentence, *self.reasons)

    def differs_from(self, earlier: "Answer") -> bool:
        return self.gist != earlier.gist


@runtime_checkable
class Test(Protocol):
    """An answer that rests on a p-value from shuffles."""

    @property
    def p_value(self) -> float: ...

    @property
    def is_significant(self) -> bool: ...
