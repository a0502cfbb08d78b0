"""Says how the input was read, for the user and for the manifest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.read.extract.direction import error_columns
from ranktool.read.extract.listing import Listing
from ranktool.read.file import Form
from ranktool.read.formats.delimited import NAMES
from ranktool.read.formats.registry import FORMATS
from ranktool.read.recognise.list_rows import item_name
from ranktool.read.recognise.reading import Reading

_TOPS = {"low": "lowest first", "high": "highest first", "abs": "largest absolute value first"}


@dataclass(frozen=True, kw_only=True)
class Account:
    """How one table or file was read."""

    form: Form
    layout: str
    tool: str | None = None
    item_column: str | None = None
    list_column: str | None = None
    score_column: str | None = None
    columns: tuple[str, ...] | None = None
    unused: tuple[str, ...] = ()
    values: str = "order"
    best: str = "low"  # of the first list
    other_ends: tuple[str, ...] = ()  # the lists with another end on top

    def for_manifest(self) -> dict[str, Any]:
        facts = {name: value for name, value in vars(self).items() if name != "form"}
        return self.form.for_manifest() | facts

    def in_words(self) -> str:
        """Such as "wide layout (tab-separated, with a header); items in 'gene'; ranks"."""
        if self.layout == "pairs":
            return self._of_pairs()
        form, is_table = self.form, self.layout in ("wide", "long", "lists", "packed")
        title = FORMATS[form.format].title if form.format in FORMATS else ""
        is_plain = form.format in ("delimited", "trec", "xlsx") or self.layout == title
        may_lack_header = (is_table or self.layout == "one list") and not form.is_typed
        details = [
            self.tool,
            not is_plain and title.removeprefix("an "),
            form.sheet and f"sheet {quoted(form.sheet)}",
            form.sep and f"{NAMES.get(form.sep, quoted(form.sep))}-separated",
            form.encoding != "utf-8" and form.encoding,
            form.transposed and "a list in each row",
            may_lack_header and ("with a header" if form.header else "no header"),
        ]
        layout = f"{self.layout} layout" if is_table else self.layout
        layout += f" ({', '.join(one for one in details if one)})" if any(details) else ""
        is_headed = form.header or self.tool is not None
        columns = (self.score_column,) if self.score_column else self.columns
        where = f" in {examples(columns, 6)}" if columns and is_headed else ""
        values = {
            "order": f"names{where} in order, best first" if where else "in order, best first",
            "signed evidence": f"signed evidence from the scores{where}",
            "sets": "sets, in no order",
            "ranks": f"ranks{where}, 1 first",
            "scores": f"scores{where}, {_TOPS[self.best]}"
            + f" except in {examples(self.other_ends)}" * bool(self.other_ends),
        }
        parts = [
            layout,
            self.list_column and is_headed and f"lists in {quoted(self.list_column)}",
            self.item_column and is_headed and f"items in {quoted(self.item_column)}",
            values[self.values],
            bool(self.unused) and f"not used: {examples(self.unused)}",
        ]
        return "; ".join(part for part in parts if part)

    def _of_pairs(self) -> str:
        first, second, *others = map(quoted, self.columns or ())
        end = "lower" if self.best == "low" else "higher"
        how = {
            "order": f"in which {first} beat {second}",
            "outcome": f"between {first} and {second}, with the outcome in {''.join(others[:1])}",
            "wins": f"between {first} and {second}, with their wins in {' and '.join(others)}",
            "scores": f"between {first} and {second}, won by the {end} of {' and '.join(others)}",
        }
        unused = f"; not used: {examples(self.unused)}" * bool(self.unused)
        return f"a {'pair' if self.values == 'wins' else 'game'} in each row, {how[self.values]}{unused}"


def account_of_reading(reading: Reading, listings: Sequence[Listing]) -> Account:
    setting, layout, table = reading.setting, reading.layout, reading.table
    roles = [*reading.values, reading.item, reading.group, reading.position, reading.count]
    roles += [setting.weight, *setting.attributes.values()]
    if setting.effect and any(listing.evidence is not None for listing in listings):
        roles.append(setting.effect)
        roles += error_columns(table, setting.error) if setting.options.keeps_effects else []
    used = {column.position for column in roles if column}
    joined = ",".join(column.name for column in (reading.item, reading.group) if column).split(",")
    unused = [
        one.name for one in table.columns if one.position not in used and one.name not in joined
    ]
    names = [
        item_name(column) if layout.is_transposed and column.is_numeric else column.name
        for column in reading.values
    ]
    return Account(
        form=replace(table.form, transposed=layout.is_transposed or table.form.transposed),
        layout=layout.name,
        tool=setting.tool.name if setting.tool else None,
        item_column=reading.item.name if reading.item else None,
        list_column=reading.group.name if reading.group else None,
        score_column=names[0] if layout.has_one_score and names else None,
        columns=None if layout.has_one_score else tuple(names),
        unused=tuple(unused),
        values=_kind_of_values(listings, setting.options),
        best=listings[0].best,
        other_ends=tuple(listing.name for listing in listings if listing.best != listings[0].best),
    )


def _kind_of_values(listings: Sequence[Listing], options: InputOptions) -> str:
    if options.layout == "sets" or options.is_signed:
        return "sets" if options.layout == "sets" else "signed evidence"
    kinds = {listing.kind for listing in listings}
    return next(kind for kind in ("scores", "ranks", "order") if kind in kinds)


def reading_notes(accounts: Sequence[tuple[str, Account]]) -> list[str]:
    """One line for all the files that were read alike."""
    labels: dict[str, list[str]] = {}
    for label, account in accounts:
        labels.setdefault(account.in_words(), []).append(label)
    return [
        f"Read {names[0] if len(names) == 1 else examples(names) + ', each'}: {words}."
        for words, names in labels.items()
    ]


def shape_note(rankings: Rankings, options: InputOptions) -> str:
    """How many lists and items there are, and what was done to them."""
    shortest, longest = int(rankings.listed.min()), int(rankings.listed.max())
    lengths = f"{shortest:,} to {longest:,}" if shortest < longest else f"{longest:,}"
    parts = [
        f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}",
        shortest < rankings.total and f"each ranking {lengths}",
        options.is_signed and f"by signed evidence with {options.direction} on top",
        options.reverse and "from the bottom up",
        rankings.last is not rankings.first and bool(rankings.tied.any()) and "with ties",
    ]
    return ", ".join(part for part in parts if isinstance(part, str) and part) + "."
