"""Text in any encoding, as UTF-8."""

import codecs
import re

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.read.remarks import Question, Remarks
from ranktool.read.source.loading import Source

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_END_OF_FILE = b"\x1a"  # left by old Windows programs
_WORD = re.compile(rb"[@-~\x80-\xff]+")  # with the second bytes of Shift JIS, Big5 and GBK
_FEWEST_FOREIGN_BYTES = 4  # two ideographs; less is a stray symbol
_SAMPLE_BYTES = 1 << 16
# The code pages of Windows and Unix for Cyrillic, Chinese, Japanese, Korean, Greek, Hebrew, Arabic.
_CODE_PAGES = (
    *("cp1251", "gb18030", "cp932", "cp949", "big5", "euc_jp", "koi8_r", "cp866"),
    *("cp1253", "cp1255", "cp1256"),
)
# When charset-normalizer is trusted: enough text, which fits a language far better than its rival.
_SURE_BYTES, _SURE_COHERENCE, _SURE_LEAD = 200, 0.5, 0.2


def as_utf8(source: Source, encoding: str | None, remarks: Remarks) -> tuple[bytes, str]:
    """The text, and the encoding that it had."""
    content = source.content
    is_ascii = content.isascii()
    chosen = encoding or _marked(content) or _unmarked(source, is_ascii, remarks)
    try:
        if chosen != "utf-8" or not is_ascii:
            content = content.decode(chosen).replace("\ufeff", "").encode()
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source.label}, line {line:,}: this is not {chosen} text. Name its encoding with "
            f"{as_typed('encoding')}, or save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{as_typed(encoding=chosen)} is unknown. Use utf-8 or cp1252.") from None
    if b"\x00" in content:
        raise _not_text(source)
    return content.removesuffix(_END_OF_FILE), chosen


def _not_text(source: Source) -> InputError:
    return InputError(
        f"{source.label}: this is not a text table or a workbook. Save it as CSV, TSV or xlsx, or "
        f"name its encoding with {as_typed('encoding')}."
    )


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _unmarked(source: Source, is_ascii: bool, remarks: Remarks) -> str:
    content = source.content
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        if not is_ascii:
            content.decode()
    except UnicodeDecodeError as error:
        if b"\x00" in content:
            raise _not_text(source) from None
        return _code_page(source, error.start, remarks)
    return "utf-8"


def _code_page(source: Source, start: int, remarks: Remarks) -> str:
    """The encoding of text that stops being UTF-8 at `start`."""
    sample = source.content[max(0, start - 200) : start + _SAMPLE_BYTES]
    words = [word for word in _WORD.findall(sample) if not word.isascii()]
    foreign = [word for word in words if _is_mostly_foreign(word)]
    if (
        2 * sum(map(_high_bytes, foreign)) <= sum(map(_high_bytes, words))
        or sum(map(len, set(foreign))) < _FEWEST_FOREIGN_BYTES
    ):
        if _UTF8_LETTER.search(source.content):
            return "utf-8"  # but damaged, which decoding will report
        chosen, name = "cp1252", "Windows-1252"
    elif 2 * sum(map(_is_utf8, foreign)) > len(foreign) > 2:
        return "utf-8"
    else:
        chosen = name = _detected(source.label, foreign)
    remarks.warn(
        f"{source.label} is not UTF-8, so it was read as {name}, which gives "
        f"{quoted((foreign or words)[0].decode(chosen, 'replace'))}. If that is wrong, name its "
        f"encoding with {as_typed('encoding')}."
    )
    return chosen


def _is_mostly_foreign(word: bytes) -> bool:
    """Whether whole words are outside ASCII, and not only the odd accented letter."""
    high = _high_bytes(word)
    return high > 1 and (high == len(word) or (high > 2 and 2 * high >= len(word)))


def _high_bytes(word: bytes) -> int:
    return sum(byte > 127 for byte in word)


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode(errors="replace")


def _detected(label: str, words: list[bytes]) -> str:
    from charset_normalizer import from_bytes

    text = b" ".join(dict.fromkeys(words[:-1] or words))  # the last may be cut short
    matches = list(from_bytes(text, cp_isolation=list(_CODE_PAGES), threshold=0.5))
    fits = [match.coherence for match in matches] + [0.0, 0.0]
    if len(text) >= _SURE_BYTES and fits[0] >= max(_SURE_COHERENCE, max(fits[1:]) + _SURE_LEAD):
        return matches[0].encoding
    samples = {
        page: words[0].decode(page, "replace")
        for page in [*(match.encoding for match in matches), *_CODE_PAGES, "cp1252"]
        if "\ufffd" not in text.decode(page, "replace")
    }
    likely = sorted(samples, key=lambda page: _oddness(text.decode(page), page))
    shown = ", ".join(f"{quoted(samples[page])} in {page}" for page in likely[:4])
    raise Question(
        f"{label} is not UTF-8, and its encoding is unclear{shown and f': a word reads {shown}'}. "
        f"Name the right one with {as_typed('encoding')}, or save the file as UTF-8.",
        [{"encoding": page} for page in likely],
    )


def _oddness(text: str, page: str) -> float:
    """The share of characters that names seldom hold: symbols, inner capitals and rare ideographs."""
    common = {"gb18030": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis"}.get(page, page)
    odd = sum(
        not letter.isalpha()
        or not letter.encode(common, "ignore")
        or "\uff61" <= letter <= "\uff9f"  # half-width katakana
        or (letter.isupper() and not word.isupper() and place > 0)
        or (page == "cp949" and "\u4e00" <= letter <= "\u9fff")  # Korean is written in Hangul
        for word in text.split()
        for place, letter in enumerate(word)
    )
    return odd / len(text)
