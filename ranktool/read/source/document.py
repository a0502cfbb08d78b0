"""What a format is given to read: a file's bytes, and its text in any encoding, as UTF-8."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.file import File, Form
from ranktool.read.remarks import Question
from ranktool.read.source.limits import check_lines

_HEAD_BYTES = 1 << 16  # that a format is recognised by
_END_OF_FILE = b"\x1a"  # left by old Windows programs
_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]  # the only text with zero bytes


@dataclass(frozen=True, eq=False, kw_only=True)
class Document(File):
    content: bytes
    suffix: str

    @cached_property
    def encoding(self) -> str:
        """Only what cannot be UTF-8 is guessed at: the library takes some short UTF-8 for cp1252."""
        if self.options.encoding:
            return self.options.encoding
        content, is_wide = self.content, b"\x00" in self.content
        if not is_wide and (content.isascii() or not content.decode(errors="ignore").isascii()):
            return "utf-8"
        from charset_normalizer import from_bytes

        match = from_bytes(
            content, cp_isolation=_WIDE if is_wide else ["cp1252"], threshold=0.4
        ).best()
        return codecs.lookup(match.encoding).name if match else "utf-8"

    @cached_property
    def text(self) -> bytes:
        text, encoding = self.content, self.encoding
        try:
            if encoding != "utf-8" or not text.isascii():
                text = text.decode(encoding).replace("\ufeff", "").encode()
        except UnicodeError as error:
            raise self._not_text(text.count(b"\n", 0, getattr(error, "start", 0)) + 1) from None
        except (LookupError, ValueError):
            raise InputError(
                f"{as_typed(encoding=encoding)} is unknown. Use utf-8 or cp1252."
            ) from None
        if b"\x00" in text:
            raise self._not_text(None)
        if encoding == "cp1252" and not self.options.encoding:
            row = next(one for one in text.splitlines() if not one.isascii())
            sample = next(cell for cell in re.split(rb"[\t,;]", row) if not cell.isascii())
            self.remarks.warn(
                f"{self.label} is not UTF-8, so it was read as Windows-1252, which gives "
                f"{quoted(sample.decode())}. If that is wrong, name its encoding with {as_typed('encoding')}."
            )
        check_lines(self.label, text := text.removesuffix(_END_OF_FILE), self.options)
        return text

    def _not_text(self, line: int | None) -> InputError:
        cause = (
            f"this is not {self.encoding} text, nor a workbook. Name its encoding with "
            f"{as_typed('encoding')}, such as cp1252, cp1251 or gb18030, or save it as CSV in UTF-8."
        )
        return self.error(cause, line)

    @property
    def head(self) -> bytes:
        return self.text[:_HEAD_BYTES]

    def as_file(self, format: str, **facts: Any) -> File:
        """Without the bytes, which its table should not keep in memory."""
        return File(self.label, self.options, self.remarks, Form(format=format, **facts))

    def as_text_file(self, format: str, **facts: Any) -> File:
        return self.as_file(format, encoding=self.encoding, suffix=self.suffix, **facts)

    def chosen_sheets(self, names: Sequence[str], filled: Sequence[str], noun: str) -> list[str]:
        """Those of a file's sheets or tables that `sheet` asks for."""
        wanted = self.options.sheet
        if wanted is None and len(filled) <= 1 and names:
            return [(filled or names)[0]]
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        if found := (by_number | {name: name for name in names}).get(wanted or ""):
            return [found]
        if wanted == "all" and filled:
            return list(filled)
        cause = f"there is no {noun} {quoted(wanted)}" if wanted else f"there are several {noun}s"
        raise Question(
            self.error(
                f"{cause}. Give {as_typed('sheet')} one of {examples(filled, 10)}, or 'all'."
            ),
            [{"sheet": name} for name in ["all", *filled] if wanted is None],
        )
