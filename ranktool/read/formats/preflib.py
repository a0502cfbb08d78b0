"""PrefLib's ordinal formats (soc, soi, toc and toi), as written since 2022 and before."""

import re
from dataclasses import dataclass, field

from ranktool.errors import InputError
from ranktool.messages.wording import quoted
from ranktool.read.formats.ballots import is_blt
from ranktool.read.formats.document import Document, Orders, election

_TYPES = ("soc", "soi", "toc", "toi")
_MARK = re.compile(rb"(?m)^# *(ALTERNATIVE NAME \d+|NUMBER ALTERNATIVES) *:")
# The older format opens with the number of alternatives, and then names them.
_OLDER_START = re.compile(rb"\s*\d{1,9} *[\r\n]+ *[01] *,[^\r\n]*[\r\n]+ *[12] *,")
_FACT = re.compile(r"#\s*([A-Z][A-Z ]*?)(?: (\d{1,18}))?\s*:(.*)", re.ASCII)
_GROUP = r"(?:\d{1,18}|\{\d{1,18}(?:,\d{1,18})*\})"
_ORDER = re.compile(rf"(\d{{1,18}}):({_GROUP}(?:,{_GROUP})*|)", re.ASCII)
_OLDER_TOTALS = re.compile(r"(\d+) *, *(\d+) *, *\d+", re.ASCII)


@dataclass
class _Election:
    document: Document
    facts: dict[str, str] = field(default_factory=dict)
    names: dict[int, str] = field(default_factory=dict)
    orders: list[tuple[int, list[list[int]]]] = field(default_factory=list)  # voters, groups

    def error(self, line: int, cause: str) -> InputError:
        return self.document.error(f"{cause} Correct it, or fetch it again.", line)


def is_preflib(document: Document) -> bool:
    if document.source.suffix[1:] in _TYPES or _MARK.search(document.head):
        return not is_blt(document)  # which may name its candidates in the same comments
    if not _OLDER_START.match(document.head):
        return False
    lines = [line.decode(errors="replace").strip() for line in document.head.strip().splitlines()]
    return any(map(_OLDER_TOTALS.fullmatch, lines[int(lines[0]) + 1 :][:1]))


def read_preflib(document: Document) -> list[Orders]:
    """One list for each voter."""
    parsed = _parse(document)
    ballots = [
        (count, [[parsed.names[number] for number in group] for group in groups])
        for count, groups in parsed.orders
    ]
    orders = election(document, "preflib", list(parsed.names.values()), ballots)
    _check_counts(parsed, sum(count for count, _ in ballots))
    return [orders]


def _parse(document: Document) -> _Election:
    parsed = _Election(document)
    lines = [
        (number, raw.decode().replace("\xa0", " ").strip())
        for number, raw in enumerate(document.text.splitlines(), 1)
    ]
    lines = [(number, content) for number, content in lines if content]
    if _OLDER_START.match(document.head):
        lines = _in_newer_form(parsed, lines)
    for line, content in lines:
        if fact := _FACT.fullmatch(content):
            if fact[1] == "ALTERNATIVE NAME" and fact[2]:
                if int(fact[2]) in parsed.names:
                    raise parsed.error(line, f"alternative {fact[2]} is named twice.")
                parsed.names[int(fact[2])] = fact[3].strip() or fact[2]
            else:
                parsed.facts[fact[1]] = fact[3].strip()
        elif not content.startswith("#"):
            parsed.orders.append(_order(parsed, line, content))
    if (kind := parsed.facts.get("DATA TYPE", "toi").lower()) not in _TYPES:
        raise document.error(
            f"PrefLib type {quoted(kind)} holds no orders. Use soc, soi, toc or toi."
        )
    return parsed


def _in_newer_form(parsed: _Election, lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The older format has `1,name` lines, then `voters,votes,orders`, then `count,order` lines."""
    end = int(lines[0][1]) + 1
    totals = _OLDER_TOTALS.fullmatch(lines[end][1]) if end < len(lines) else None
    if totals is None:
        cause = "the alternatives are not followed by the numbers of voters, votes and orders."
        raise parsed.error(lines[min(end, len(lines) - 1)][0], cause)
    parsed.facts |= {"NUMBER VOTERS": totals[2], "NUMBER ALTERNATIVES": str(end - 1)}
    names = [
        (line, f"# ALTERNATIVE NAME {text.replace(',', ':', 1)}") for line, text in lines[1:end]
    ]
    return names + [(line, text.replace(",", ":", 1)) for line, text in lines[end + 1 :]]


def _order(parsed: _Election, line: int, content: str) -> tuple[int, list[list[int]]]:
    kind = parsed.facts.get("DATA TYPE", "toi").lower()
    tight = re.sub(r" ?([:,{}]) ?", r"\1", " ".join(content.split()))
    order = _ORDER.fullmatch(re.sub(r",\{\}|\{\},?", "", tight))  # an empty tie holds no place
    if order is None:
        cause = f"{quoted(content)} is not a PrefLib order, such as '13: 1,{{4,3}},2'."
        raise parsed.error(line, cause)
    groups = [[*map(int, group.strip("{}").split(","))] for group in re.findall(_GROUP, order[2])]
    numbers = [number for group in groups for number in group]
    if unknown := set(numbers) - parsed.names.keys():
        raise parsed.error(line, f"alternative {min(unknown)} has no '# ALTERNATIVE NAME' line.")
    if len(set(numbers)) < len(numbers):
        raise parsed.error(line, "the order names an alternative twice.")
    if kind in ("soc", "soi") and len(groups) < len(numbers):
        raise parsed.error(line, f"the order has a tie, which type {kind} forbids.")
    if kind in ("soc", "toc") and len(numbers) < len(parsed.names):
        raise parsed.error(line, f"the order lacks an alternative, which type {kind} forbids.")
    return int(order[1]), groups


def _check_counts(parsed: _Election, voters: int) -> None:
    for fact, found in ("NUMBER VOTERS", voters), ("NUMBER ALTERNATIVES", len(parsed.names)):
        if (stated := parsed.facts.get(fact, str(found))) != str(found):
            raise parsed.document.error(
                f"{fact} says {quoted(stated)}, but the file holds {found:,}. It may be cut short: "
                "fetch it again, or correct that line."
            )
