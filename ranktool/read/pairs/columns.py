"""Whether a table's rows compare two items, and which columns say so."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from typing import Literal

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.analysis import PAIR_OPTIONS, PairOptions
from ranktool.rankings import Floats, Names
from ranktool.read.cells.headings import names_p, words_in
from ranktool.read.cells.table import Column, Table
from ranktool.read.line_up.attributes import ATTRIBUTE_OPTIONS
from ranktool.read.pairs import outcomes
from ranktool.read.pairs.outcomes import names_outcome, own_words
from ranktool.read.recognise.reading import Setting

Two = tuple[Column, Column]

_ROWS_TRIED, _COLUMNS_TRIED = 2000, 60
_OF_LISTS = {"layout", "transpose", "columns", "item_column", "list_column", "score_column"}
_WINNERS = {"winner": "loser", "winning": "losing", "chosen": "rejected", "preferred": "rejected"}
_WINNERS |= {"winners": "losers", "win": "lose", "won": "lost", "wteam": "lteam", "better": "worse"}
# A result such as 1-0 is of the first of these, wherever its column stands.
_IN_ORDER = (("white", "black"), ("left", "right"), ("a", "b"), ("1", "2"), ("first", "second"))
_OPPONENTS = ("opponent", "opp")  # and W is never a win for these
_MATCHES = ({"home", "away"}, {"home", "visitor"}, {"home", "visiting"}, {"white", "black"})
_TWINS = (*_MATCHES, *map(set, _IN_ORDER))
_SCORE = re.compile(r".*(score|goal|point|pts|runs|wins?\d?$|won$|winner).*|wins?.*|(ft)?[ha]g")
_PARTIAL = re.compile(r"ht[ha]g|.*half.*")
# Of the first rows, the share whose outcome must be understood: under a heading for one, or not.
_MOSTLY, _NEARLY_ALL = 0.5, 0.95


@dataclass(frozen=True)
class PairColumns:
    sides: Sequence[Column]
    # Who won: the first side; or as an outcome says, two scores, or each side's number of wins.
    kind: Literal["order", "outcome", "scores", "wins"] = "order"
    results: Sequence[Column] = ()

    def moved(self, old: Table, new: Table) -> "PairColumns":
        """The same columns of a table with other rows."""
        twin = dict(zip(old.columns, new.columns, strict=True)).__getitem__
        return PairColumns([*map(twin, self.sides)], self.kind, [*map(twin, self.results)])


def pair_columns(setting: Setting) -> PairColumns | None:
    """The columns of a table of comparisons; None for any other table."""
    table, options = setting.table, setting.options
    is_asked = options.layout == "pairs" or bool(options.given(PAIR_OPTIONS))
    if not is_asked and (setting.tool or not table.form.header or options.given(_OF_LISTS)):
        return None
    head = table.head(_ROWS_TRIED) if len(table) > _ROWS_TRIED else table
    found = _found(replace(setting, table=head), is_asked)
    if found is None and is_asked:
        raise _unclear(setting, "each row is to compare two items, but nothing says which won")
    return found and found.moved(head, table)


def _found(setting: Setting, is_asked: bool) -> PairColumns | None:
    table, options = setting.table, setting.options
    labels = [getattr(options, one, None) for one in (*ATTRIBUTE_OPTIONS, "count_column")]
    labels += getattr(options, "covariate_columns", [])
    winner = getattr(options, "winner_column", None)
    outcome = table.chosen(winner, "winner_column") if winner else None
    named, wins = _two(setting, "pair_columns"), _two(setting, "pair_wins")
    scores = wins or _two(setting, "pair_scores")
    free = [one for one in table.without(options.ignore_columns) if one.name not in labels]
    free = [one for one in free if one not in (outcome, *(scores or ()))][:_COLUMNS_TRIED]
    candidates = [named] if named else _sides_among(free, is_asked)
    if not is_asked:
        candidates = [sides for sides in candidates if not _has_third_side(free, *sides)]
    for a, b in candidates:
        is_turned = (*own_words(b, a), *own_words(a, b)) in _IN_ORDER or a.key in _OPPONENTS
        sides = (b, a) if is_turned and not (named or scores) else (a, b)
        if outcome:
            return PairColumns(sides, "outcome", [outcome, *(scores or ())])
        if scores:
            return PairColumns(sides, "wins" if wins else "scores", scores)
        others = [column for column in free if column not in sides]
        if found := _decided(setting, sides, others, is_asked):
            return found
    if is_asked and candidates and len(free) == 2:
        return PairColumns(candidates[0])
    for first, second in candidates[:1]:
        has_winner = any(one.key == "winner" for one in free if one not in (first, second))
        if (has_winner or _words_apart(first, second) in _MATCHES) and first.repeated_share:
            names = f"{quoted(first.name)} with {quoted(second.name)}"
            raise _unclear(setting, f"each row compares {names}, but it is unclear which won")
    return None


def _decided(
    setting: Setting, sides: Two, others: list[Column], is_asked: bool
) -> PairColumns | None:
    """By the first that says who won: the sides' headings, an outcome, two scores, or a share."""
    for winner, loser in sides, sides[::-1]:
        if _is_winner_first(winner, loser):
            return PairColumns((winner, loser))
    found = {one: points for one in others if (points := _points(one, sides, others)) is not None}
    whole = [one for one, points in found.items() if not np.nansum(points % 0.5)]
    rivals = [one for one in whole if "winner" in one.key and not _PARTIAL.fullmatch(one.key)]
    if any(np.nansum(np.abs(found[one] - found[rivals[0]])) for one in rivals):
        raise _unclear(setting, f"{examples(one.name for one in rivals)} name different winners")
    if whole:  # a full-time result goes before one of the first half, which comes later
        outcome = next(filter(names_outcome, whole), whole[0])
        if not is_asked and own_words(*sides[::-1]) == ["home"]:
            turned = outcomes.points_in(outcome, *sides[::-1], is_announced=True)
            if (np.abs(found[outcome] + turned - 1) > 0).any():
                reason = f"{quoted(outcome.name)} may be given for the home side or for the first"
                raise _unclear(setting, f"{reason}. Name first the side that it is for")
        return PairColumns(sides, "outcome", [outcome])
    if both := _scores_among(others, *sides, is_asked):
        if not is_asked and (p_values := [one for one in others if names_p(one.name)]):
            reason = f"each row may be a game, or a pair that {quoted(p_values[0].name)} ranks"
            raise setting.unclear(reason)
        are_wins = _names_wins(both[0]) and not all(map(outcomes.holds_flags, both))
        return PairColumns(sides, "wins" if are_wins else "scores", both)
    return PairColumns(sides, "outcome", list(found)) if len(found) == 1 else None


