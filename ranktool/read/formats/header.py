"""Where a table starts, and whether its first row names the columns."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ranktool.read.cells.headings import HEADER_WORDS, header_key, words_in
from ranktool.read.cells.numbers import are_ranks, is_missing, is_number, mostly_numbers
from ranktool.read.file import File
from ranktool.read.formats.rows import Row
from ranktool.read.remarks import unclear_header

_LONE_HEADINGS = HEADER_WORDS | {"hits", "variant", "variants"}  # "x" is R's, and "0" pandas'
_YEAR = re.compile(r"(19|20)\d\d")
_DAMAGED_NUMBER = re.compile(r"#[A-Z/0]+[!?]|([<>~(]|about |ca\.? )-?\d+[.,]\d+\W?")


def first_row(head: Sequence[Row]) -> int:
    """The index of the header, or else of the first data: titles and comments come before."""
    plain = [index for index, row in enumerate(head) if not row.is_comment]
    counts = Counter(head[index].width for index in plain)
    width = max([width for width in counts if counts[width] > 1] or counts)
    has_numbers = any(_holds_data(head[index]) for index in plain)
    while len(plain) > 1 and _is_title(head[plain[0]], head[plain[1]], width, has_numbers):
        if not has_numbers and is_among_lists(head[plain[0]], head[plain[1] :]):
            break
        del plain[0]
    start = plain[0]
    if start and head[start - 1].is_comment and _heads(head[start - 1], head[start], has_numbers):
        return start - 1
    return start


def first_row_is_header(
    file: File, first: Sequence[str], later: Sequence[Sequence[str]], *, is_whole: bool
) -> bool:
    """Judged by the cells. Where they leave a doubt, the run stops."""
    if any(name in first for name in file.options.named_columns()):
        return True
    used = [j for j, cell in enumerate(first) if cell or any(row[j] for row in later)]
    first, later = [first[j] for j in used], [[row[j] for j in used] for row in later]
    has_header = _is_header(first, later, is_whole=is_whole)
    if _looks_like_data(first) if has_header else _looks_like_labels(first[1:]):
        raise unclear_header(file.label, " ".join(first))
    return has_header


def _is_header(first: Sequence[str], later: Sequence[Sequence[str]], *, is_whole: bool) -> bool:
    """Whether `first` names the columns of the `later` rows, which may be all there are."""
    if len(first) == 1 or not later:
        return len(first) > 1 and not any(map(is_number, first))
    columns = list(zip(*later, strict=True))
    numeric = [j for j, column in enumerate(columns) if mostly_numbers(column[:20])]
    if not numeric:
        return not any(map(is_number, first[1:])) or not all(map(is_missing, columns[-1]))
    is_counted = list(first) == [str(j) for j in range(len(first))]  # as pandas heads columns
    if (0 not in numeric and (is_counted or not first[0])) or header_key(first[0]) in HEADER_WORDS:
        return True
    if all(_YEAR.fullmatch(first[j]) and not _YEAR.fullmatch(later[0][j]) for j in numeric):
        return len(numeric) > 1
    if not any(is_number(first[j]) for j in numeric):
        return not (first[0] and all(is_missing(first[j]) for j in numeric))
    return is_whole and _spoils_ranks([(first[j], *columns[j]) for j in numeric])


def _looks_like_labels(cells: Sequence[str]) -> bool:
    """Whether numbers count up as years, doses or numbered judges do."""
    if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 5 for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    counts_up = numbers == list(range(numbers[0], numbers[0] + len(cells)))
    are_doses = (
        len(cells) > 2
        and numbers == sorted(set(numbers))
        and not any(number % 5 for number in numbers)
    )
    return (
        are_doses or all(1900 <= year <= 2100 for year in numbers) or (counts_up and len(cells) > 3)
    )


def stands_out(first: str, names: Sequence[str]) -> bool:
    """Whether the first of one name a line looks like a heading."""
    if first in ("x", "0") or {header_key(first), *words_in(first)[-1:]} & _LONE_HEADINGS:
        return True
    traits = r" ", r"_", r"\D", r"^\D*[a-z]\D*$|^[a-z]"  # the last: letters in lower case
    return len(names) > 1 and any(
        re.search(trait, first) and not any(re.search(trait, name) for name in names)
        for trait in traits
    )


def _looks_like_data(cells: Sequence[str]) -> bool:
    """Whether a header might be a name and then damaged numbers."""
    is_damaged = len(cells) > 1 and all(map(_DAMAGED_NUMBER.fullmatch, cells[1:]))
    return is_damaged and bool(cells[0]) and header_key(cells[0]) not in HEADER_WORDS


def is_among_lists(row: Row, later: Sequence[Row]) -> bool:
    """Whether a short first row is a short list: the later rows hold its names too."""
    names = {cell for other in later for cell in other.cells if cell}
    return any(cell in names for cell in row.cells[1:] or row.cells)


def spans_columns(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether two rows are one header, in which a question spans the columns of its choices."""
    if len(upper) != len(lower) or not upper[0] or lower[0] or sum(map(bool, upper)) < 2:
        return False
    is_spanned = any(below and not above for above, below in zip(upper, lower, strict=True))
    return is_spanned and not any(map(is_number, lower))


