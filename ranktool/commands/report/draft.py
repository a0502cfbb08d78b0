"""What `report` has found in one set: its answers, and one table of all that it knows of each item."""

from collections.abc import Iterable, Mapping
from itertools import count, repeat
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ranktool.commands.report.analyses import Parts
from ranktool.commands.report.answers import Answers
from ranktool.commands.report.source import Source
from ranktool.messages.wording import lines
from ranktool.rankings import Indices, Names
from ranktool.result import Result, Table, rows_of

_HEADINGS = "question", "answer", "reason", "analysis"
_SHORTLIST_COLUMNS = ("item", "rank", "rank_lower", "rank_upper", "q_value")
_SAVED_COLUMNS = (
    *_SHORTLIST_COLUMNS,
    *("selected", "lists", "lists_up", "lists_down", "q_background", "q_groups", "higher_in"),
    *("effect", "effect_se", "effect_lower", "effect_upper", "i_squared"),
    *("rating", "rating_lower", "rating_upper", "games", "wins", "ties", "losses"),
    *("rating_change", "places_gained"),
)
_MOST_LISTS_SAVED = 200


class Draft(Result):
    parts: Parts
    answers: Answers
    items: Table
    source: Source | None  # None for pairs

    @classmethod
    def of(cls, parts: Parts, source: Source | None) -> Self:
        answers = Answers(parts, source)
        rows = [
            (answer.question, answer.sentence, " ".join(answer.reasons), analyses[0])
            for _, answer, analyses in answers.sections()
        ]
        cells = np.array(rows, object).reshape(-1, len(_HEADINGS))
        return cls(
            columns=dict(zip(_HEADINGS, cells.T, strict=True)),
            summary={
                "depth": answers.shortlist.size if answers.shortlist else 0,
                **{name: result.summary for name, result in parts.results.items()},
                **(answers.replication.summary if answers.replication else {}),
                **(answers.effects.summary if answers.effects else {}),
                "left_out": parts.left_out,
                "failed": list(parts.failures),
            },
            finding=lines(
                *(f"{question} {answer}" for question, answer, *_ in rows),
                *(answers.stability.reasons if answers.stability else ()),
            ),
            warnings=tuple(parts.warnings),
            failures=tuple(parts.failures.values()),
            parts=parts,
            answers=answers,
            items=items_table(parts, answers, source),
            source=source,
        )

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def checked_side_tables(self) -> Mapping[str, Table]:
        source, tables = self.source, self.parts.tables
        if source:
            tables = {name: source.without_stand_ins(one) for name, one in tables.items()}
        items = supplementary_table(self.items, source)
        return {"shortlist": shortlist_table(self.items), "items": items, **tables}


def items_table(parts: Parts, answers: Answers, source: Source | None) -> Table:
    """Beside the columns of `bootstrap`, those whose names start with "is_" mark selections.

    `row` is the item's row in the lists.
    """
    consensus = parts.results.get("bootstrap") or parts.results.get("signal")
    table: dict[str, NDArray[Any]]
    table = dict(consensus.columns) if consensus else {"item": np.empty(0, object)}
    if source:
        table = dict(source.without_stand_ins(table))
        table["row"] = _places(table["item"], source.rankings.items)
        of_lists = {"lists": source.is_listed.sum(axis=1)}
        evidence = source.rankings.signed_evidence
        if evidence is not None and source.rankings.has_effects:
            of_lists["lists_up"] = (evidence > 0).sum(axis=1)
            of_lists["lists_down"] = (evidence < 0).sum(axis=1)
        of_lists |= answers.effects.columns if answers.effects else {}
        table |= rows_of(of_lists, table["row"])
    names = table["item"]
    if shortlist := answers.shortlist:
        rows = _places(names, shortlist.items)
        table["q_value"] = np.append(shortlist.q_values, np.nan)[rows]
        table["is_shortlisted"] = np.isin(rows, shortlist.rows)
        if shortlist.directions:
            ways = np.array(shortlist.directions, object)[shortlist.is_low.astype(np.intp)]
            table["direction"] = np.append(ways, [None])[rows]
    if answers.specific:
        tests = parts.results["aggregate"].columns
        wanted = "background_rank", "p_background", "q_background"
        table |= _joined(names, tests["item"], {name: tests[name] for name in wanted})
        table["is_specific"] = _places(names, answers.specific.items) >= 0
    if answers.known:
        tests = parts.results["groups"].others["items"]
        columns = {"q_groups": tests["q_value"], "higher_in": tests["higher_in"]}
        table |= _joined(names, tests["item"], columns)
        table["is_dividing"] = _places(names, answers.known.differing) >= 0
    return table


def shortlist_table(items: Table) -> Table:
    """A column is empty if its analysis failed."""
    rows = np.flatnonzero(items.get("is_shortlisted", []))
    blank = np.full(len(items["item"]), np.nan)
    names = [*_SHORTLIST_COLUMNS, *items.keys() & {"direction"}]
    return {name: items.get(name, blank)[rows] for name in names}


def supplementary_table(items: Table, source: Source | None) -> Table:
    """The same items, with each one's rank, effect and p-value in every list."""
    table = {name: items[name] for name in _SAVED_COLUMNS if name in items}
    if source is None or len(source.rankings.lists) > _MOST_LISTS_SAVED:
        return table
    rows, rankings, effects = items["row"], source.rankings, source.effects
    ranks = np.where(source.is_listed[rows], rankings.first[rows], np.nan)
    for j, name in enumerate(rankings.lists):
        table[f"rank:{name}"] = ranks[:, j]
        known = {"effect": effects.values, "p": effects.p_values} if effects else {}
        table |= {
            f"{kind}:{name}": cells[rows, j]
            for kind, cells in known.items()
            if not np.isnan(cells[:, j]).all()
        }
    return table


def leading_rows(items: Table, source: Source, count: int) -> dict[str, Indices]:
    """The surest items of each direction, under a title."""
    from_top = np.arange(len(items["item"]))
    shown = min(count, len(from_top) // len(source.directions))
    return {
        f"The surest {'rises' if direction == 'up' else 'falls'}": rows[:shown]
        for direction, rows in zip(source.directions, (from_top, from_top[::-1]), strict=False)
    }


def _places(names: Names, keys: Iterable[str]) -> Indices:
    """Where each name is among the keys; −1 if it is not."""
    row_of = dict(zip(keys, count()))
    return np.fromiter(map(row_of.get, names, repeat(-1)), np.intp, len(names))


def _joined(names: Names, keys: Iterable[str], columns: Table) -> dict[str, NDArray[Any]]:
    """The columns, whose rows are `keys`, with a row for each of the names."""
    rows = _places(names, keys)
    return {
        name: np.append(column, np.array([None], column.dtype))[rows]
        for name, column in columns.items()
    }
