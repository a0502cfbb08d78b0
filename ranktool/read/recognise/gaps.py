"""Numbers that stand for "not ranked"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from ranktool.messages.spelling import as_typed
from ranktool.rankings import Floats
from ranktool.read.cells.headings import NO_HEADING, mentions_rank, names_no_list
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.setting import Setting

_NO_FRACTION = r"([.,]0*)?([eE]\+?0+)?"
_MARK_OF_A_GAP = re.compile(r"(0|-[19]|-\d{2,4})" + _NO_FRACTION)
_LISTS_TRIED, _COLUMNS_TRIED = 200, 8


def with_marks_as_gaps(setting: Setting) -> Table | None:
    """Among ranks, 0 or -99 stands for none. Points look the same, but need `best` high."""
    table, options = setting.table, setting.options
    if setting.tool or options.layout == "sets" or options.best not in (None, "low"):
        return None
    cells = (cell for column in table.columns[:50] for cell in column.sample)
    marks = {int(found[1]) for found in map(_MARK_OF_A_GAP.fullmatch, cells) if found}
    for mark in sorted(marks, reverse=True):
        # Ranks that start at 0 have one in every list, and no absent item to ask about.
        may_be_top = mark == 0 and bool(options.best or not options.missing)
        if block := _Gaps(setting, mark, may_be_top).columns():
            break
    else:
        return None
    if mark == 0 and options.best and not options.missing:
        raise table.error(
            f"0 may be the top, or mean 'not ranked'. For the latter, pass {as_typed(missing='below')} "
            f"or {as_typed(missing='unknown')}; else {as_typed(best=f'{setting.aliases[0]}=low')}."
        )
    table.file.note(f"{mark} was read as 'not ranked'.")

    def blanked(column: Column) -> Column:
        cells = pc.replace_substring_regex(column.text, f"^{mark}{_NO_FRACTION}$", "")
        return replace(column, cells=cells)

    return replace(table, columns=[blanked(one) if one in block else one for one in table.columns])


@dataclass
class _Gaps:
    """Looks for the columns in which everything but one number is a rank."""

    setting: Setting
    mark: int
    may_be_top: bool

    def columns(self) -> list[Column]:
        """With the lists down the columns, along the rows, or in groups of rows."""
        table = self.setting.table
        numeric = [
            one
            for one in self.setting.free_columns
            if one.is_numeric and not one.has_words and (one.named or not table.form.header)
        ]
        plain = [
            one
            for one in numeric
            if not names_no_list(one.name) and not NO_HEADING.fullmatch(one.name)
        ]
        tried = plain[:_LISTS_TRIED]
        down = [column for column in tried if self._are_ranks(column.values)]
        if len(down) >= max(2, len(tried) - 1) and self._hold_gaps([one.values for one in down]):
            return [column for column in plain if column in down or column is not table.columns[0]]
        small = [column for column in plain if not (column.values > len(plain)).any()]
        for block in small, small[1:], small[:-1]:
            rows = np.array([column.values[:_LISTS_TRIED] for column in block]).T
            if len(block) > 2 and self._hold_gaps(list(rows)):
                return block
        ranks = [column for column in numeric if mentions_rank(column.name)]
        if len(ranks) != 1 or self.mark not in ranks[0].values:
            return []
        return ranks if any(map(self._hold_gaps, self._groups(*ranks))) else []

    def _groups(self, rank: Column) -> Iterator[list[Floats]]:
        """A column's numbers as one list, and then as parted by each other column."""
        yield [values := rank.values]
        for codes, labels in (
            one.coded for one in self.setting.table.columns[:_COLUMNS_TRIED] if one is not rank
        ):
            yield [values[codes == code] for code in range(min(len(labels), _LISTS_TRIED))]

    def _are_ranks(self, values: Floats) -> bool:
        """They may skip a place, where the options have said that the lowest is the top."""
        others = values[(values != self.mark) & ~np.isnan(values)]
        if not len(others) or (are_ranks(others) and (others == 1).any()):
            return True
        is_low = self.setting.options.best
        are_places = np.isin(others, np.arange(1, len(values) + 1)).all()
        return bool(is_low and are_places and len(np.unique(others)) == len(others))

    def _hold_gaps(self, lists: list[Floats]) -> bool:
        """Columns of only 0 and 1 are sets."""
        gaps = {int((values == self.mark).sum()) for values in lists if (values != self.mark).any()}
        is_top = self.may_be_top and gaps == {1}
        has_order = any((values > 1).any() for values in lists)
        return any(gaps) and not is_top and has_order and all(map(self._are_ranks, lists))
