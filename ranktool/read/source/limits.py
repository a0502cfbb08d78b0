"""Bounds that stop a wrong or damaged file before it fills the memory."""

import re

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.reading import LimitOptions

MOST_JSON_BYTES = 64_000_000  # of one value, which takes ten times that in memory


def past_limit(label: str, what: str, limits: LimitOptions, option: str) -> InputError:
    return InputError(
        f"{label}: {what} past the limit of {getattr(limits, option):,}. If so meant, raise "
        f"{as_typed(option)}."
    )


def check_cells(label: str, cells: int, limits: LimitOptions) -> None:
    if cells > limits.max_cells:
        raise past_limit(label, f"{cells:,} cells are", limits, "max_cells")


def check_lists(label: str, lists: int, limits: LimitOptions) -> None:
    if lists > limits.max_lists:
        raise past_limit(label, f"{lists:,} lists are", limits, "max_lists")


def check_bytes(label: str, size: int, limits: LimitOptions) -> None:
    if size > limits.max_bytes:
        raise past_limit(label, "its size in bytes is", limits, "max_bytes")


def check_lines(label: str, text: bytes, limits: LimitOptions) -> None:
    """Raise if any line is longer than `max_line`."""
    start = 0
    while (stop := start + limits.max_line + 1) <= len(text):
        end = text.rfind(b"\n", start, stop)
        end = max(end, text.rfind(b"\r", max(start, end), stop))
        if end < 0:
            line = text.count(b"\n", 0, start) + 1
            raise long_line(label, f"line {line:,}", text, limits)
        start = end + 1


def long_line(label: str, line: str, start: bytes, limits: LimitOptions) -> InputError:
    """`start` is that of the file. JSON is often one line, and has a limit of its own."""
    if limits.max_line >= MOST_JSON_BYTES and re.match(rb'\s*[\[{]\s*["\[{]', start):
        return past_format_limit(label, MOST_JSON_BYTES, "bytes of JSON")
    return past_limit(label, f"the length of {line} is", limits, "max_line")


def past_format_limit(label: str, most: int, unit: str) -> InputError:
    return InputError(
        f"{label}: it is past the limit of {most:,} {unit}. Save the table as CSV, TSV or JSON Lines "
        "(a record on each line)."
    )
