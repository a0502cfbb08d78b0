"""Multiple imputation, pooled by Rubin's rules: section 5.2 of the thesis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.replication import Replicates
from ranktool.engine.signal.completion import complete
from ranktool.engine.signal.model import Fitted, fit_completed
from ranktool.engine.signal.resampling import Estimate, bootstrap, bootstrap_in_turn
from ranktool.engine.signal.scale import relative, unit
from ranktool.rankings import Floats, Mask, Rankings

# The constants were set by judgement, and `benchmarks/validation/imputation.py` checks the result.
FEW_DONORS = 3  # one or two values say next to nothing of their own spread


@dataclass(frozen=True, kw_only=True)
class Study:
    """Lists with gaps, and how each completed table is to be analysed."""

    direct: Fitted  # the fit that imputes nothing
    fills: bool  # false where there is no gap, or the gaps are left as they are
    by_scores: bool  # whether gaps take scores, or else relative positions
    resamples: int
    reference: int | None
    keeps_tables: bool


@dataclass(frozen=True, kw_only=True)
class Imputation:
    """What one completed table gives."""

    signal: Floats
    se: Floats
    relative: tuple[Floats, Floats] | None  # with a reference: the ratios and their errors
    table: Floats | None
    converged: bool = True  # the fit to the completed table


@dataclass(frozen=True)
class RubinsRules:
    se: Floats
    missing_information: Floats
    quantile: Floats  # of Student's t


@dataclass(frozen=True, kw_only=True)
class Pooled:
    signal: Floats
    se: Floats
    half_width: Floats
    missing_information: Floats
    relative_half_width: Floats | None
    has_few_donors: Mask


def has_gaps(rankings: Rankings) -> bool:
    return bool(rankings.unseen or not rankings.ranked.all())


def imputations(study: Study, count: int, replicates: Replicates) -> list[Imputation]:
    """The analysis of `count` completed tables; or of the table itself, if no gap is filled."""
    rankings = study.direct.rankings
    if study.fills:
        return list(replicates.run(_impute_once, study, stream="imputations", count=count, batch=1))
    table = rankings.mid_ranks if rankings.scores is None else rankings.scores
    estimate = bootstrap(study.direct, study.resamples, replicates)
    return [_imputation(study, estimate, table, replicates.generator("draws"))]


def pool(study: Study, imputed: Sequence[Imputation], level: float) -> Pooled:
    """One estimate from all. An item with few donors keeps at least its error without imputing."""
    signals = np.array([one.signal for one in imputed])
    signal = unit(signals.mean(axis=0))
    rules = rubin(signals, np.array([one.se for one in imputed]), level)
    assessed = study.direct.rankings.assessed
    has_few = (assessed.sum(axis=1) < FEW_DONORS) & ~assessed.all(axis=1)
    se = np.where(has_few, np.maximum(rules.se, study.direct.posterior.errors(signal)), rules.se)
    relative_half_width = None
    if study.reference is not None:
        ratios, errors = np.array([one.relative for one in imputed]).swapaxes(0, 1)
        of_ratios, widening = rubin(ratios, errors, level), se / rules.se
        relative_half_width = (
            of_ratios.quantile * of_ratios.se * np.maximum(widening, widening[study.reference])
        )
    return Pooled(
        signal=signal,
        se=se,
        half_width=rules.quantile * se,
        missing_information=rules.missing_information,
        relative_half_width=relative_half_width,
        has_few_donors=has_few,
    )


def rubin(estimates: Floats, errors: Floats, level: float) -> RubinsRules:
    """Equation 5.6 of the thesis, from imputations × items, with Rubin's degrees of freedom."""
    from scipy.special import stdtrit

    m = len(estimates)
    between = (1 + 1 / m) * estimates.var(axis=0, ddof=min(1, m - 1))
    total = (errors**2).mean(axis=0) + between
    share = between / np.maximum(total, 1e-300)
    degrees = max(m - 1, 1) / np.maximum(share, 1e-6) ** 2
    return RubinsRules(np.sqrt(total), share, stdtrit(degrees, (1 + level) / 2))


def _impute_once(study: Study, rng: Generator, _: range) -> Imputation:
    completed = complete(study.direct, study.by_scores, rng)
    fitted = fit_completed(study.direct, completed.rankings)
    estimate = bootstrap_in_turn(fitted, study.resamples, rng)
    imputation = _imputation(study, estimate, completed.values, rng)
    return replace(imputation, converged=fitted.posterior.converged)


def _imputation(study: Study, estimate: Estimate, table: Floats, rng: Generator) -> Imputation:
    signal, reference, ratios = estimate.signal, study.reference, None
    if reference is not None:
        ratios = relative(signal, reference), estimate.relative_errors(reference, rng)
    return Imputation(
        signal=signal, se=estimate.se, relative=ratios, table=table if study.keeps_tables else None
    )
