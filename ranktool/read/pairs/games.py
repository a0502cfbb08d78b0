"""From the rows of one or more tables to `Pairs`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.options.reading import InputOptions
from ranktool.pairs import Labels, Pairs, tallies_of
from ranktool.rankings import Floats, Indices, Mask, Positions
from ranktool.read.cells.headings import VAGUE_COUNT_KEYS, WEIGHT_KEYS, names_count
from ranktool.read.cells.table import Column
from ranktool.read.description import Account
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.line_up import spellings
from ranktool.read.opening import without_addresses
from ranktool.read.pairs.columns import PairColumns
from ranktool.read.pairs.outcomes import (
    covariate_columns,
    covariate_values,
    holds_flags,
    is_unplayed,
    points_in,
    scores_in,
)
from ranktool.read.recognise.list_rows import checked_counts
from ranktool.read.recognise.reading import Setting
from ranktool.read.recognise.recipes import may_count
from ranktool.read.remarks import Remarks

# The options of the lists that mean nothing for pairs.
IGNORED = frozenset({
    *("missing", "total", "reverse", "duplicates", "tool", "item_column", "score_column"),
    *("list_column", "columns", "query", "direction", "effect_column", "se_column"),
    *("top", "cutoff", "ties"),
    *("transpose", "attributes", "categories", "weights"),
})  # fmt: skip

_VOTER = re.compile(
    r"(voter|judge|worker|annotator|rater|user|assessor|taster|participant|respondent|reviewer"
    r"|evaluator|labell?er|subject|email)(id|name|address)?"
)
_TIES = re.compile(r"(n|num|is|winner)?(tie|draw)[sdn]?")
_TOTALS = ("games", "matches", "played", "total")
_PROMPT = re.compile(r"(prompt|question|instruction|query)(id)?|qid")
# A voter with both, or with most of the games, is named.
_LARGE_SHARE, _TIMES_AN_EQUAL_SHARE = 0.2, 3
_GROUNDS = {"true": True, "t": True, "yes": True, "y": True, "1": True, "neutral": True}
_GROUNDS |= {"false": False, "f": False, "no": False, "n": False, "0": False, "": False}


def games_of(
    setting: Setting, columns: PairColumns, vocabulary: Vocabulary
) -> tuple[Pairs, Account]:
    """A row for each of the table's, among the items met so far."""
    setting, columns = _played(setting, columns)
    table = setting.table
    first, second = (_side(column, vocabulary) for column in columns.sides)
    for row in np.flatnonzero(first == second)[:1]:
        cause = f"{quoted(vocabulary.names[first[row]])} is compared with itself. Delete the row."
        raise table.error(cause, row)
    kept = table.without(setting.options.ignore_columns)
    entries = getattr(setting.options, "covariate", ())
    covariates = {entry: covariate_columns(table, entry) for entry in entries}
    taken = [*columns.sides, *columns.results, *chain(*covariates.values())]
    spare = [one for one in setting.free_columns if one in kept and one not in taken]
    are_wins, headed = columns.kind == "wins", (one for one in spare if _TIES.fullmatch(one.key))
    ties = next((one for one in headed if (one.is_numeric if are_wins else holds_flags(one))), None)
    tallies = _tallies(setting, columns, ties)
    if are_wins:
        _check_beside_wins(setting, [one for one in spare if _is_count(one)], tallies)
        spare = [one for one in spare if not one.is_numeric]
    count = setting.count or next((one for one in spare if _is_count(one)), None)
    neutral = _neutral_column(setting, spare)
    weights = _weights(count, setting.weight)
    attributes = dict(setting.attributes)
    if shared := _shared_by_games(setting, spare):
        attributes["category_column"] = shared
        table.file.remarks.note(
            f"Games with the same {quoted(shared.name)} count as dependent. If they are not, pass "
            f"{as_typed(independent=True)}."
        )
    _remark_on(setting, [one for one in spare if one is not count], weights)
    used = [*taken, ties, count, neutral, setting.weight, *attributes.values()]
    is_neutral = _grounds(neutral) if neutral else np.zeros(len(table), bool)
    tallies = tallies if weights is None else tallies * weights
    games = Pairs(
        items=np.array(vocabulary.names, object),
        first=first,
        second=second,
        counts=tallies[:3].T,
        undecided=tallies[3],
        is_neutral=is_neutral | (columns.kind == "order"),
        has_sides=columns.kind != "order",
        labels={option: column.coded for option, column in attributes.items()},
        covariates={entry: covariate_values(own) for entry, own in covariates.items()},
        first_heading=columns.sides[0].name,
    )
    return games, Account(
        form=table.form,
        layout="pairs",
        columns=tuple(column.name for column in (*columns.sides, *columns.results)),
        unused=tuple(column.name for column in table.columns if column not in used),
        values=columns.kind,
        best=setting.best() or "high",
    )


