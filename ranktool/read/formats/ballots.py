"""Ballots with their counts: BLT, or lines such as `40: fig > kiwi = lime`."""

import re
from collections.abc import Iterator
from itertools import islice

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.formats.orders import Ballot, Orders, election
from ranktool.read.source.document import Document

_BLT_START = re.compile(r"\d{1,6} +\d{1,6}")
_BLT_BALLOT = re.compile(
    r"(?:\(.*?\) *)?(\d{1,18})((?: +(?:-|\d{1,9}(?:=\d{1,9})*))*) +0", re.ASCII
)
_BLT_OPTION = re.compile(r"\[(tie|withdrawn|undeclared|droop)\b([^\]]*)\]")  # as Droop writes them
_NAME_COMMENT = re.compile(r"(?m)^# *ALTERNATIVE NAME (\d{1,9}) *:(.*)", re.ASCII)
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_COUNT_FIRST = re.compile(r"(?P<count>\d{1,18}) *(?:[:*×]|[xX] ) *(?P<names>[^:]+)", re.ASCII)
_COUNT_LAST = re.compile(r"(?P<names>[^:*]+)\* *(?P<count>\d{1,18})", re.ASCII)
# Only where ">" shows the lines to be ballots, since a name may end so too.
_COUNT_LAST_VAGUELY = re.compile(r"(?P<names>[^:*(]+)(?::| \() *(?P<count>\d{1,18})\)?", re.ASCII)
_LINES_TRIED = 200
_FOR_TABLES = {"sep", "transpose", "header", "layout"}

_Lines = list[tuple[int, str]]


def is_blt(document: Document) -> bool:
    if document.suffix == ".blt":
        return True
    lines = _first_lines(document)
    if len(lines) < 3 or not _BLT_START.fullmatch(lines[0]):
        return False
    lines = _closed(lines) if any(text.startswith('"') for text in lines) else lines
    ballots = [text for text in lines[1:] if not text.startswith("-")]
    end = ballots.index("0") if "0" in ballots else len(ballots) - 1
    is_ragged = len({*map(len, lines)}) > 2 or "0" in ballots
    return end > 0 and all(map(_BLT_BALLOT.fullmatch, ballots[:end])) and is_ragged


def is_ballots(document: Document) -> bool:
    if is_blt(document):
        return True
    lines = _first_lines(document)
    mark = _mark(lines)
    found = [_with_count(text, mark) for text in lines]
    rows = [[name for tie in _ties(one["names"], mark) for name in tie] for one in found if one]
    if len(rows) < 2:
        return False
    # The same few names come again and again, as they would not in ids such as 1:100.
    firsts, later = [row[0] for row in rows if row], {name for row in rows for name in row[1:]}
    bare = (_ties(text, mark) for text, one in zip(lines, found, strict=True) if not one)
    if not {name for ties in bare for tie in ties for name in tie} <= later.union(firsts):
        return False
    has_names = not any(re.fullmatch(r"-?\d*\.\d+.*", name) for name in later)
    return has_names and bool(later) and (not later.isdisjoint(firsts) or len({*firsts}) == 1)


def read_ballots(document: Document) -> list[Orders]:
    lines = list(_lines(document.text))
    has_sizes = bool(lines) and _BLT_START.fullmatch(lines[0][1])
    names, ballots = _blt(document, lines) if has_sizes else _counted(document, lines)
    return [election(document.as_text_file("blt"), names, ballots)]


def _first_lines(document: Document) -> list[str]:
    """None, if the options speak of a table."""
    lines = [text for _, text in islice(_lines(document.head), _LINES_TRIED)]
    return [] if document.options.given(_FOR_TABLES) else lines


def _lines(text: bytes) -> Iterator[tuple[int, str]]:
    """Without comments and BLT's options in brackets. `[withdrawn 2]` becomes the older `-2`."""
    for number, raw in enumerate(text.splitlines(), 1):
        line = re.sub(r'^#.*| #[^"]*$', "", " ".join(raw.decode(errors="replace").split()))
        options = _BLT_OPTION.findall(line) if "[" in line and '"' not in line else []
        lines = [_BLT_OPTION.sub("", line).strip() if options else line]
        for who in (who for option, who in options if option == "withdrawn"):
            lines.append(" ".join(f"-{one}" for one in who.split()))
        yield from ((number, one) for one in lines if one)


