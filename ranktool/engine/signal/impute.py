"""Multiple imputation, pooled by Rubin's rules: section 5.2 of the thesis."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import stdtrit

from ranktool.commands.impute.options import ImputeOptions
from ranktool.engine.canonical import canonical
from ranktool.engine.signal import thesis
from ranktool.engine.signal.bootstrap import resampled
from ranktool.engine.signal.completion import complete, donates_scores
from ranktool.engine.signal.diagnostics import diagnose
from ranktool.engine.signal.resampling import (
    Estimate,
    Fitted,
    calibrated,
    fit,
    relative_errors,
    replicate_signals,
)
from ranktool.engine.signal.scale import (
    reference_row,
    relative,
    relative_interval,
    signal_interval,
    unit,
)
from ranktool.engine.signal.signal import (
    by_mean_rank,
    lead,
    notes_on,
    prepared,
    resolved_for,
    signal_table,
)
from ranktool.engine.signal.stability import stability_table
from ranktool.errors import InputError
from ranktool.rankings import Floats, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table
from ranktool.wording import counted, examples

_FEW_DONORS = 3
_MOST_CELL_FITS = 2e10  # some hours of one core
_LEAST_CORRELATION = 0.7


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ImputeResult(Result):
    may_be_empty = ("summary.correlation_with_direct",)

    verbatim = ("tables",)

    rankings: Rankings
    completed: list[Floats]
    show: int
    level: float
    reference: str | None

    def side_tables(self) -> Mapping[str, Table]:
        tables = {"stability": stability_table(self.columns, self.show)}
        if self.completed:
            data, count = self.rankings, len(self.completed)
            rows, columns = np.argsort(data.items), np.argsort(data.lists)
            cells = np.ix_(columns, rows)
            tables["tables"] = {
                "imputation": np.repeat(np.arange(1, count + 1), data.first.size),
                "list": np.tile(np.array(data.lists, object)[columns].repeat(len(rows)), count),
                "item": np.tile(data.items[rows], count * len(columns)),
                "score": np.concatenate([each.T[cells].ravel() for each in self.completed]),
                "imputed": np.tile(~data.ranked.T[cells].ravel(), count),
            }
        return tables


@dataclass(frozen=True)
class _Study:
    data: Rankings
    direct: Fitted
    by_scores: bool
    reference: int | None
    options: ImputeOptions


@dataclass(frozen=True)
class Pooled:
    se: Floats
    missing_information: Floats
    quantile: Floats


def impute(rankings: Rankings, options: ImputeOptions, replicator: Replicator) -> ImputeResult:
    is_whole = not rankings.unseen and bool(rankings.ranked.all())
    if is_whole:
        data, reference = prepared(rankings, options, fits=options.resamples)
    else:
        _check(rankings, options)
        data = canonical(rankings, with_values=True)
        data = data if options.method == "ep" else by_mean_rank(data)
        reference = reference_row(data.items, options.reference)
    study = _Study(data, fit(data, options), donates_scores(data), reference, options)
    if is_whole:
        values = data.mid_ranks if data.scores is None else data.scores
        moments = _moments(resampled(study.direct, options, replicator), reference)
        parts = [(moments, values if options.keep_tables else None)]
    else:
        parts = list(
            replicator.run(
                _imputation, study, stream="imputations", count=options.imputations, batch=1
            )
        )
    estimates, errors = np.array([moments for moments, _ in parts]).transpose(1, 2, 0, 3)
    direct = study.direct.posterior
    signal, direct_se = unit(estimates[0].mean(axis=0)), direct.errors(direct.signal)
    pooled = rubin(estimates[0], errors[0], options.level)
    has_few = (data.assessed.sum(axis=1) < _FEW_DONORS) & ~data.assessed.all(axis=1)
    se = np.where(has_few, np.maximum(pooled.se, direct.errors(signal)), pooled.se)
    columns = {
        "se": se,
        **signal_interval(signal, pooled.quantile * se),
        "missing_information": pooled.missing_information,
    }
    if reference is not None:
        theirs = rubin(estimates[1], errors[1], options.level)
        half = theirs.quantile * theirs.se * np.maximum(se / pooled.se, (se / pooled.se)[reference])
        columns |= relative_interval(signal, reference, half)
    table = signal_table(
        data.items, signal, columns | {"direct_signal": direct.signal, "direct_se": direct_se}
    )
    share = 1 - data.listed.sum() / (data.total * len(data.lists))
    agreement = float(signal @ direct.signal)
    return ImputeResult(
        columns=table,
        summary={
            "best": table["item"][0],
            "share_imputed": share,
            "correlation_with_direct": agreement,
        },
        finding=(
            f"{lead(table)} {share:.0%} of the cells were imputed, and the result correlates "
            f"{agreement:.2f} with the estimate that imputes nothing."
        ),
        notes=(*_how_filled(study), *notes_on(options)),
        warnings=(
            *diagnose(data, direct).warnings,
            *([] if is_whole else _warnings(table, agreement, sorted(data.items[has_few]))),
        ),
        resolved=resolved_for(options),
        rankings=data,
        completed=[values for _, values in parts if values is not None],
        show=options.show,
        level=options.level,
        reference=options.reference,
    )


def rubin(estimates: Floats, errors: Floats, level: float) -> Pooled:
    """Equation 5.6, from imputations × items, with Rubin's degrees of freedom."""
    m = len(estimates)
    between = (1 + 1 / m) * estimates.var(axis=0, ddof=min(1, m - 1))
    total = (errors**2).mean(axis=0) + between
    share = between / np.maximum(total, 1e-300)
    degrees = max(m - 1, 1) / np.maximum(share, 1e-6) ** 2
    return Pooled(np.sqrt(total), share, stdtrit(degrees, (1 + level) / 2))


