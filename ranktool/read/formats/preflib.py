"""PrefLib's ordinal formats (soc, soi, toc and toi), as written since 2022 and before."""

import re

from ranktool.messages.wording import quoted
from ranktool.read.formats.ballots import is_blt
from ranktool.read.formats.orders import Ballot, Orders, election
from ranktool.read.source.document import Document

_REMEDY = "Correct it, or fetch it again."
_TYPES = ("soc", "soi", "toc", "toi")
_MARK = re.compile(rb"(?m)^# *(ALTERNATIVE NAME \d+|NUMBER ALTERNATIVES) *:")
# The older format opens with the number of alternatives, and then names them.
_OLDER_START = re.compile(rb"\s*\d{1,9} *[\r\n]+ *[01] *,[^\r\n]*[\r\n]+ *[12] *,")
_FACT = re.compile(r"#\s*([A-Z][A-Z ]*?)(?: (\d{1,18}))?\s*:(.*)", re.ASCII)
_GROUP = r"(?:\d{1,18}|\{\d{1,18}(?:,\d{1,18})*\})"
_ORDER = re.compile(rf"(\d{{1,18}}):({_GROUP}(?:,{_GROUP})*|)", re.ASCII)
_OLDER_TOTALS = re.compile(r"(\d+) *, *(\d+) *, *\d+", re.ASCII)


def is_preflib(document: Document) -> bool:
    if document.suffix[1:] in _TYPES or _MARK.search(document.head):
        return not is_blt(document)  # which may name its candidates in the same comments
    if not _OLDER_START.match(document.head):
        return False
    lines = [line.decode(errors="replace").strip() for line in document.head.strip().splitlines()]
    return any(map(_OLDER_TOTALS.fullmatch, lines[int(lines[0]) + 1 :][:1]))


def read_preflib(document: Document) -> list[Orders]:
    """One list for each voter."""
    texts = (raw.decode().replace("\xa0", " ").strip() for raw in document.text.splitlines())
    lines = [(number, text) for number, text in enumerate(texts, 1) if text]
    lines = _in_newer_form(document, lines) if _OLDER_START.match(document.head) else lines
    facts, names, ballots = dict[str, str](), dict[int, str](), list[Ballot]()
    for line, text in lines:
        fact = _FACT.fullmatch(text)
        if fact and fact[1] == "ALTERNATIVE NAME" and fact[2]:
            if int(fact[2]) in names:
                raise document.error(f"alternative {fact[2]} is named twice. {_REMEDY}", line)
            names[int(fact[2])] = fact[3].strip() or fact[2]
        elif fact:
            facts[fact[1]] = fact[3].strip()
        elif not text.startswith("#"):
            try:
                ballots.append(_ballot(text, names, facts.get("DATA TYPE", "toi").lower()))
            except ValueError as cause:
                raise document.error(f"{cause} {_REMEDY}", line) from None
    if (kind := facts.get("DATA TYPE", "toi").lower()) not in _TYPES:
        raise document.error(
            f"PrefLib type {quoted(kind)} holds no orders. Use soc, soi, toc or toi."
        )
    orders = election(document.as_text_file("preflib"), list(names.values()), ballots)
    voters = sum(count for count, _ in ballots)
    for key, found in ("NUMBER VOTERS", voters), ("NUMBER ALTERNATIVES", len(names)):
        if (stated := facts.get(key, str(found))) != str(found):
            raise document.error(
                f"{key} says {quoted(stated)}, but the file holds {found:,}. It may be cut short: "
                "fetch it again, or correct that line."
            )
    return [orders]


def _in_newer_form(document: Document, lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The older format has `1,name` lines, then `voters,votes,orders`, then `count,order` lines."""
    end = int(lines[0][1]) + 1
    totals = _OLDER_TOTALS.fullmatch(lines[end][1]) if end < len(lines) else None
    if totals is None:
        cause = "the alternatives are not followed by the numbers of voters, votes and orders."
        raise document.error(f"{cause} {_REMEDY}", lines[min(end, len(lines) - 1)][0])
    facts = [(0, f"# NUMBER VOTERS: {totals[2]}"), (0, f"# NUMBER ALTERNATIVES: {end - 1}")]
    facts += [(n, f"# ALTERNATIVE NAME {text.replace(',', ':', 1)}") for n, text in lines[1:end]]
    return facts + [(line, text.replace(",", ":", 1)) for line, text in lines[end + 1 :]]


def _ballot(content: str, names: dict[int, str], kind: str) -> Ballot:
    tight = re.sub(r" ?([:,{}]) ?", r"\1", " ".join(content.split()))
    order = _ORDER.fullmatch(re.sub(r",\{\}|\{\},?", "", tight))  # an empty tie holds no place
    if order is None:
        raise ValueError(f"{quoted(content)} is not a PrefLib order, such as '13: 1,{{4,3}},2'.")
    groups = [[*map(int, group.strip("{}").split(","))] for group in re.findall(_GROUP, order[2])]
    numbers = [number for group in groups for number in group]
    if unknown := set(numbers) - names.keys():
        raise ValueError(f"alternative {min(unknown)} has no '# ALTERNATIVE NAME' line.")
    if len(set(numbers)) < len(numbers):
        raise ValueError("the order names an alternative twice.")
    if kind in ("soc", "soi") and len(groups) < len(numbers):
        raise ValueError(f"the order has a tie, which type {kind} forbids.")
    if kind in ("soc", "toc") and len(numbers) < len(names):
        raise ValueError(f"the order lacks an alternative, which type {kind} forbids.")
    return int(order[1]), [[names[number] for number in group] for group in groups]
