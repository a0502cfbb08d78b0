"""The page's table of items: the consensus, and each item's place in every list."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np

from ranktool.commands.report.judgement import Judgement
from ranktool.commands.report.markup import script_data
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Sources
from ranktool.messages.wording import counted
from ranktool.rankings import NOT_ASSESSED, Floats, Indices, Mask, Names, Rankings
from ranktool.result import Table
from ranktool.write.text import printable

# With the pictures, this keeps the page under the 8 MB that any mail server takes.
MOST_BYTES = 3_500_000
_MOST_LISTS = 20_000  # so that many lists still leave room for some items
_LONGEST_NAME = 200
_MOST_DEPTHS = 30_000  # that the depth control reaches; their figures take up to 0.7 MB
_SHORTLIST = "On the shortlist"


class AtDepths(TypedDict):
    """For the page's script: a value for each depth from 1, as the saved tables have it."""

    items: list[float]
    spread: list[float | None]
    shared: list[float | None]  # per cent of the top, by two lists
    chance: list[float | None]


@dataclass(frozen=True, kw_only=True)
class ItemTable:
    headings: list[str]  # of the columns before the lists'
    lists: Sequence[str] = ()
    rows: list[str]  # each a line of cells, with tabs between them
    entry_column: int | None = None
    shortlist_column: int | None = None
    at_depths: AtDepths | None = None  # every item that enters by the last of them has a row
    depth: int = 0  # of the headline
    dropped: int = 0  # items that have no depth, because some list lacks them
    legend: str
    cut: str | None  # what had no room


def item_table(sources: Sources, parts: Parts, judged: Judgement) -> ItemTable:
    """The rows are in the order of the consensus."""
    rankings = sources.rankings
    consensus = parts.results.get("bootstrap") or parts.results.get("signal")
    names = consensus.columns["item"] if consensus else np.sort(rankings.items)
    columns = _consensus_columns(consensus.columns) if consensus else {}
    if shortlist := {*judged.shortlist["item"]}:
        columns[_SHORTLIST] = ["yes" if name in shortlist else "" for name in names]
    entries = _entry_depths(names, parts)
    if has_entries := bool(np.isfinite(entries).any()):
        columns["Enters at depth"] = _whole(entries)
    lists = [_name(name) for name in rankings.lists[:_MOST_LISTS]]
    room = MOST_BYTES - sum(len(name.encode()) + 3 for name in lists)
    order = _by_interest(entries, np.array([name in shortlist for name in names]))
    lines = _lines_that_fit(rankings, names, list(columns.values()), order, room)
    kept = sorted(lines)
    first_cut = np.nanmin(np.delete(entries, kept), initial=np.inf)
    return ItemTable(
        headings=["Item", *columns],
        lists=lists,
        rows=[lines[row] for row in kept],
        entry_column=len(columns) if has_entries else None,
        shortlist_column=list(columns).index(_SHORTLIST) + 1 if shortlist else None,
        at_depths=_at_depths(parts, first_cut - 1) if has_entries and first_cut > 1 else None,
        depth=judged.last_depth,
        dropped=sources.dropped,
        legend=_legend(sources, bool(consensus), has_entries),
        cut=_cut(len(kept), len(names), len(rankings.lists)),
    )


def leaderboard_table(table: Table) -> ItemTable:
    """The table for pairs, from that of `bootstrap`."""
    columns = {
        "Rank": _whole(table["rank"]),
        "95% interval of the rank": _spans(
            _whole(table["rank_lower"]), _whole(table["rank_upper"])
        ),
        "Rating": _whole(table["rating"].round()),
        "95% interval of the rating": _spans(
            *(_whole(table[f"rating_{end}"].round()) for end in ("lower", "upper"))
        ),
        **{name.capitalize(): _whole(table[name]) for name in ("games", "wins", "ties", "losses")},
    }
    lines = [
        "\t".join(cells) for cells in zip(map(_name, table["item"]), *columns.values(), strict=True)
    ]
    kept = int(
        np.searchsorted(np.cumsum([len(script_data(line).encode()) for line in lines]), MOST_BYTES)
    )
    legend = "A rating is on the Elo scale: the mean is 1,000, and a lead of 100 takes 64% of the points."
    return ItemTable(
        headings=["Item", *columns], rows=lines[:kept], legend=legend, cut=_cut(kept, len(lines), 0)
    )


