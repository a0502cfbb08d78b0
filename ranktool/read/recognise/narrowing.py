"""The part of a table that is to be read: without the columns, rows and marks that are not meant."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells.headings import NO_HEADING, mentions_rank, names_no_list, names_query
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.reading import Setting
from ranktool.read.recognise.tools import TREC
from ranktool.read.remarks import Question

# The tests of a variant itself, in the order of preference, as PLINK and regenie name them.
_VARIANT_TESTS = ("ADD", "DOM", "REC", "HET", "GENO_2DF", "GENO", "ALLELIC", "TREND")
_NO_FRACTION = r"([.,]0*)?([eE]\+?0+)?"
_MARK_OF_A_GAP = re.compile(r"(0|-[19]|-\d{2,4})" + _NO_FRACTION)
_LISTS_TRIED, _COLUMNS_TRIED = 200, 8


def narrowed(setting: Setting) -> Setting:
    setting = _without_ignored(setting) if setting.options.ignore_columns else setting
    for step in _of_one_query, _without_covariates, _with_marks_as_gaps:
        if (table := step(setting)) is not None:
            setting = replace(setting, table=table)
    return setting


def _without_ignored(setting: Setting) -> Setting:
    table, found = setting.table, setting.table.selected(setting.options.ignore_columns or ())
    if not (kept := table.without(setting.options.ignore_columns)):
        raise table.error(f"{as_typed('ignore_columns')} leaves no column. Name fewer.")
    entries = {part.strip() for one in found if found[one] for part in [one, *one.split(",")]}
    return replace(setting, table=replace(table, columns=kept), ignored=frozenset(entries))


def _of_one_query(setting: Setting) -> Table | None:
    """The rows of the query that was asked for; or its column, where each query has one."""
    table, query = setting.table, setting.options.query
    if query is None:
        if setting.tool is TREC and not setting.alone and "by" not in setting.attributes:
            _check_one_query(setting, table.columns[0])
        return None
    named = setting.options.named_columns()
    headed = [column for column in table.columns if names_query(column.name)]
    others = [one for one in table.columns if one.name not in named and not mentions_rank(one.name)]
    repeating = (one for one in others[:_COLUMNS_TRIED] if one.repeated_share)
    # Of several columns with this label, a query's changes least often from row to row.
    for column in headed or sorted(
        repeating, key=lambda one: np.count_nonzero(np.diff(one.coded.codes))
    ):
        codes, labels = column.coded
        if query in labels:
            if not headed:
                table.file.note(f"the query was looked for in {quoted(column.name)}.")
            spare = column if setting.tool is not TREC and column.name not in named else None
            table = replace(table, columns=[other for other in table.columns if other is not spare])
            return table.take(np.flatnonzero(codes == labels.index(query)))
    if own := next((column for column in table.columns if column.name == query), None):
        if not own.sample:
            raise own.error("the query has no items. Name another.")
        columns = [table.columns[0], own] if own.is_numeric else [own]
        return replace(table, columns=columns).take(np.flatnonzero(own.packed.lengths))
    if headed:
        known = examples(headed[0].coded.labels, 10)
        raise table.error(
            f"there is no query {quoted(query)}. Give {as_typed('query')} one of {known}."
        )
    table.file.remarks.warn(*setting.options.ignored(["query"], "a table that holds no such query"))
    return None


def _check_one_query(setting: Setting, column: Column) -> None:
    if len(labels := column.coded.labels) > 1:
        by = [{"by": column.name}] * hasattr(setting.options, "by")
        cause = (
            f"there are several queries. Give {as_typed('query')} one of {examples(labels, 10)}"
            f"{f', or take each in turn with {as_typed(by=column.name)}' * len(by)}."
        )
        raise Question(setting.table.error(cause), [*by, {"query": labels[0]}])


def _without_covariates(setting: Setting) -> Table | None:
    """Without the rows that an association test writes for each covariate."""
    table, tool = setting.table, setting.tool
    tests = table.find(tool.tests) if tool and tool.tests else None
    if tests is None or tests.name in setting.options.named_columns():
        return None
    codes, labels = tests.coded
    own = next((test for test in _VARIANT_TESTS if test in labels), None)
    if own is None or len(labels) == 1:
        return None
    kept = np.flatnonzero(codes == labels.index(own))
    table.file.note(
        f"used the rows whose {tests.name} is {quoted(own)}, and left out "
        f"{counted(len(table) - len(kept), 'row')} for {examples(label for label in labels if label != own)}."
    )
    return table.take(kept)


def _with_marks_as_gaps(setting: Setting) -> Table | None:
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
        headed = (one for one in self.setting.free_columns if one.named or not table.form.header)
        numeric = [one for one in headed if one.is_numeric and not one.has_words]
        named = (one for one in numeric if not NO_HEADING.fullmatch(one.name))
        plain = [one for one in named if not names_no_list(one.name)]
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
        others = (one for one in self.setting.table.columns[:_COLUMNS_TRIED] if one is not rank)
        for codes, labels in (one.coded for one in others):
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
