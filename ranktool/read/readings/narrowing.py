"""The part of a table that is to be read: without the columns and rows that are not meant."""

from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells.headings import NO_HEADING, mentions_rank, names_no_list, names_query
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table, cell_text
from ranktool.read.readings.setting import Setting, repeated_share
from ranktool.read.readings.tools import TREC
from ranktool.read.remarks import Question, Remarks
from ranktool.tabular import arrow

# The tests of a variant itself, in the order of preference, as PLINK and regenie name them.
_VARIANT_TESTS = ("ADD", "DOM", "REC", "HET", "GENO_2DF", "GENO", "ALLELIC", "TREND")
_LISTS_TRIED, _COLUMNS_TRIED = 200, 8


def narrowed(setting: Setting, remarks: Remarks) -> Setting:
    setting = _without_ignored(setting) if setting.options.ignore_columns else setting
    for step in _of_one_query, _without_covariates, _with_zeros_as_gaps:
        if (table := step(setting, remarks)) is not None:
            setting = replace(setting, table=table)
    return setting


def _without_ignored(setting: Setting) -> Setting:
    table, found = setting.table, setting.table.selected(setting.options.ignore_columns or ())
    kept = [one for one in table.columns if not any(one in columns for columns in found.values())]
    if not kept:
        raise table.error(f"{as_typed('ignore_columns')} leaves no column. Name fewer.")
    entries = {part.strip() for one in found if found[one] for part in [one, *one.split(",")]}
    return replace(setting, table=replace(table, columns=kept), ignored=frozenset(entries))


def _of_one_query(setting: Setting, remarks: Remarks) -> Table | None:
    """The rows of the query that was asked for; or its column, where each query has one."""
    table, query = setting.table, setting.options.query
    if query is None:
        if setting.tool is TREC and not setting.alone and "by" not in setting.attributes:
            _check_one_query(setting, table.columns[0])
        return None
    named = setting.options.named_columns()
    headed = [column for column in table.columns if names_query(column.name)]
    others = [one for one in table.columns if one.name not in named and not mentions_rank(one.name)]
    # Of several columns with this label, a query's changes least often from row to row.
    for column in headed or sorted(filter(repeated_share, others[:_COLUMNS_TRIED]), key=_changes):
        codes, labels = column.coded
        if query in labels:
            if not headed:
                remarks.note(f"{table.label}: the query was looked for in {quoted(column.name)}.")
            spare = column if setting.tool is not TREC and column.name not in named else None
            table = replace(table, columns=[other for other in table.columns if other is not spare])
            return table.take(np.flatnonzero(codes == labels.index(query)))
    if own := next((column for column in table.columns if column.name == query), None):
        columns = [table.columns[0], own] if own.is_numeric else [own]
        return replace(table, columns=columns).take(np.flatnonzero(own.packed.lengths))
    if headed:
        known = examples(headed[0].coded.labels, 10)
        raise table.error(
            f"there is no query {quoted(query)}. Give {as_typed('query')} one of {known}."
        )
    remarks.extend(
        Remarks(warnings=setting.options.ignored(["query"], "a table that holds no such query"))
    )
    return None


def _changes(column: Column) -> int:
    return np.count_nonzero(np.diff(column.coded.codes))


def _check_one_query(setting: Setting, column: Column) -> None:
    if len(labels := column.coded.labels) > 1:
        by = [{"by": column.name}] * hasattr(setting.options, "by")
        cause = (
            f"there are several queries. Give {as_typed('query')} one of {examples(labels, 10)}"
            f"{f', or take each in turn with {as_typed(by=column.name)}' * len(by)}."
        )
        raise Question(setting.table.error(cause), [*by, {"query": labels[0]}])


def _without_covariates(setting: Setting, remarks: Remarks) -> Table | None:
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
    remarks.note(
        f"{table.label}: used the rows whose {tests.name} is {quoted(own)}, and left out "
        f"{counted(len(table) - len(kept), 'row')} for {examples(label for label in labels if label != own)}."
    )
    return table.take(kept)


def _with_zeros_as_gaps(setting: Setting, remarks: Remarks) -> Table | None:
    """Where the other numbers are ranks, 0 stands for none. Points look the same, so it is asked."""
    table, options = setting.table, setting.options
    if setting.tool or options.layout == "sets" or options.best not in (None, "low"):
        return None
    block = zeros_among_ranks(table)
    if block and options.best and not options.missing:
        remarks.warn(
            f"{table.label}: 0 was read as the top. If it means 'not ranked', pass "
            f"{as_typed(missing='below')} or {as_typed(missing='unknown')}."
        )
    if not block or (options.best and not options.missing):
        return None
    remarks.note(f"{table.label}: 0 was read as 'not ranked'.")

    def blanked(column: Column) -> Column:
        cells = [cell_text(value) if value else "" for value in table.values(column).tolist()]
        return replace(column, cells=arrow.from_text(cells))

    return replace(table, columns=[blanked(one) if one in block else one for one in table.columns])


def zeros_among_ranks(table: Table) -> list[Column]:
    """The columns down which, or along whose rows, all but the zeros are ranks."""
    if not any("0" in column.sample or "0.0" in column.sample for column in table.columns[:50]):
        return []
    plain = [
        one
        for one in table.columns
        if not names_no_list(one.name) and not NO_HEADING.fullmatch(one.name)
    ]
    numeric = [
        one
        for one in plain
        if one.is_numeric and not one.has_words and (one.named or not table.form.header)
    ]
    down = [
        column for column in numeric[:_LISTS_TRIED] if _are_ranks_but_zeros(table.values(column))
    ]
    if len(down) >= max(2, len(numeric[:_LISTS_TRIED]) - 1) and _hold_gaps(
        [*map(table.values, down)]
    ):
        return [column for column in numeric if column in down or column is not table.columns[0]]
    small = [column for column in numeric if not (table.values(column) > len(numeric)).any()]
    for block in small, small[1:], small[:-1]:
        rows = list(np.array([table.values(column)[:_LISTS_TRIED] for column in block]).T)
        if len(block) > 2 and all(map(_are_ranks_but_zeros, rows)) and _hold_gaps(rows):
            return block
    ranks = [one for one in table.columns if one.is_numeric and mentions_rank(one.name)]
    return ranks if len(ranks) == 1 and _has_gaps_in_groups(table, ranks[0]) else []


def _has_gaps_in_groups(table: Table, rank: Column) -> bool:
    """The same for one column of ranks: as a whole, or under each label of another column."""
    labels = (one for one in table.columns[:_COLUMNS_TRIED] if one is not rank)
    values = table.values(rank)
    for codes in np.zeros(len(table), int), *(one.coded.codes for one in labels):
        lists = [values[codes == code] for code in range(min(codes.max() + 1, _LISTS_TRIED))]
        if all(map(_are_ranks_but_zeros, lists)) and _hold_gaps(lists):
            return True
    return False


def _are_ranks_but_zeros(values: Floats) -> bool:
    return (are_ranks(values[values != 0]) and bool((values == 1).any())) or not values.any()


def _hold_gaps(lists: list[Floats]) -> bool:
    """Ranks that start at 0 have one in every list, and sets have nothing above 1."""
    zeros = [int((values == 0).sum()) for values in lists if values.any()]
    return any(zeros) and set(zeros) != {1} and any((values > 1).any() for values in lists)
