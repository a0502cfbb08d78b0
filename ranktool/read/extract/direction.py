"""A study's effects: as signed evidence, which is a score's strength with the effect's sign, and as
estimates with their standard errors."""

import re
from collections.abc import Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.rankings import Best, Floats, Indices, Mask, sort_keys, tie_intervals
from ranktool.read.cells.headings import names_log_p, names_raw_p
from ranktool.read.cells.numbers import Numbers
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract.listing import Listing
from ranktool.read.recognise.reading import Setting

# Headings of an effect. A ratio above 1 is a rise, and one below 1 a fall; a difference has a sign.
_RATIO = re.compile(
    r"a?[oh]r|i?rr|fc|fold|exp(b|beta|coef|estimate)"
    r"|(?!.*log|ln).*(ratio|foldchange|foldenrichment|relativerisk)"
)
_DIFFERENCE = re.compile(r"[btz]|nes|ln.*|.*(log|lfc|beta|coef|diff|score|stat).*")
_PAST_DOUBLES = 324  # -log10 of the smallest double, rounded up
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


def evidence_of(
    setting: Setting, listing: Listing, score: Column | None, rows: Indices
) -> Floats | None:
    """For each of a list's rows; None where no column gives the sign. It keeps any estimates."""
    table, tool, effect = setting.table, setting.tool, setting.effect
    if tool and not setting.options.effect_column:
        effect = (tool.contrasts(table).get(score) if score else None) or effect
        fall, rise = map(table.find, tool.sides) if tool.sides else (None, None)
        if fall and rise and score in (fall, rise):
            falls, rises = (_strength(side.numbers.take(rows), "low") for side in (fall, rise))
            return np.where(rises > falls, rises, -falls)
    if effect is None or not len(rows):
        values = listing.numbers.values
        return values.astype(float) if table.form.suffix == ".rnk" and (values < 0).any() else None
    effects = effect.numbers.values
    is_ratio = _holds_ratios(setting, effect, effects)
    if setting.options.keeps_effects:
        cells, listing.scale = _estimates_in(table, effect, setting.error, score, is_ratio=is_ratio)
        listing.estimates = cells[rows]
    signs, scores = np.sign(effects[rows] - is_ratio), listing.numbers.values.astype(float)
    # The score may carry the sign itself, as a fold change or a t statistic does.
    if effect is score:
        return _log2(scores) if is_ratio else scores
    may_be_ratios = score and _RATIO.fullmatch(score.key) and not (scores < 0).any()
    if may_be_ratios and _agree(_log2(scores), signs):
        return _log2(scores)
    if _has_both_signs(scores) and _agree(scores, signs):
        return scores
    return np.asarray(signs * _strength(listing.numbers, listing.best))


def _holds_ratios(setting: Setting, effect: Column, values: Floats) -> bool:
    """Under a vague heading, such as regenie's `Effect`, the values decide and the user is told."""
    if (values < 0).any():
        return False
    if (is_named := bool(_RATIO.fullmatch(effect.key))) or _DIFFERENCE.fullmatch(effect.key):
        return is_named
    is_ratio = _has_both_signs(values - 1)
    if is_ratio or setting.options.is_signed:
        taken, other, heading = (
            ("ratios, where one below 1 is a fall", "differences", "beta")
            if is_ratio
            else ("differences, all of them rises", "ratios", "ratio")
        )
        setting.table.file.warn(
            f"no effect in column {quoted(effect.name)} is negative. They "
            f"were read as {taken}. If they are {other}, rename the column to '{heading}'."
        )
    return is_ratio


def _agree(scores: Floats, signs: Floats) -> bool:
    return not (np.sign(scores) * signs < 0).any()


def _log2(ratios: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log2(ratios)


def log_changes(setting: Setting, score: Column) -> Floats | None:
    """The table's effects or signed scores, of a kind that is near 0 for most items."""
    column = setting.effect or score
    values = column.values
    if column.key == "nes":  # normalised to lie near 1 or -1
        return None
    if _RATIO.fullmatch(column.key) and not (values < 0).any():
        return _log2(values) if column is setting.effect or "fold" in column.key else None
    is_log = "log" in column.key and ("fc" in column.key or "fold" in column.key)
    return values if is_log or _has_both_signs(values) else None


def _strength(numbers: Numbers, best: Best) -> Floats:
    """Sizes that grow towards the list's top: -log10 of p-values, and else the scores' own."""
    values: Floats = numbers.values.astype(float)
    known = ~np.isnan(values)
    if best == "abs" or (best == "high" and not (values < 0).any()):
        return np.abs(values)
    if best == "low" and not (values > 0).any() and (values < 0).any():
        return -values  # log p
    is_p = best == "low" and not ((values < 0) | (values > 1)).any()
    is_tiny = values < np.finfo(float).tiny
    if is_p and not is_tiny.any():
        return -np.log10(values)
    places = np.full(len(values), np.nan)
    places[known] = known.sum() + 1 - tie_intervals(sort_keys(numbers.sortable, best)[known])[0]
    if not is_p:
        return places
    beyond = _PAST_DOUBLES + places - places[is_tiny].min()
    return np.where(is_tiny, beyond, -np.log10(np.where(is_tiny, 1, values)))


def are_signed(listings: Sequence[Listing]) -> bool:
    """Whether every list has signs: from its effects, or as scores that lie on both sides of 0."""
    bare = [listing for listing in listings if listing.evidence is None]
    if any(listing.kind != "scores" for listing in bare):
        return False
    two_sided = [_has_both_signs(listing.numbers.values) for listing in bare]
    could_be = (has or listing.best != "low" for has, listing in zip(two_sided, bare, strict=True))
    return not bare or (any(two_sided) and all(could_be))


def passing(values: Floats, best: Best, cutoff: float) -> Mask:
    """The values at the cutoff, or nearer the top."""
    return np.asarray(sort_keys(values, best) <= sort_keys(np.array([cutoff]), best))


def rank_by_signed_evidence(listing: Listing, setting: Setting) -> None:
    """Rank a list by its signed evidence, with the end that `direction` names on top."""
    values, options, table = listing.numbers.values, setting.options, setting.table
    if listing.evidence is None:
        has_falls = (values < 0).any() and ((values > 0).any() or not names_log_p(listing.column))
        if listing.kind != "scores" or not (has_falls or table.form.suffix == ".rnk"):
            raise unsigned(listing)
        listing.evidence = values.astype(float)
    way = 1 if options.direction == "up" else -1
    if options.cutoff is not None:
        is_evidence = np.array_equal(listing.evidence, values, equal_nan=True)
        is_own_sign = is_evidence and (listing.best != "low" or (values < 0).any())
        passes = passing(values, "abs" if is_own_sign else listing.best, options.cutoff)
        if np.array_equal(listing.evidence, _log2(values.astype(float)), equal_nan=True):
            passes = np.abs(listing.evidence) >= np.abs(_log2(np.array(options.cutoff)))  # 2 as ½
        listing.passes_cutoff = passes & (way * listing.evidence > 0)
    listing.numbers, listing.kind = Numbers(listing.evidence), "scores"
    listing.best = "high" if way > 0 else "low"


def unsigned(listing: Listing) -> InputError:
    return InputError(
        f"{listing.source}: {as_typed('direction')} needs the sign of each item's effect, and "
        f"none is known. Name the column that has it with {as_typed('effect_column')}."
    )


def _has_both_signs(values: Floats) -> bool:
    return bool((values < 0).any() and (values > 0).any())


def _estimates_in(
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
