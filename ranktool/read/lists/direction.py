"""Signed evidence: the strength of an item's score, with the sign of its effect."""

import re
from collections.abc import Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Best, Floats, Indices, Mask, Names, Rankings, sort_keys, tie_intervals
from ranktool.read.cells.headings import names_log_p
from ranktool.read.cells.numbers import Numbers
from ranktool.read.cells.table import Column
from ranktool.read.lists.listing import Listing
from ranktool.read.readings.setting import Setting
from ranktool.read.remarks import Question, Remarks

# Headings of an effect. A ratio above 1 is a rise, and one below 1 a fall; a difference has a sign.
_RATIO = re.compile(
    r"a?[oh]r|i?rr|fc|fold|exp(b|beta|coef|estimate)"
    r"|(?!.*log|ln).*(ratio|foldchange|foldenrichment|relativerisk)"
)
_DIFFERENCE = re.compile(r"[btz]|nes|ln.*|.*(log|lfc|beta|coef|diff|score|stat).*")
_NO_ALLELE = ["", ".", "NA"]
_PAST_DOUBLES = 324  # -log10 of the smallest double, rounded up
# The top that is searched for opposite signs: a tenth of the list, within these bounds.
_SHALLOWEST, _DEEPEST = 10, 200
# Unrelated effects are opposite half of the time, and studies that agree almost never.
_OFTEN, _FEWEST_OPPOSITE = 1 / 3, 3
_MOST_LISTS = 2000  # every pair of lists is compared


def evidence_of(
    setting: Setting, listing: Listing, score: Column | None, rows: Indices, remarks: Remarks
) -> Floats | None:
    """For each of a list's rows; None where no column gives the sign."""
    table, tool, effect = setting.table, setting.tool, setting.effect
    if tool and not setting.options.effect_column:
        effect = (tool.contrasts(table).get(score) if score else None) or effect
        fall, rise = map(table.find, tool.sides) if tool.sides else (None, None)
        if fall and rise and score in (fall, rise):
            falls, rises = (
                _strength(table.numbers(side).take(rows), "low") for side in (fall, rise)
            )
            return np.where(rises > falls, rises, -falls)
    if effect is None or not len(rows):
        return None
    effects = (
        table.numbers(effect).values if setting.options.effect_column else table.values(effect)
    )
    is_ratio = _holds_ratios(setting, effect, effects, remarks)
    signs, scores = np.sign(effects[rows] - is_ratio), listing.numbers.values.astype(float)
    # The score may carry the sign itself, as a fold change or a t statistic does.
    if effect is score:
        return _log2(scores) if is_ratio else scores
    if (
        score
        and _RATIO.fullmatch(score.key)
        and _agree(_log2(scores), signs)
        and not (scores < 0).any()
    ):
        return _log2(scores)
    if _has_both_signs(scores) and _agree(scores, signs):
        return scores
    return np.asarray(signs * _strength(listing.numbers, listing.best))


def _holds_ratios(setting: Setting, effect: Column, values: Floats, remarks: Remarks) -> bool:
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
        remarks.warn(
            f"{setting.table.label}: no effect in column {quoted(effect.name)} is negative. They "
            f"were read as {taken}. If they are {other}, rename the column to '{heading}'."
        )
    return is_ratio


def _agree(scores: Floats, signs: Floats) -> bool:
    return not (np.sign(scores) * signs < 0).any()


