"""What the reader has to tell the user, or to ask."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, TypeAlias

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted

Answer: TypeAlias = Mapping[str, Any]  # options to add, by their Python names

_LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, *messages: str) -> None:
        self.notes += [one for one in dict.fromkeys(messages) if one not in self.notes]

    def warn(self, *messages: str) -> None:
        self.warnings += [one for one in dict.fromkeys(messages) if one not in self.warnings]

    @contextmanager
    def errors_as_warnings(self, only_warns: bool) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if not only_warns:
                raise
            self.warn(str(error))


class Question(InputError):
    """A refusal that options settle. The message ends in lines that must not be wrapped.

    Each of `answers` becomes a `Try:` line, with its entry of `effects` as a comment. They are not
    tried, so they may only complete a reading whose layout and columns are settled.
    """

    def __init__(
        self,
        cause: object,
        answers: Sequence[Answer] = (),
        effects: Sequence[str] = (),
        *,
        columns: Sequence[str] = (),
    ) -> None:
        typed = [as_typed(**answer) for answer in answers]
        width = max(map(len, typed), default=0)
        tries = [
            f"Try: {line:{width}}   # {effect}" if effect else f"Try: {line}"
            for line, effect in zip_longest(typed, effects)
        ]
        self.cause = str(cause)
        self.columns, self.tries = _on_one_line_each(columns), _on_one_line_each(tries)
        super().__init__("\n".join([self.cause, *self.columns, *self.tries]))


def _on_one_line_each(lines: Sequence[str]) -> tuple[str, ...]:
    """A heading may hold a line break. Options match it without."""
    return tuple(_LINE_BREAKS.sub(" ", line) for line in lines)


def empty_list(label: str, name: str) -> InputError:
    return InputError(
        f"{label}: list {quoted(name)} holds no item. Name the others with {as_typed('columns')}."
    )


def unclear_header(label: str, first_line: str) -> InputError:
    return InputError(
        f"{label}: the first line ({quoted(first_line)}) may be a header or data. Pass "
        f"{as_typed(header=True)} or {as_typed(header=False)}."
    )