def _two(setting: Setting, option: str) -> Two | None:
    if (names := getattr(setting.options, option, None)) is None:
        return None
    columns = setting.table.all_chosen(names, option)
    if len(columns) != 2:
        raise setting.table.error(
            f"{as_typed(option)} names {counted(len(columns), 'column')}. Give it two, as A,B."
        )
    return columns[0], columns[1]


def _sides_among(columns: list[Column], is_asked: bool) -> list[Two]:
    """Two columns that draw on the same names, and differ in each row. The likeliest come first."""
    has_names = any(column.has_words and not names_outcome(column) for column in columns)
    has_verdict = any("winner" in column.key for column in columns)
    are_numbered = any(map(names_outcome, columns)) and not has_names
    may_be_numbers = are_numbered or (is_asked and len(columns) <= 3)

    def may_name(column: Column) -> bool:
        is_headed = "id" in words_in(column.name) or column.key in ("winner", "loser")
        return column.has_words or column.is_empty or may_be_numbers or is_headed

    names = {one: {*one.coded.labels} - {""} for one in filter(may_name, columns)}

    def could_be_sides(a: Column, b: Column) -> bool:
        is_headed = _is_winner_first(a, b) or _is_winner_first(b, a) or _words_apart(a, b) in _TWINS
        if a.is_empty or b.is_empty:  # which is then named as the fault
            return is_headed and (a.has_words or b.has_words)
        is_numbered = not a.has_words and not is_asked and not has_verdict
        if is_numbered and not (is_headed and names[a] & names[b] and "." not in "".join(a.sample)):
            return is_headed and "id" in words_in(a.name)
        is_announced = len(columns) == 3 and has_verdict and "winner" not in a.key + b.key
        is_all = is_asked and len(columns) == 2
        if a.has_words and outcomes.holds_flags(a) and outcomes.holds_flags(b):
            return False  # the answers to two questions
        if not (names[a] & names[b] or is_headed or is_announced or is_all):
            return False
        return bool(np.mean(_cells(a) != _cells(b)) > 2 / 3) and a.has_words == b.has_words

    def likelihood(sides: Two) -> tuple[bool, bool, bool, int]:
        a, b = sides
        is_winner = names_outcome(a) != names_outcome(b) and not _is_winner_first(a, b)
        return not is_winner, a.has_words, bool(names[a] & names[b]), len(names[a] | names[b])

    found = [sides for sides in combinations(names, 2) if could_be_sides(*sides)]
    return sorted(found, key=likelihood, reverse=True)[:6]