def pooled(tables: Sequence[Pairs], options: InputOptions, remarks: Remarks) -> Pairs:
    """The games of all the tables, tallied. The last table has met all the items."""
    names, covariates = list(tables[-1].items), tables[0].covariates
    first, second = np.hstack([(one.first, one.second) for one in tables])

    def mentions() -> tuple[Indices, Positions]:
        return np.tile(np.arange(len(first)), 2), np.concatenate([first, second])

    if not options.exact_names and (found := spellings.matched(names, mentions, remarks)):
        names, codes = found
        first, second = codes[first], codes[second]
    labelled = dict.fromkeys(option for one in tables for option in one.labels)
    pairs = Pairs(
        items=np.array(names, object),
        first=first,
        second=second,
        counts=np.concatenate([one.counts for one in tables]),
        undecided=np.concatenate([one.undecided for one in tables]),
        is_neutral=np.concatenate([one.is_neutral for one in tables]),
        has_sides=any(one.has_sides for one in tables),
        labels={option: _merged(tables, option) for option in labelled},
        covariates={key: np.hstack([one.covariates[key] for one in tables]) for key in covariates},
        first_heading=tables[0].first_heading,
    ).tallied()
    if not pairs.games.any():
        raise InputError("Every count is 0, so there is no game. Check the step that wrote it.")
    return pairs if pairs.games.all() else pairs.take(np.flatnonzero(pairs.games))


def _shared_by_games(setting: Setting, spare: list[Column]) -> Column | None:
    """The column of voters, or else of prompts, unless the options have settled the matter."""
    if setting.options.independent or "category_column" in setting.attributes:
        return None
    headed = (one for kind in (_VOTER, _PROMPT) for one in spare if kind.fullmatch(one.key))
    return next((one for one in headed if one.repeated_share and len(one.coded.labels) > 1), None)


def _merged(tables: Sequence[Pairs], option: str) -> Labels:
    """A table without the column counts as one with empty cells."""
    known: dict[str, int] = {}
    codes = []
    for table in tables:
        own, names = table.labels.get(option, (np.zeros_like(table.first), [""]))
        places = [known.setdefault(name, len(known)) for name in names]
        codes.append(np.array(places, np.int32)[own])
    return Labels(np.concatenate(codes), list(known))


def _side(column: Column, vocabulary: Vocabulary) -> Positions:
    codes, labels = column.coded
    if labels == [""]:
        raise column.error("every cell is empty. Fill in that side's names.")
    cause = "this side has no name. Name it, or delete the row."
    column.refuse_any(column.packed.lengths == 0, cause)
    return vocabulary.encode(labels)[codes]


def _played(setting: Setting, columns: PairColumns) -> tuple[Setting, PairColumns]:
    """Without the rows that have no result at all."""
    table, unplayed = setting.table, np.all([*map(is_unplayed, columns.results)], axis=0)
    if not columns.results or not unplayed.any():
        return setting, columns
    if unplayed.all():
        raise columns.results[0].error("no game has a result. Check the step that wrote it.")
    table.file.warn(
        f"left out {counted(unplayed.sum(), 'game')} with no result, from "
        f"{table.file.locate(int(unplayed.argmax()), 0)}."
    )
    played = table.take(np.flatnonzero(~unplayed))
    return replace(setting, table=played), columns.moved(table, played)


def _tallies(setting: Setting, columns: PairColumns, ties: Column | None) -> Floats:
    points = np.ones(len(setting.table))
    drawn = np.nan_to_num(scores_in(ties)) if ties else np.zeros(len(points))
    if columns.kind == "wins":
        ours, theirs = map(_wins, columns.results)
        drawn = _wins(ties) if ties else drawn
        return np.array([ours, drawn, theirs, drawn / 4])
    if columns.kind == "scores":
        ours, theirs = map(_scores, columns.results[:: -1 if setting.best() == "low" else 1])
        points = np.select([ours > theirs, ours < theirs], [1, 0], 0.5)
    elif columns.kind == "outcome":
        (first, second), outcome = columns.sides, columns.results[0]
        points = points_in(outcome, first, second, is_announced=True)
        if unknown := np.flatnonzero(np.isnan(points)).tolist():
            row, cells = unknown[0], dict.fromkeys(outcome.packed[j] for j in unknown)
            others = f" {len(unknown):,} rows have such an outcome: {examples(cells, 10)}."
            cause = (
                f"the outcome {quoted(outcome.packed[row])} is unknown. Write "
                f"{quoted(first.packed[row])}, {quoted(second.packed[row])} or 'tie', or empty the "
                f"cell to leave the game out.{others * (len(unknown) > 1)}"
            )
            raise outcome.error(cause, row)
    return tallies_of(np.where(drawn, 0.5, points))


