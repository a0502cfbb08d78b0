"""Whether a table's rows compare two items, and which columns say so."""

import re
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.pairs import PAIR_OPTIONS, PairOptions
from ranktool.options.reading import InputOptions
from ranktool.pairs import LOSS, WIN
from ranktool.rankings import Names
from ranktool.read.cells.table import Column, Table
from ranktool.read.line_up.attributes import ATTRIBUTE_OPTIONS
from ranktool.read.pairs.outcomes import UNKNOWN, names_outcome, outcomes_in, own_words, words_of
from ranktool.read.recognise.setting import Setting

_ROWS_TRIED, _COLUMNS_TRIED = 2000, 60
_OF_LISTS = {"layout", "transpose", "columns", "item_column", "list_column", "score_column"}
_WINNERS = {"winner": "loser", "winning": "losing", "chosen": "rejected", "preferred": "rejected"}
_SIDES = ({"home", "away"}, {"home", "visitor"}, {"white", "black"}, {"left", "right"})
_SCORE = re.compile(r".*(score|goal|point|pts|runs|wins?$|winner).*|(ft)?[ha]g")
_PARTIAL = re.compile(r"ht[ha]g|.*half.*")
# Of the first rows, the share whose outcome must be understood: under a heading for one, or not.
_MOSTLY, _NEARLY_ALL = 0.5, 0.95


@dataclass(frozen=True)
class PairColumns:
    """With neither an outcome nor scores, the first side is the winner."""

    sides: tuple[Column, Column]
    outcome: Column | None = None
    scores: tuple[Column, Column] | None = None

    @property
    def used(self) -> list[Column]:
        return [*self.sides, *filter(None, [self.outcome]), *(self.scores or ())]


def pair_columns(setting: Setting) -> PairColumns | None:
    """The columns of a table of comparisons; None for any other table."""
    table, options = setting.table, setting.options
    is_asked = options.layout == "pairs" or bool(options.given(PAIR_OPTIONS))
    if not is_asked and (setting.tool or not table.form.header or options.given(_OF_LISTS)):
        return None
    if len(table.columns) < 2 and not is_asked:
        return None
    head = table.take(np.arange(min(len(table), _ROWS_TRIED)))
    found = _found(head, options, is_asked)
    if found is None and is_asked:
        raise _unclear(table, options, has_sides=bool(options.given({"pair_columns"})))
    if found is None:
        return None
    whole = dict(zip(head.columns, table.columns, strict=True))
    return PairColumns(
        (whole[found.sides[0]], whole[found.sides[1]]),
        found.outcome and whole[found.outcome],
        found.scores and (whole[found.scores[0]], whole[found.scores[1]]),
    )


def _found(table: Table, options: InputOptions, is_asked: bool) -> PairColumns | None:
    labels = [getattr(options, one, None) for one in (*ATTRIBUTE_OPTIONS, "count_column")]
    free = [one for one in table.without(options.ignore_columns) if one.name not in labels][
        :_COLUMNS_TRIED
    ]
    outcome, scores, named = None, None, None
    if isinstance(options, PairOptions):
        if options.winner_column:
            outcome = table.chosen(options.winner_column, "winner_column")
        scores = _two(table, options.pair_scores, "pair_scores")
        named = _two(table, options.pair_columns, "pair_columns")
    free = [one for one in free if one is not outcome and one not in (scores or ())]
    candidates = [named] if named else _sides_among(free, is_asked)
    if not is_asked:
        candidates = [sides for sides in candidates if not _has_third_side(free, *sides)]
    for sides in candidates:
        if outcome or scores:
            return PairColumns(sides, outcome, scores)
        if _is_winner_first(*sides):
            return PairColumns(sides)
        if _is_winner_first(*sides[::-1]):
            return PairColumns((sides[1], sides[0]))
        others = [one for one in free if one not in sides]
        if column := _outcome_among(others, *sides):
            return PairColumns(sides, column)
        if both := _scores_among(others, *sides, is_asked):
            return PairColumns(sides, scores=both)
    if is_asked and candidates and len(free) == 2:
        return PairColumns(candidates[0])
    for first, second in candidates[:1]:
        has_winner = any(one.key == "winner" for one in free if one not in (first, second))
        if (has_winner or _is_match(first, second)) and first.repeated_share:
            raise _unclear(table, options, has_sides=True, sides=(first, second))
    return None


def _two(
    table: Table, names: str | tuple[str, ...] | None, option: str
) -> tuple[Column, Column] | None:
    if names is None:
        return None
    columns = table.all_chosen(names, option)
    if len(columns) != 2:
        raise table.error(
            f"{as_typed(option)} names {counted(len(columns), 'column')}. Give it two, as A,B."
        )
    return columns[0], columns[1]