def _cells(column: Column) -> Names:
    return np.array(column.coded.labels, object)[column.coded.codes]


def _has_third_side(columns: list[Column], first: Column, second: Column) -> bool:
    """Whether another column often names one of the same items, and neither of the row's two."""
    names = {*first.coded.labels, *second.coded.labels} - {""}
    for column in columns:
        if column.has_words and 2 * len(names & {*column.sample}) > len({*column.sample}):
            cells = _cells(column)
            is_other = (cells != _cells(first)) & (cells != _cells(second))
            if np.mean(is_other & [cell in names for cell in cells]) > _MOSTLY:
                return True
    return False


def _is_winner_first(a: Column, b: Column) -> bool:
    ours, theirs = own_words(a, b), own_words(b, a)
    may_be_tied = "tie" in words_in(a.name)
    return len(ours) == 1 and theirs == [_WINNERS.get(ours[0])] and not may_be_tied


def _words_apart(a: Column, b: Column) -> set[str]:
    return {*own_words(a, b), *own_words(b, a)}


def _points(column: Column, sides: Two, others: list[Column]) -> Floats | None:
    """The first side's points in the games that were played, if the column holds outcomes."""
    is_announced, is_played = names_outcome(column), ~outcomes.is_unplayed(column)
    if not (column.has_words or is_announced) or _has_twin(column, others) or not is_played.any():
        return None
    points = outcomes.points_in(column, *sides, is_announced=is_announced)
    if np.mean(~np.isnan(points[is_played])) < (_MOSTLY if is_announced else _NEARLY_ALL):
        return None
    is_vague = column.is_numeric and column.key in ("score", "final", "wins")
    if is_vague and _words_apart(*sides) not in _MATCHES:
        return None  # a similarity, or points that one gives the other
    # A third list of names may follow two others by chance, but in lists no name repeats.
    has_repeats = any(side.repeated_share for side in sides)
    is_by_name = any(({*column.coded.labels} - {""}) & {*side.coded.labels} for side in sides)
    if is_announced and (has_repeats or not is_by_name or "winner" in column.key):
        return points
    return points if has_repeats and {0, 1} <= {*points.tolist()} else None


def _names_wins(column: Column) -> bool:
    return not {"win", "wins"}.isdisjoint(words_in(column.name))


def _is_score(column: Column) -> bool:
    return column.is_numeric or outcomes.holds_flags(column)


def _has_twin(column: Column, columns: list[Column]) -> bool:
    """Such as `winner_b` beside `winner_a`: neither says alone where there was a tie."""
    twins = (one for one in columns if names_outcome(one) and _is_score(one))
    return _is_score(column) and any(_words_apart(one, column) in _TWINS for one in twins)


def _scores_among(
    columns: list[Column], first: Column, second: Column, is_asked: bool
) -> Two | None:
    """Two columns of numbers, whose headings differ as those of the sides do."""
    ours, theirs = own_words(first, second), own_words(second, first)
    is_match = _words_apart(first, second) in _MATCHES
    are_games = first.repeated_share or any(map(_names_wins, columns))
    if not (ours and theirs and (is_asked or is_match or are_games)):
        return None

    def belong_to_the_sides(a: Column, b: Column) -> bool:
        changed = [(x, y) for x, y in zip(a.key, b.key, strict=False) if x != y]
        by_letter = len(a.key) == len(b.key) and changed == [(ours[0][0], theirs[0][0])]
        by_place = is_match and b.name == f"{a.name}#2" and a.position == first.position + 1
        by_word = (own_words(a, b), own_words(b, a)) == (ours, theirs)
        return by_letter or by_place or by_word or (a.key, b.key) == ("wins", "losses")

    headed = [one for one in columns if _SCORE.fullmatch(one.key) or one.key == "losses"]
    numeric = [one for one in headed if _is_score(one) and not _PARTIAL.fullmatch(one.key)]
    found = [(a, b) for a, b in permutations(numeric, 2) if belong_to_the_sides(a, b)]
    return found[0] if len(found) == 1 else None


def _unclear(setting: Setting, reason: str) -> InputError:
    if isinstance(setting.options, PairOptions):
        return setting.unclear(reason)
    return InputError(f"{setting.table.file.label}: {no_lists()}")


def no_lists() -> InputError:
    return InputError(
        "Each row compares two items, so these are no ranked lists. Pass them to "
        f"{as_called('signal')} as they are."
    )
