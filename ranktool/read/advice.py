"""Turns a question into a refusal whose `Try:` lines have each been run."""

import heapq
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.read.remarks import Answer, Question

_MOST_LINES, _MOST_TRIALS = 4, 30
_REPEATABLE = ("best", "score_column")  # a later answer extends an earlier one
_OF_THE_FILE = {"encoding", "sep", "sheet", "header"}  # these choose no reading yet
_LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")


class Refusal(InputError):
    """An input that needs more options. The message ends in its `tries`, one a line."""

    def __init__(self, message: str, tries: Iterable[str] = ()) -> None:
        self.tries = tuple(tries)
        super().__init__("\n".join([message, *self.tries]))


def refusal(
    question: Question, options: InputOptions, attempt: Callable[[InputOptions], Rankings]
) -> Refusal:
    """An answer that leads to a further question is tried with that one's answers in turn."""
    arrival = count()
    waiting = [
        (rank, next(arrival), answer)
        for rank, answer in enumerate(question.answers + question.alternatives)
    ]
    tried: list[Answer] = []
    outcomes: dict[int, tuple[str, str]] = {}
    while waiting and len(tried) < _MOST_TRIALS and len(outcomes) < _MOST_LINES:
        rank, _, answer = heapq.heappop(waiting)
        answer = {name: value for name, value in answer.items() if getattr(options, name) != value}
        if not answer or answer in tried:
            continue
        tried.append(answer)
        try:
            rankings = attempt(replace(options, **answer))
        except Question as further:
            others = further.alternatives if answer.keys() <= _OF_THE_FILE else []
            for further_rank, more in enumerate(further.answers + others):
                if all(
                    answer.get(name, value) == value or name in _REPEATABLE
                    for name, value in more.items()
                ):
                    heapq.heappush(
                        waiting, (rank + further_rank, next(arrival), {**answer, **more})
                    )
        except InputError:
            continue
        else:
            outcomes.setdefault(
                _fingerprint(rankings),
                (_one_line(as_typed(**answer)), _one_line(_outcome(rankings, answer))),
            )
    width = max((len(typed) for typed, _ in outcomes.values() if len(typed) < 80), default=0)
    return Refusal(
        str(question), (f"Try: {typed:{width}}   # {gives}" for typed, gives in outcomes.values())
    )


def _fingerprint(rankings: Rankings) -> int:
    """Equal for options that give the same lists."""
    return hash((rankings.first.tobytes("F"), rankings.lists, tuple(rankings.names[:1000])))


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
