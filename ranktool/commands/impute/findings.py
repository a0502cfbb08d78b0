"""What impute says of its result."""

from collections.abc import Iterator

import numpy as np

from ranktool.commands.signal.findings import lead
from ranktool.engine.signal.completion import donates_scores
from ranktool.engine.signal.impute import FEW_DONORS, has_gaps
from ranktool.rankings import Rankings
from ranktool.result import Table
from ranktool.spelling import as_called
from ranktool.wording import examples, percent

_LEAST_CORRELATION = 0.7  # below it, the two estimates share less than half their variance


def finding(table: Table, share_imputed: float, correlation: float, is_clear: bool) -> str:
    if not share_imputed:
        return lead(table, is_clear)
    return (
        f"{lead(table, is_clear)} {percent(share_imputed)} of the cells were imputed, and the "
        f"result correlates {correlation:.2f} with the estimate that imputes nothing."
    )


def how_filled(rankings: Rankings) -> Iterator[str]:
    if not has_gaps(rankings):
        yield f"Nothing is missing, so this is the result of {as_called('bootstrap')}."
    if not rankings.assessed.all():
        donated = "scores" if donates_scores(rankings) else "relative positions"
        how = "all equally likely" if rankings.weights is None else "in proportion to the weights"
        yield f"Gaps take the same item's {donated} in other lists, {how}."
    if (rankings.listed < rankings.extent).any():
        yield "Items below a cut are ordered by draws from the fitted model."


def warnings(table: Table, correlation: float, with_few_donors: list[str]) -> Iterator[str]:
    if with_few_donors:
        yield (
            f"Fewer than {FEW_DONORS} studies observed {examples(with_few_donors)}. Imputing only "
            "repeats those few values, so the error without imputation is used where it is larger."
        )
    differences = np.abs(table["signal"] - table["direct_signal"])
    apart = differences > 2 * np.hypot(table["se"], table["direct_se"])
    if apart.any() or correlation < _LEAST_CORRELATION:
        which = f" on {examples(table['item'][apart])}" if apart.any() else ""
        yield (
            f"The estimates with and without imputation disagree{which}. Scores may not be "
            "comparable across the studies; direct_signal does not assume that they are."
        )