def _sides_among(columns: list[Column], is_asked: bool) -> list[tuple[Column, Column]]:
    """Two columns that draw on the same names, and differ in each row. The likeliest come first."""
    is_bare = is_asked and len(columns) <= 3
    labelled = [one for one in columns if one.has_words or is_bare or "id" in words_of(one)]
    names = {one: {*one.coded.labels} - {""} for one in labelled}

    def could_be_sides(a: Column, b: Column) -> bool:
        is_headed = _is_winner_first(a, b) or _is_winner_first(b, a) or _is_match(a, b)
        is_announced = len(columns) == 3 and any(
            "winner" in one.key for one in columns if one not in (a, b)
        )
        if not (names[a] & names[b] or is_headed or is_announced or len(columns) == 2 * is_asked):
            return False
        return bool(np.mean(_cells(a) != _cells(b)) > 2 / 3) and a.has_words == b.has_words

    def likelihood(sides: tuple[Column, Column]) -> tuple[bool, bool, int]:
        a, b = sides
        is_winner = names_outcome(a) != names_outcome(b) and not _is_winner_first(a, b)
        return not is_winner, a.has_words, len(names[a] | names[b])

    found = [sides for sides in combinations(labelled, 2) if could_be_sides(*sides)]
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
    return len(ours) == 1 and theirs == [_WINNERS.get(ours[0])]


def _is_match(a: Column, b: Column) -> bool:
    return {*own_words(a, b), *own_words(b, a)} in _SIDES[:3]


def _outcome_among(columns: list[Column], first: Column, second: Column) -> Column | None:
    """A full-time result goes before one of the first half, which comes later in such tables."""
    for column in sorted(columns, key=lambda one: not names_outcome(one)):
        is_announced = names_outcome(column)
        if not (column.has_words or is_announced) or _scored_twin(column, columns):
            continue
        outcomes = outcomes_in(column, first, second, is_announced=is_announced)
        if np.mean(outcomes != UNKNOWN) < (_MOSTLY if is_announced else _NEARLY_ALL):
            continue
        # A third list of names may follow two others by chance, but in lists no name repeats.
        has_repeats = first.repeated_share or second.repeated_share
        is_by_name = _share_names(column, first, second)
        if is_announced and (has_repeats or not is_by_name or "winner" in column.key):
            return column
        if has_repeats and {WIN, LOSS} <= {*outcomes.tolist()}:
            return column
    return None


def _share_names(column: Column, *others: Column) -> bool:
    return any(({*column.coded.labels} - {""}) & {*other.coded.labels} for other in others)


def _scored_twin(column: Column, columns: list[Column]) -> Column | None:
    """Such as `winner_b` beside `winner_a`: neither says alone where there was a tie."""
    twins = (one for one in columns if one.is_numeric and one is not column)
    is_twin = (one for one in twins if names_outcome(one) and len(own_words(one, column)) == 1)
    return next(is_twin, None) if column.is_numeric else None


def _scores_among(
    columns: list[Column], first: Column, second: Column, is_asked: bool
) -> tuple[Column, Column] | None:
    """Two columns of numbers, whose headings differ as those of the sides do."""
    ours, theirs = own_words(first, second), own_words(second, first)
    if not (ours and theirs and (is_asked or first.repeated_share or _is_match(first, second))):
        return None

    def belong_to_the_sides(a: Column, b: Column) -> bool:
        changed = [(x, y) for x, y in zip(a.key, b.key, strict=False) if x != y]
        by_letter = len(a.key) == len(b.key) and changed == [(ours[0][0], theirs[0][0])]
        return by_letter or (own_words(a, b), own_words(b, a)) == (ours, theirs)

    numeric = [one for one in columns if one.is_numeric and _SCORE.fullmatch(one.key)]
    numeric = [one for one in numeric if not _PARTIAL.fullmatch(one.key)]
    found = [(a, b) for a, b in permutations(numeric, 2) if belong_to_the_sides(a, b)]
    return found[0] if len(found) == 1 else None


def _unclear(
    table: Table, options: InputOptions, *, has_sides: bool, sides: tuple[Column, ...] = ()
) -> InputError:
    if not isinstance(options, PairOptions):
        return table.error(
            f"each row compares two items, so these are no ranked lists. {as_called('signal')} "
            "gives their ratings."
        )
    what = " with ".join(quoted(one.name) for one in sides) or "two items"
    lacking = "which won" if has_sides else "which columns say so"
    naming = "" if has_sides else f"the two items with {as_typed('pair_columns')}, and "
    return table.error(
        f"each row is to compare {what}, but it is unclear {lacking}. Name {naming}the outcome with "
        f"{as_typed('winner_column')} or two scores with {as_typed('pair_scores')}. The columns are "
        f"{examples((column.name for column in table.columns), 15)}."
    )
