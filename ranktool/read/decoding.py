"""Text in any encoding, as UTF-8."""

import codecs
import re

from ranktool.errors import InputError
from ranktool.read.remarks import Remarks
from ranktool.read.source import Source
from ranktool.wording import quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_END_OF_FILE = b"\x1a"  # left by old Windows programs


def as_utf8(source: Source, encoding: str | None, remarks: Remarks) -> tuple[bytes, str]:
    """The text, and the encoding that it had."""
    content = source.content
    chosen = encoding or _marked(content) or _unmarked(source, remarks)
    try:
        if chosen != "utf-8" or not content.isascii():
            content = content.decode(chosen).replace("\ufeff", "").encode()
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source.label}, line {line:,}: this is not {chosen} text. Name its --encoding, "
            "or save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding {quoted(chosen)} is unknown. Try utf-8 or cp1252.") from None
    if b"\x00" in content:
        raise InputError(
            f"{source.label}: this is not a text table or a workbook. Save it as CSV, TSV or "
            "xlsx, or name its --encoding."
        )
    return content.removesuffix(_END_OF_FILE), chosen


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _unmarked(source: Source, remarks: Remarks) -> str:
    content = source.content
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        if not content.isascii():
            content.decode()
    except UnicodeDecodeError as error:
        if _UTF8_LETTER.search(content):
            return "utf-8"  # but damaged, which decoding will report
        around = content[max(0, error.start - 20) : error.start + 20].decode("cp1252", "replace")
        word = next(each for each in re.split('[\t\r\n,;"]', around) if not each.isascii())
        remarks.warn(
            f"{source.label} is not UTF-8, so it was read as Windows-1252, which gives "
            f"{quoted(word)}. If that is wrong, name its --encoding."
        )
        return "cp1252"
    return "utf-8"