def _log2(ratios: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log2(ratios)


def effect_alleles(setting: Setting, rows: Indices) -> Names | None:
    """For each of a list's variants, the allele whose effect the file gives."""
    column = setting.tool.effect_allele(setting.table) if setting.tool else None
    if column is None or setting.effect is None:
        return None
    codes, labels = column.coded
    return np.array([label.upper() for label in labels], object)[codes[rows]]


def check_alleles(
    listings: Sequence[Listing], names: Sequence[str], options: InputOptions, remarks: Remarks
) -> None:
    """A variant's effect changes sign with the allele that it is given for.

    Signs are not flipped to match: files may also differ in strand, which they do not record.
    """
    with_alleles = [(one, one.alleles) for one in listings if one.alleles is not None]
    if len(with_alleles) < 2:
        return
    known = np.full(len(names), "", object)
    for listing, alleles in with_alleles:
        earlier, is_given = known[listing.codes], ~np.isin(alleles, _NO_ALLELE)
        if (clashes := np.flatnonzero(is_given & (earlier != "") & (earlier != alleles))).size:
            row = clashes[0]
            cause = (
                f"{listing.source}: the effect allele of {counted(len(clashes), 'variant')} differs "
                f"from an earlier list's, so their signs cannot be compared. For "
                f"{quoted(names[listing.codes[row]])} it is {alleles[row]} here, and {earlier[row]} "
                "there. Harmonise the files to the same alleles"
            )
            if options.is_signed:
                raise InputError(f"{cause}, or leave {as_typed('direction')} out.")
            remarks.warn(f"{cause} before you rely on any sign. Ranks by p-value are not affected.")
            return
        known[listing.codes[is_given]] = alleles[is_given]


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
            signed = [
                column
                for column in table.columns
                if column.is_numeric and _has_both_signs(table.values(column))
            ]
            raise unsigned(listing, [column.name for column in signed])
        listing.evidence = values.astype(float)
    way = 1 if options.direction == "up" else -1
    if options.cutoff is not None:
        is_own_sign = np.array_equal(listing.evidence, values, equal_nan=True) and (
            listing.best != "low" or (values < 0).any()
        )
        passes = passing(values, "abs" if is_own_sign else listing.best, options.cutoff)
        if np.array_equal(listing.evidence, _log2(values.astype(float)), equal_nan=True):
            passes = np.abs(listing.evidence) >= np.abs(_log2(np.array(options.cutoff)))  # 2 as ½
        listing.passes_cutoff = passes & (way * listing.evidence > 0)
    listing.numbers, listing.kind = Numbers(listing.evidence), "scores"
    listing.best = "high" if way > 0 else "low"


def unsigned(listing: Listing, columns: Sequence[str] = ()) -> Question:
    return Question(
        f"{listing.source}: {as_typed('direction')} needs the sign of each item's effect, and "
        f"none is known. Name the column that has it with {as_typed('effect_column')}.",
        [{"effect_column": name} for name in columns],
    )


def warn_of_opposite_signs(
    rankings: Rankings, listings: Sequence[Listing], remarks: Remarks
) -> None:
    """Lists ranked without regard to sign agree perfectly even when their effects are opposite."""
    if rankings.signed_evidence is None:
        return
    blind = [j for j, listing in enumerate(listings) if _ignores_sign(listing)][:_MOST_LISTS]
    if len(blind) < 2:
        return
    depths = np.minimum(np.clip(rankings.extent // 10, _SHALLOWEST, _DEEPEST), rankings.listed)
    on_top = ((rankings.first > 0) & (rankings.first <= depths))[:, blind]
    rows = np.flatnonzero(on_top.sum(axis=1) > 1)
    signs = np.nan_to_num(np.sign(rankings.signed_evidence[rows][:, blind])) * on_top[rows]
    shared = np.abs(signs).T @ np.abs(signs)
    opposite = (shared - signs.T @ signs) / 2
    opposite[opposite < _OFTEN * shared] = 0
    a, b = np.unravel_index(opposite.argmax(), opposite.shape)
    if opposite[a, b] >= min(_FEWEST_OPPOSITE, len(rankings.first)):
        remarks.warn(
            f"Lists {quoted(rankings.lists[blind[a]])} and {quoted(rankings.lists[blind[b]])} "
            f"share {shared[a, b]:,.0f} top items, but {opposite[a, b]:,.0f} of them move in "
            f"opposite directions, which this ranking counts as agreement. Pass "
            f"{as_typed(direction='up')} or {as_typed(direction='down')} to rank by signed evidence."
        )


def _ignores_sign(listing: Listing) -> bool:
    if listing.evidence is None or listing.best == "abs":
        return listing.best == "abs"
    return not np.array_equal(listing.evidence, listing.numbers.values, equal_nan=True)


def _has_both_signs(values: Floats) -> bool:
    return bool((values < 0).any() and (values > 0).any())
