"""What is said of several sets: each by itself, or summed up where there are many."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ranktool.messages.spelling import in_shell
from ranktool.messages.wording import counted, examples, lines, one_line
from ranktool.result import Result

_MOST_SPELT_OUT, _COMMONEST = 6, 3
_PARTICULARS = re.compile(r"'[^']*'|\d[\d,.]*|s\b")  # names, numbers and plurals


def finding(sets: Mapping[str, Result]) -> str:
    if len(sets) <= _MOST_SPELT_OUT:
        return lines(*(_named(name, one.finding) for name, one in sets.items()))
    counts = Counter(filter(None, map(_gist, sets.values())))
    common = [(text, count) for text, count in counts.most_common(_COMMONEST) if count > 1]
    name, first = next(iter(sets.items()))
    overall = "; ".join(f"in {count:,}, {text}" for text, count in common)
    where = "--out saves each set's finding" if in_shell() else 'See tables["sets"] for each'
    return lines(
        f"{counted(len(sets), 'set')} were analysed{f': {overall}' if overall else ''}.",
        f"For example, {_named(name, first.finding)}",
        f"{where}.",
    )


def _gist(result: Result) -> str | None:
    from ranktool.answers.stored import stored_answers  # loads SciPy and numba

    return next((answer.gist for answer in stored_answers(result.summary).values()), None)


def _named(name: str, finding: str) -> str:
    """A set's name and answer, with its further lines indented."""
    return f"{one_line(name)}: {finding}".replace("\n", "\n  ")


def remarks(said: Mapping[str, Sequence[str]], sets: int) -> tuple[str, ...]:
    """Each remark once, with its sets. Among many, those that differ only in particulars are one."""
    alike: dict[str, dict[str, str]] = {}
    for name, texts in said.items():
        for text in texts:
            kind = text if sets <= _MOST_SPELT_OUT else _PARTICULARS.sub("", text)
            alike.setdefault(kind, {}).setdefault(name, text)
    return tuple(_remark(texts, sets) for texts in alike.values())


def _remark(texts: Mapping[str, str], sets: int) -> str:
    name, text = next(iter(texts.items()))
    if len(texts) == 1:
        return f"{name}: {text}"
    if len(set(texts.values())) == 1:
        return text if len(texts) == sets else f"In {examples(texts, _MOST_SPELT_OUT)}: {text}"
    others = counted(len(texts) - 1, "other set")
    return f"{name}: {text} The like holds for {others}, with figures of their own."


def failures(refused: Mapping[str, str], sets: int) -> tuple[str, ...]:
    lead = f"{len(refused):,} of {counted(sets, 'set')} could not be analysed: {examples(refused, 10)}."
    causes = remarks({name: [why] for name, why in refused.items()}, sets)
    return (f"{lead} The others were.", *causes) if refused else ()