def _scores(column: Column) -> Floats:
    cause = "there is no score, though the other side has one. Fill it in, or delete the row."
    column.refuse_any(np.isnan(scores := scores_in(column)), cause)
    return scores


def _wins(column: Column) -> Floats:
    wins, cause = _scores(column), "a number of games must be 0 or more. Correct it."
    column.refuse_any((wins < 0) | np.isinf(wins), cause)
    return wins


def _is_count(column: Column) -> bool:
    is_headed = names_count(column.name) or column.key in ("games", "times", "wins")
    return column.is_numeric and is_headed and column.key not in VAGUE_COUNT_KEYS - {"n"}


def _check_beside_wins(setting: Setting, counts: list[Column], tallies: Floats) -> None:
    """Beside wins, a column may hold their total, which must not multiply them."""
    wins, ties, losses, _ = tallies

    def is_total(column: Column) -> bool:
        if column.key in _TOTALS:  # which may include ties that have no column
            return bool((column.values >= wins + losses).all())
        return any(np.allclose(column.values, wins + losses + drawn) for drawn in (0, ties))

    for option, column in ("count_column", setting.count), ("weight_column", setting.weight):
        if column and is_total(column) and (column.values != 1).any():
            raise column.error(
                "this seems to be the total of the games in each row, and the wins count those "
                f"already. Leave out {as_typed(option)}."
            )
    for column in counts if setting.count is None else ():
        if not is_total(column) and (column.values != 1).any():
            raise may_count(column, "count_column")


def _weights(count: Column | None, weight: Column | None) -> Floats | None:
    counts = checked_counts(count) if count else None
    if weight is None:
        return counts
    weight.check_weights(np.arange(len(weight.cells)))
    return weight.values if counts is None else weight.values * counts


def _neutral_column(setting: Setting, spare: list[Column]) -> Column | None:
    if name := getattr(setting.options, "neutral_column", None):
        return setting.table.chosen(name, "neutral_column")
    headed = (one for one in spare if one.key in ("neutral", "neutralsite", "neutralvenue"))
    fitting = (one for one in headed if {*map(str.casefold, one.sample)} <= _GROUNDS.keys())
    return next(fitting, None)


def _grounds(column: Column) -> Mask:
    cause = "this does not say whether the ground is neutral. Write true or false."
    column.refuse_any(column.mapped(lambda cell: cell.casefold() not in _GROUNDS), cause)
    is_neutral = column.mapped(lambda cell: _GROUNDS[cell.casefold()])
    rows = counted(is_neutral.sum(), "row")
    column.file.note(f"by {quoted(column.name)}, neither side has an advantage in {rows}.")
    return is_neutral


def _remark_on(setting: Setting, spare: list[Column], weights: Floats | None) -> None:
    """Columns that say that the rows are not alike."""
    category = setting.attributes.get("category_column")
    for column in spare if weights is None and not setting.options.layout else ():
        is_headed = column.key in WEIGHT_KEYS | VAGUE_COUNT_KEYS
        if is_headed and column.is_numeric and not column.counts_rows:
            raise may_count(column, "weight_column")
    for column in [*filter(None, [category]), *(one for one in spare if _VOTER.fullmatch(one.key))]:
        codes, labels = column.coded
        games = np.bincount(codes, weights)
        share, is_named = games.max() / max(games.sum(), 1e-300), labels[games.argmax()] != ""
        is_large = share > max(_LARGE_SHARE, min(_TIMES_AN_EQUAL_SHARE / len(labels), 0.6))
        if is_large and is_named and len(labels) > 1:
            voter = without_addresses(labels[games.argmax()])
            column.file.remarks.warn(
                f"One {quoted(column.name)} ({quoted(voter)}) supplies {percent(share)} "
                f"of the games, though there are {len(labels):,}, and so has that much of the say."
            )
