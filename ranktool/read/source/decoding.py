"""Text in any encoding, as UTF-8."""

import codecs
import re

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.read.remarks import Remarks
from ranktool.read.source.loading import Source

_END_OF_FILE = b"\x1a"  # left by old Windows programs
_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]  # the only text with zero bytes


def as_utf8(source: Source, encoding: str | None, remarks: Remarks) -> tuple[bytes, str]:
    """The text, and the encoding that it had."""
    content = source.content
    chosen = encoding or _detected(source)
    try:
        if chosen != "utf-8" or not content.isascii():
            content = content.decode(chosen).replace("\ufeff", "").encode()
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source.label}, line {line:,}: this is not {chosen} text. Name its encoding with "
            f"{as_typed('encoding')}, such as cp1252, cp1251 or gb18030, or save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{as_typed(encoding=chosen)} is unknown. Use utf-8 or cp1252.") from None
    if b"\x00" in content:
        raise _not_text(source)
    if chosen == "cp1252" and not encoding:
        row = next(one for one in content.splitlines() if not one.isascii())
        sample = next(cell for cell in re.split(rb"[\t,;]", row) if not cell.isascii())
        remarks.warn(
            f"{source.label} is not UTF-8, so it was read as Windows-1252, which gives "
            f"{quoted(sample.decode())}. If that is wrong, name its encoding with {as_typed('encoding')}."
        )
    return content.removesuffix(_END_OF_FILE), chosen


def _detected(source: Source) -> str:
    """Only what cannot be UTF-8 is guessed at: the library takes some short UTF-8 for cp1252."""
    content = source.content
    is_wide = b"\x00" in content
    if not is_wide and (content.isascii() or not content.decode(errors="ignore").isascii()):
        return "utf-8"
    from charset_normalizer import from_bytes

    match = from_bytes(content, cp_isolation=_WIDE if is_wide else ["cp1252"], threshold=0.4).best()
    if match is None and is_wide:
        raise _not_text(source)
    return codecs.lookup(match.encoding).name if match else "utf-8"


def _not_text(source: Source) -> InputError:
    return InputError(
        f"{source.label}: this is not a text table or a workbook. Save it as CSV, TSV or xlsx, or "
        f"name its encoding with {as_typed('encoding')}."
    )