def names_only(row: Row) -> bool:
    """Whether a row could be a header that lacks its first cell: it is no name and then scores."""
    return is_number(row.cells[0]) or not any(map(is_number, row.cells[1:]))


def _holds_data(row: Row) -> bool:
    cells = row.cells[:50]
    return any(map(is_number, cells)) or (
        len(cells) > 1 and all(map(is_missing, cells[1:])) and any(cells[1:])
    )


def _is_title(row: Row, following: Row, width: int, has_numbers: bool) -> bool:
    if not row.cells[0] or spans_columns(row.cells, following.cells):
        return False
    if _holds_data(row):
        # A sentence that spaces have split may hold a number; the header still follows it.
        words = sum(not is_number(cell) and not is_missing(cell) for cell in row.cells)
        return words > 1 and row.width != width and not _holds_data(following)
    if row.width >= width:
        is_header_next = following.width == width and not _holds_data(following)
        is_banner = "" in row.cells[: row.width] and all(following.cells[:width])  # of merged cells
        is_apart = row.width > width or following.line > row.line + 1
        return has_numbers and is_header_next and (is_apart or is_banner)
    if len(row.cells) == len(following.cells) - 1 and _holds_data(following):
        return False  # R leaves out the header of the row names
    is_next_data = _holds_data(following) and header_key(following.cells[0]) not in HEADER_WORDS
    if is_next_data and len(row.cells) == len(following.cells) and following.line == row.line + 1:
        return False  # an item without scores
    return row.width == 1 or row.width < width - 1 or (has_numbers and not _holds_data(following))


def _heads(comment: Row, following: Row, has_numbers: bool) -> bool:
    """Whether a line that starts with "#" is the header."""
    if following.width < 2 or comment.cells[0].startswith("##"):
        return False
    if has_numbers:
        names = [cell for cell in comment.cells if cell != "#"]
        fits = len(following.cells) in (len(names), len(comment.cells))
        return (
            fits and _holds_data(following) and header_key(following.cells[0]) not in HEADER_WORDS
        )
    return comment.width == following.width and comment.cells[0][1:2].isalnum()


def _spoils_ranks(columns: Sequence[Sequence[str]]) -> bool:
    """Whether several columns are valid ranks without their first cell, but not with it."""
    try:
        values = np.array([[cell or "nan" for cell in column] for column in columns], float)
    except ValueError:
        return False
    ranks_below = len(values) > 1 and all(are_ranks(column[1:]) for column in values)
    return ranks_below and not all(map(are_ranks, values))