def _check(rankings: Rankings, options: ImputeOptions) -> None:
    if len(unobserved := sorted(rankings.items[~rankings.assessed.any(axis=1)])):
        raise InputError(
            f"No study observed {examples(unobserved)}, so there is nothing to impute from. "
            "Delete those rows."
        )
    if rankings.unseen and not rankings.is_complete:
        raise InputError(
            f"--total adds {counted(rankings.unseen, 'item')} that no study observed, so there is "
            "nothing to impute from. Leave --total out."
        )
    fits = options.imputations * options.resamples
    if options.method != "ep":
        thesis.check_cost(rankings.total, len(rankings.lists), options, fits)
    if fits * rankings.total * len(rankings.lists) > _MOST_CELL_FITS:
        raise InputError(
            f"{fits:,} fits to {counted(rankings.total, 'item')} would take many hours. Use "
            "'ranktool bootstrap', which takes gaps as they are, or fewer --imputations and --resamples."
        )


def _imputation(study: _Study, rng: Generator, _: range) -> tuple[Floats, Floats | None]:
    completed = complete(study.data, study.direct.posterior, study.by_scores, rng)
    fitted = fit(completed.rankings, study.options, reported=len(study.data.items))
    estimate = calibrated(
        fitted, replicate_signals(fitted, rng, range(study.options.resamples)), rng
    )
    return _moments(
        estimate, study.reference
    ), completed.values if study.options.keep_tables else None


def _moments(estimate: Estimate, reference: int | None) -> Floats:
    """The estimates and their errors: of the signal, and then of any `relative`."""
    if reference is None:
        return np.array([[estimate.signal], [estimate.se]])
    ratios, errors = relative(estimate.signal, reference), relative_errors(estimate, reference)
    return np.array([[estimate.signal, ratios], [estimate.se, errors]])


def _how_filled(study: _Study) -> list[str]:
    data, notes = study.data, []
    if not data.assessed.all():
        donated = "scores" if study.by_scores else "relative positions"
        weights = "all equally likely" if data.weights is None else "in proportion to the weights"
        notes.append(f"Gaps take the same item's {donated} in other lists, {weights}.")
    if (data.listed < data.extent).any():
        notes.append("Items below a cut are ordered by draws from the fitted model.")
    return notes or ["Nothing is missing, so this is the result of 'ranktool bootstrap'."]


def _warnings(table: Table, agreement: float, with_few_donors: list[str]) -> list[str]:
    warnings = []
    if with_few_donors:
        warnings.append(
            f"Fewer than {_FEW_DONORS} studies observed {examples(with_few_donors)}. Imputing only "
            "repeats those few values, so the error without imputation is used where it is larger."
        )
    apart = np.abs(table["signal"] - table["direct_signal"]) > 2 * np.hypot(
        table["se"], table["direct_se"]
    )
    if apart.any() or agreement < _LEAST_CORRELATION:
        which = f" on {examples(table['item'][apart])}" if apart.any() else ""
        warnings.append(
            f"The estimates with and without imputation disagree{which}. Scores may not be "
            "comparable across the studies; direct_signal does not assume that they are."
        )
    return warnings
