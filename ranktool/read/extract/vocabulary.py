"""Item names become integer codes here, once."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from functools import partial
from unicodedata import normalize

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Positions
from ranktool.read.cells.packed_names import PackedNames
from ranktool.read.extract.alleles import ReferenceAlleles
from ranktool.read.remarks import Remarks
from ranktool.tabular import arrow

_MOST_KNOWN_A_NAME = 10  # Arrow hashes the known names anew, so for a few more a dict is quicker
_VERSION = re.compile(r"(?<=[A-Za-z_]\d)(\d*)\.\d+$")


class Vocabulary:
    """Every item met so far, under the first spelling met. Unicode's two forms are one spelling."""

    def __init__(self, options: InputOptions, aliases: Mapping[str, set[str]]) -> None:
        self.names: Sequence[str] = PackedNames(arrow.from_text([]))
        self.is_whole = False  # whether a file has declared all the items that exist
        self.has_one_spelling_each = False  # once that is known, no set of these items need look
        self.alleles = ReferenceAlleles()
        self._ignore_case, self._ignore_version = options.ignore_case, options.ignore_version
        self._codes: dict[str, int] = {}
        self._aliases, self._other_names = aliases, dict[str, set[str]]()  # those that were met

    def of(self, names: Sequence[str]) -> "Vocabulary":
        """A finished vocabulary of these names, in this order."""
        part = copy(self)
        part.names, part.alleles = names, ReferenceAlleles()
        part._codes, part._aliases, part._other_names = {}, {}, {}
        return part

    def report_aliases(self, remarks: Remarks) -> None:
        met = self._other_names
        renamed = [f"{quoted(one)} as {quoted(*met[one])}" for one in met if len(met[one]) == 1]
        if self._aliases:
            first = f", such as {renamed[0]}" if renamed else ""
            remarks.note(
                f"By {as_typed('aliases')}, {counted(len(renamed), 'name')} changed{first}."
            )
        if unclear := [name for name in met if len(met[name]) > 1]:
            remarks.warn(
                f"Left {counted(len(unclear), 'name')} unchanged that {as_typed('aliases')} gives to "
                f"several items: {examples(unclear)}."
            )

    def _name_to_use(self, name: str) -> str:
        meanings = self._aliases.get(name.casefold() if self._ignore_case else name, {name})
        if name not in meanings:
            self._other_names[name] = meanings
        return next(iter(meanings)) if len(meanings) == 1 else name

    def encode(self, names: Sequence[str]) -> Positions:
        if not isinstance(names, PackedNames):
            return self._looked_up(names)
        is_as_given = not (self._ignore_version or self._aliases or self._ignore_case)
        is_plain = is_as_given and names.is_ascii and names.is_plain
        are_many = len(names) * _MOST_KNOWN_A_NAME >= len(self.names)
        if is_plain and are_many and isinstance(self.names, PackedNames):
            self.names, places = self.names.joined_with(names)
            return places
        names, places = names.distinct
        return self._looked_up(names)[places]

    def _looked_up(self, names: Sequence[str]) -> Positions:
        if self._ignore_version:
            names = [_VERSION.sub(r"\1", name) if "." in name else name for name in names]
        if self._aliases:
            names = [*map(self._name_to_use, names)]
        codes, names = self._codes, list(names)
        if not isinstance(self.names, list):
            self.names = list(self.names)
            codes.update(zip(self.names, range(len(self.names)), strict=True))
        composed = (
            names if "".join(names).isascii() else list(map(partial(normalize, "NFC"), names))
        )
        keys = [name.casefold() for name in composed] if self._ignore_case else composed
        found = np.array([codes.get(key, -1) for key in keys], np.int32)
        for row in np.flatnonzero(found < 0).tolist():
            found[row] = codes.setdefault(keys[row], len(codes))
            if len(codes) > len(self.names):
                self.names.append(names[row])
        if composed is not names:  # of two forms keep the composed one, whichever came first
            for code, name, form in zip(found.tolist(), names, composed, strict=True):
                if name == form == normalize("NFC", self.names[code]):
                    self.names[code] = name
        return found
