"""PrefLib's ordinal formats: soc, soi, toc and toi."""

import re
from dataclasses import dataclass, field

import numpy as np

from ranktool.errors import InputError
from ranktool.options.reading import InputOptions
from ranktool.read.listing import Listing
from ranktool.read.numbers import Numbers
from ranktool.read.source import Source, check_cells, check_lists
from ranktool.read.vocabulary import Vocabulary
from ranktool.wording import quoted

_TYPES = ("soc", "soi", "toc", "toi")
_MARK = re.compile(rb"(?m)^# *(ALTERNATIVE NAME \d+|NUMBER ALTERNATIVES) *:")
_FACT = re.compile(r"#\s*([A-Z][A-Z ]*?)(?: (\d{1,18}))?\s*:(.*)", re.ASCII)
_GROUP = r"(?:\d{1,18}|\{\d{1,18}(?:,\d{1,18})*\})"
_ORDER = re.compile(rf"(\d{{1,18}}):({_GROUP}(?:,{_GROUP})*)", re.ASCII)


@dataclass
class _Election:
    label: str
    facts: dict[str, str] = field(default_factory=dict)
    names: dict[int, str] = field(default_factory=dict)
    orders: list[tuple[int, list[list[int]]]] = field(default_factory=list)  # voters, groups

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.label}, line {line:,}: {cause} Correct it, or fetch it again.")


def is_preflib(source: Source, text: bytes) -> bool:
    return source.suffix[1:] in _TYPES or _MARK.search(text, 0, 1 << 16) is not None


def preflib_listings(
    label: str, text: bytes, options: InputOptions, vocabulary: Vocabulary
) -> list[Listing]:
    """One list for each voter."""
    election = _parse(label, text)
    voters = sum(count for count, _ in election.orders)
    check_lists(label, voters, options)
    check_cells(label, voters * len(election.names), options)
    _check_counts(election, voters)
    codes = vocabulary.encode(list(election.names.values()))
    if len(set(codes.tolist())) < len(codes):
        raise InputError(f"{label}: two alternatives have the same name. Rename one of them.")
    code_of = dict(zip(election.names, codes, strict=True))
    vocabulary.is_whole = True
    listings: list[Listing] = []
    for count, groups in election.orders:
        ranked = np.array([code_of[number] for group in groups for number in group], np.int32)
        widths = np.array([len(group) for group in groups])
        ranks = Numbers(np.repeat(widths.cumsum() - widths + 1.0, widths))
        listings += [
            Listing(
                name=f"voter{voter + 1}",
                source=label,
                column="",
                kind="order",
                best="low",
                codes=ranked,
                numbers=ranks,
                lists_the_top=True,
            )
            for voter in range(len(listings), len(listings) + count)
        ]
    return listings


def _parse(label: str, text: bytes) -> _Election:
    election = _Election(label)
    for line, raw in enumerate(text.splitlines(), 1):
        content = raw.decode().strip()
        if fact := _FACT.fullmatch(content):
            if fact[1] == "ALTERNATIVE NAME" and fact[2]:
                if int(fact[2]) in election.names:
                    raise election.error(line, f"alternative {fact[2]} is named twice.")
                election.names[int(fact[2])] = fact[3].strip() or fact[2]
            else:
                election.facts[fact[1]] = fact[3].strip()
        elif content and not content.startswith("#"):
            election.orders.append(_order(election, line, content))
    if (kind := election.facts.get("DATA TYPE", "toi").lower()) not in _TYPES:
        raise InputError(
            f"{label}: PrefLib type {quoted(kind)} holds no orders. Use soc, soi, toc or toi."
        )
    return election


def _order(election: _Election, line: int, content: str) -> tuple[int, list[list[int]]]:
    kind = election.facts.get("DATA TYPE", "toi").lower()
    order = _ORDER.fullmatch(re.sub(r" ?([:,{}]) ?", r"\1", " ".join(content.split())))
    if order is None:
        cause = f"{quoted(content)} is not a PrefLib order, such as '13: 1,{{4,3}},2'."
        raise election.error(line, cause)
    groups = [[*map(int, each.strip("{}").split(","))] for each in re.findall(_GROUP, order[2])]
    numbers = [number for group in groups for number in group]
    if unknown := set(numbers) - election.names.keys():
        raise election.error(line, f"alternative {min(unknown)} has no '# ALTERNATIVE NAME' line.")
    if len(set(numbers)) < len(numbers):
        raise election.error(line, "the order names an alternative twice.")
    if kind in ("soc", "soi") and len(groups) < len(numbers):
        raise election.error(line, f"the order has a tie, which type {kind} forbids.")
    if kind in ("soc", "toc") and len(numbers) < len(election.names):
        raise election.error(line, f"the order lacks an alternative, which type {kind} forbids.")
    return int(order[1]), groups


def _check_counts(election: _Election, voters: int) -> None:
    for fact, found in ("NUMBER VOTERS", voters), ("NUMBER ALTERNATIVES", len(election.names)):
        if (stated := election.facts.get(fact, str(found))) != str(found):
            raise InputError(
                f"{election.label}: {fact} says {quoted(stated)}, but the file holds {found:,}. "
                "It may be cut short: fetch it again, or correct that line."
            )
    if not voters:
        raise InputError(f"{election.label}: there are no orders. Check the step that wrote it.")
