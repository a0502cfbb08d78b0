"""A study's effects, with their standard errors and p-values, as its table gives them."""

import re

import numpy as np

from ranktool.rankings import Floats
from ranktool.read.cells.headings import names_log_p, names_raw_p
from ranktool.read.cells.table import Column, Table

_ERRORS = ("lfcSE", "SE", "standard_error", "StdErr", "std.error", "LOG(OR)_SE", "sebeta")
_BOUNDS = (
    *(("CI.L", "CI.R"), ("L95", "U95"), ("LCI_Effect", "UCI_Effect"), ("conf.low", "conf.high")),
    *(("ci_lower", "ci_upper"), ("ci.lb", "ci.ub"), ("lower_ci", "upper_ci"), ("lower", "upper")),
)
_Z_OF_95 = 1.959964
# By heading. A ratio's scale is that of its logarithm.
_SCALES = {
    "natural log fold change": r"avglogfc|ln(fc|foldchange)",  # Seurat before version 4
    "log2 fold change": r"(avg|mean)?(log2?|l2?)?(fc|fold|foldchanges?)",
    "log odds ratio": r"(log|ln)?(a?or|oddsratio)",
    "log hazard ratio": r"(log|ln)?(a?hr|hazardratio)",
    "regression coefficient": r"b|beta|coef(ficient)?|estimate",
}


def estimates_in(
    table: Table, effect: Column, error: Column | None, score: Column | None, *, is_ratio: bool
) -> tuple[Floats, str]:
    """Rows × (effect, standard error, p-value), and their scale. A ratio's error is its log's."""
    scale = next((name for name, keys in _SCALES.items() if re.fullmatch(keys, effect.key)), None)
    logarithm = np.log2 if scale == "log2 fold change" else np.log

    def on_scale(column: Column) -> Floats:
        values = column.values.astype(float)
        return logarithm(np.where(values > 0, values, np.nan)) if is_ratio else values

    values, errors = on_scale(effect), np.full(len(table), np.nan)
    if len(bounds := error_columns(table, error)) == 1:
        errors = bounds[0].values.astype(float)
    elif bounds:
        lower, upper = map(on_scale, bounds)
        if not ((values < lower) | (values > upper)).any():  # or they bound something else
            errors = (upper - lower) / (2 * _Z_OF_95)
    elif effect.key == "logfc" and (t := _numbers(table, "t")):  # limma
        errors = values / np.where(t.values != 0, t.values, np.nan)

    cells = np.column_stack([values, np.where(errors > 0, errors, np.nan), _p_values(table, score)])
    named = scale or (f"log {effect.name}" if is_ratio else effect.name).casefold()
    return np.where(np.isfinite(cells), cells, np.nan), named


def error_columns(table: Table, named: Column | None) -> list[Column]:
    """The column of standard errors, or else the two bounds of an interval."""
    if error := named or _numbers(table, *_ERRORS):
        return [error]
    pairs = ((_numbers(table, lower), _numbers(table, upper)) for lower, upper in _BOUNDS)
    return next(([lower, upper] for lower, upper in pairs if lower and upper), [])


def _numbers(table: Table, *headings: str) -> Column | None:
    column = table.find(*headings)
    return column if column and column.is_numeric else None


def _p_values(table: Table, score: Column | None) -> Floats:
    """Those that the list is ranked by, or else the table's own."""
    for column in [score, *table.columns] if score else table.columns:
        if column.is_numeric and names_raw_p(column.name):
            return column.values.astype(float)
        if column.is_numeric and names_log_p(column.name):
            return np.asarray(10.0 ** -np.abs(column.values))
    return np.full(len(table), np.nan)
