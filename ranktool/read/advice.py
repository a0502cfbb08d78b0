"""Turns a question into a refusal whose `Try:` lines have each been run."""

import heapq
import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import count

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.read.cells.table import Table
from ranktool.read.remarks import Answer, Question

_MOST_LINES, _MOST_TRIALS, _MOST_COLUMNS = 4, 30, 30
_REPEATABLE = ("best", "score_column")  # a later answer extends an earlier one
_OF_THE_FILE = {"encoding", "sep", "sheet", "header", "query"}  # these choose no reading yet
_LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")


class Refusal(InputError):
    """An input that needs more options. The message ends in lines that must not be wrapped."""

    def __init__(
        self, message: str, tries: Iterable[str] = (), columns: Iterable[str] = ()
    ) -> None:
        self.tries, self.columns = tuple(tries), tuple(columns)
        super().__init__("\n".join([message, *self.columns, *self.tries]))


# The lists that an answer gives, and a key that is equal for the same lists with any end on top.
Attempt = Callable[[Answer], tuple[Rankings, Hashable]]


@dataclass
class _Line:
    answer: Answer
    outcome: str
    other_ends: list[str]


def refusal(question: Question, options: InputOptions, attempt: Attempt) -> Refusal:
    lines = _lines(question, options, attempt)
    typed = [_one_line(as_typed(**line.answer)) for line in lines]
    width = max((len(one) for one in typed if len(one) < 80), default=0)
    tries = [
        f"Try: {one:{width}}   # {line.outcome}"
        + "".join(f"; or {as_typed(best=end)}" for end in line.other_ends)
        for one, line in zip(typed, lines, strict=True)
    ]
    return Refusal(
        str(question), map(_one_line, tries), _columns(question.table) if question.table else ()
    )


def _lines(question: Question, options: InputOptions, attempt: Attempt) -> list[_Line]:
    """An answer that leads to a further question is tried with that one's answers in turn."""
    arrival, answers = count(), question.answers + question.alternatives
    waiting = [(rank, next(arrival), answer) for rank, answer in enumerate(answers)]
    tried: list[Answer] = []
    lines: dict[Hashable, _Line] = {}
    while waiting and len(tried) < _MOST_TRIALS:
        rank, _, answer = heapq.heappop(waiting)
        answer = {name: value for name, value in answer.items() if getattr(options, name) != value}
        if twins := [
            one for one in lines.values() if {**one.answer, "best": 0} == {**answer, "best": 0}
        ]:
            twin, end = twins[-1], answer.get("best")
            if isinstance(twin.answer.get("best"), str) and isinstance(end, str):
                twin.other_ends += [end] * (end not in [twin.answer["best"], *twin.other_ends])
                continue
        if not answer or answer in tried or len(lines) == _MOST_LINES:
            continue
        tried.append(answer)
        try:
            rankings, structure = attempt(answer)
        except Question as further:
            others = further.alternatives if answer.keys() <= _OF_THE_FILE else []
            for step, more in enumerate(further.answers + others):
                if all(
                    answer.get(key, more[key]) == more[key] or key in _REPEATABLE for key in more
                ):
                    heapq.heappush(waiting, (rank + step, next(arrival), {**answer, **more}))
        except InputError:
            continue
        else:
            key = structure, len(set(rankings.best or ())) > 1  # mixed ends get their own line
            lines.setdefault(key, _Line(answer, _outcome(rankings, answer), []))
    return list(lines.values())


def _columns(table: Table) -> list[str]:
    """Each column's number, heading, kind and first values."""
    shown = table.columns[:_MOST_COLUMNS]
    names = [quoted(column.name)[1:-1] for column in shown]
    lines = []
    for column, name in zip(shown, names, strict=True):
        kind = "numbers" if column.is_numeric else "text" if column.has_words else "empty"
        kind = "times" if column.holds_times else kind
        cells = ", ".join(cell[:20] + "…" * bool(cell[20:]) for cell in column.sample[:3])
        lines.append(f"{column.position + 1:4}  {name:{max(map(len, names))}}  {kind:7}  {cells}")
    more = len(table.columns) - len(shown)
    lines += [f"      and {counted(more, 'more column')}"] * bool(more)
    return [
        *map(_one_line, lines),
        "Choose columns by name, number, range (4-7) or pattern (fold*).",
    ]


def _outcome(rankings: Rankings, answer: Answer) -> str:
    """Such as "2 lists of 3 items; forest leads 'iris'"."""
    parts = [f"{counted(len(rankings.lists), 'list')} of {counted(len(rankings.first), 'item')}"]
    leaders = np.flatnonzero(rankings.first[:, 0] == 1)
    if len(leaders):
        leader = quoted(rankings.names[int(leaders[0])])[1:-1]
        leads = "leads" if len(leaders) == 1 else f"and {len(leaders) - 1:,} more lead"
        parts.append(f"{leader} {leads} {quoted(rankings.lists[0])}")
    if "encoding" in answer:
        names = (name for name in [*rankings.lists, *rankings.names] if not name.isascii())
        parts += [f"has {quoted(name)}" for name in [next(names, "")] if name]
    if answer.get("missing") in ("below", "unknown"):
        parts.append(
            "absent items lie below"
            if answer["missing"] == "below"
            else "absent items were not assessed"
        )
    return "; ".join(parts)


def _one_line(text: str) -> str:
    """A heading may hold a line break. Options match it without."""
    return _LINE_BREAKS.sub(" ", text)
