"""The part of a table that is to be read: without the columns and rows that are not meant."""

from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.read.cells.headings import mentions_rank, names_query
from ranktool.read.cells.table import Column, Table
from ranktool.read.recognise.gaps import with_marks_as_gaps
from ranktool.read.recognise.setting import Setting
from ranktool.read.recognise.tools import TREC
from ranktool.read.remarks import Question

# The tests of a variant itself, in the order of preference, as PLINK and regenie name them.
_VARIANT_TESTS = ("ADD", "DOM", "REC", "HET", "GENO_2DF", "GENO", "ALLELIC", "TREND")
_COLUMNS_TRIED = 8


def narrowed(setting: Setting) -> Setting:
    setting = _without_ignored(setting) if setting.options.ignore_columns else setting
    for step in _of_one_query, _without_covariates, with_marks_as_gaps:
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