def _blt(document: Document, lines: _Lines) -> tuple[list[str], list[Ballot]]:
    """The numbers of candidates and seats, any who withdrew, the ballots, 0, the names and a title."""
    texts, candidates = _closed([text for _, text in lines]), int(lines[0][1].split()[0])
    end = texts.index("0") if "0" in texts else len(texts)
    names = _names(texts[end + 1 :], candidates)
    if len(names) < candidates and "0" in texts:
        comments = _NAME_COMMENT.findall(document.text.decode())
        noted = {int(one): name.strip() for one, name in comments}
        names = [noted[one] for one in range(1, len(noted) + 1) if noted.get(one)]
        names = [name.strip('"') for name in names] if len(names) == len(noted) else []
    if len(names) < candidates:
        raise document.error(
            f"a line with 0 and then {candidates:,} names must follow the ballots. The file may be "
            "cut short: fetch it again."
        )
    running = {number: name.replace('""', '"') for number, name in enumerate(names[:candidates], 1)}
    ballots: list[Ballot] = []
    for (line, _), text in zip(lines[1:end], texts[1:end], strict=True):
        if re.fullmatch(r"-\d{1,9}( -\d{1,9})*", text, re.ASCII):
            withdrawn = [running.pop(-int(number), number) for number in text.split()]
            document.note(f"left out {examples(withdrawn)}, who withdrew.")
            continue
        found = _BLT_BALLOT.fullmatch(text)
        places = found[2].split() if found else []
        ties = [[*map(int, tie.split("="))] for tie in places if tie != "-"]
        if not found or not all(0 < number <= candidates for tie in ties for number in tie):
            cause = f"{quoted(text)} is no ballot: a whole count, numbers from 1 to {candidates:,}, and 0."
            raise document.error(f"{cause} Correct it.", line)
        named = [[running[one] for one in tie if one in running] for tie in ties]
        ballots.append((int(found[1]), named))
    return list(running.values()), ballots


def _closed(lines: list[str]) -> list[str]:
    """Some programs end no ballot with 0. Where only a few lack it, the file is damaged."""
    end = lines.index("0") if "0" in lines else 0
    if any(text.endswith(" 0") for text in lines[1:end]):
        return lines
    return [f"{text} 0" if 0 < j < end and text[0] != "-" else text for j, text in enumerate(lines)]


def _names(lines: list[str], candidates: int) -> list[str]:
    """A name on each line, perhaps before its party, or several to a line. A title may follow."""
    counts = [len(_QUOTED.findall(text)) for text in lines[:candidates]]
    is_uneven = len(set(counts)) > 1 and all(text.startswith('"') for text in lines)
    if len(lines) < candidates or (is_uneven and candidates in (counts[0], len(lines))):
        return _QUOTED.findall(" ".join(lines))
    return [found[1] if (found := _QUOTED.match(text)) else text for text in lines]


def _counted(document: Document, lines: _Lines) -> tuple[list[str], list[Ballot]]:
    mark, ballots = _mark([text for _, text in lines]), list[Ballot]()
    for line, text in lines:
        found = _with_count(text, mark)
        if not found and (":" in text or "*" in text):
            cause = f"{quoted(text)} is no ballot such as '40: fig > kiwi'. Correct it."
            raise document.error(cause, line)
        count, names = (int(found["count"]), found["names"]) if found else (1, text)
        ballots.append((count, _ties(names, mark)))
    is_numbered = all(count == j for j, (count, _) in enumerate(ballots, 1))
    if is_numbered and len(ballots) > 1 and not document.options.format:
        if len(ballots) == 2:
            raise document.error(
                f"1 and 2 may number the ballots or count them. If they count them, pass "
                f"{as_typed(format='blt')}; otherwise delete them."
            )
        document.note(
            f"1, 2, 3… number the ballots. With {as_typed(format='blt')} they would count them."
        )
        ballots = [(1, ties) for _, ties in ballots]
    return list(dict.fromkeys(name for _, ties in ballots for tie in ties for name in tie)), ballots


def _with_count(line: str, mark: str) -> re.Match[str] | None:
    found = _COUNT_FIRST.fullmatch(line) or _COUNT_LAST.fullmatch(line)
    return found or (_COUNT_LAST_VAGUELY.fullmatch(line) if mark == ">" else None)


def _mark(lines: list[str]) -> str:
    return next((mark for mark in ">;,|" if any(mark in line for line in lines)), " ")


def _ties(names: str, mark: str) -> list[list[str]]:
    return [[name.strip() for name in tie.split("=") if name.strip()] for tie in names.split(mark)]