def _consensus_columns(table: Table) -> dict[str, list[str]]:
    columns = {"Rank": _whole(table["rank"])}
    if "rank_lower" in table:
        ends = _whole(table["rank_lower"]), _whole(table["rank_upper"])
        columns["95% interval of the rank"] = _spans(*ends)
    return columns | {"Signal": _rounded(table["signal"])}


def _entry_depths(names: Names, parts: Parts) -> Floats:
    """NaN for an item that never enters, or that the agreement left out."""
    table = parts.tables.get("sra_items", {"item": (), "entry_depth": ()})
    depths = dict(zip(table["item"], table["entry_depth"], strict=True))
    return np.array([depths.get(name, np.nan) for name in names], float)


def _at_depths(parts: Parts, deepest: float) -> AtDepths:
    curve, tables = parts.tables["sra"], parts.tables
    count = int(min(len(curve["depth"]), deepest, _MOST_DEPTHS))
    shares = np.full((2, len(curve["depth"])), np.nan)
    if "overlap" in tables:
        shares[:] = tables["overlap"]["pair_overlap"], tables["overlap"]["pair_expected"]
    elif null := tables.get("null"):  # which skips some deep depths
        most = math.comb(parts.summary_of("null")["lists"], 2) * null["depth"]
        shares[:, null["depth"] - 1] = null["shared_pairs"] / most, null["shared_expected"] / most

    def listed(values: Floats) -> list[Any]:
        return [None if math.isnan(one) else round(one, 1) for one in values[:count].tolist()]

    return AtDepths(
        items=listed(curve["items"]),
        spread=listed(curve["sra"]),
        shared=listed(100 * shares[0]),
        chance=listed(100 * shares[1]),
    )


def _by_interest(entries: Floats, is_shortlisted: Mask) -> Indices:
    """The rows: the shortlist, and then those that lead the consensus or that enter early."""
    by_entry = np.argsort(np.argsort(entries, kind="stable"), kind="stable")
    return np.lexsort((np.minimum(np.arange(len(entries)), by_entry), ~is_shortlisted))


def _lines_that_fit(
    rankings: Rankings, names: Names, columns: list[list[str]], order: Indices, room: int
) -> dict[int, str]:
    row_of = {name: row for row, name in enumerate(rankings.items)}
    lines = {}
    for row in order.tolist():
        places = _places(rankings, row_of[names[row]])
        line = "\t".join([_name(names[row]), *(column[row] for column in columns), *places])
        room -= len(script_data(line).encode()) + 1
        if room < 0:
            break
        lines[row] = line
    return lines


def _places(rankings: Rankings, row: int) -> list[str]:
    cells = (rankings.first[row], rankings.last[row], rankings.listed)
    return list(map(_place, *(values[:_MOST_LISTS].tolist() for values in cells)))


def _place(first: int, last: int, listed: int) -> str:
    if first == NOT_ASSESSED:
        return ""
    if first == last:
        return str(first)
    return f"{first}+" if first > listed else f"{first}–{last}"


def _name(name: str) -> str:
    return printable(name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "…")


def _whole(values: Floats) -> list[str]:
    return ["" if np.isnan(value) else f"{value:.10g}" for value in values.tolist()]


def _rounded(values: Floats) -> list[str]:
    return [f"{value:.3g}" for value in values.tolist()]


def _spans(lower: Iterable[str], upper: Iterable[str]) -> list[str]:
    return [f"{low} to {high}" for low, high in zip(lower, upper, strict=True)]


def _legend(sources: Sources, has_consensus: bool, has_entries: bool) -> str:
    rankings = sources.rankings
    sentences = {
        "The signal is the item's hidden score in the consensus; higher is better.": has_consensus,
        "An item enters at the first depth by which some list surely holds it.": has_entries,
        "An item that some list lacks has no such depth.": has_entries and sources.dropped,
        "The last columns give its place in each list.": True,
        "A span such as 5–7 is a tie.": rankings.tied.any(),
        "A place such as 21+ is somewhere below the end of that list.": rankings.below_cut.any(),
        "An empty place was not assessed.": not rankings.assessed.all(),
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _cut(kept: int, items: int, lists: int) -> str | None:
    sentences = []
    if kept < items:
        sentences.append(
            f"To keep the page small, the table is cut to {kept:,} of the {counted(items, 'item')}: "
            "those that lead the consensus or enter first. The tables beside the page have them all."
        )
    if lists > _MOST_LISTS:
        sentences.append(f"It is cut to the first {_MOST_LISTS:,} of the {lists:,} lists.")
    return " ".join(sentences) or None
