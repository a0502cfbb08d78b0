"""Bradley and Terry's (1952) model: a side's expected score is logistic in its lead.

A tie is half a point, which scatters less than a win or a loss. So the likelihood is a quasi-
likelihood (Wedderburn 1974), whose dispersion is the share of a coin's variance that the ties leave.
"""

from dataclasses import dataclass, replace

import numpy as np

from ranktool.engine.ratings.information import Design, Information
from ranktool.pairs import Pairs
from ranktool.rankings import Floats

FLAT = 1e-4  # a prior precision that only keeps an unbeaten item's strength a number
WEAK = 0.1  # one that allows far wider strengths than games ever show
_HELD = 1e24  # a factor on a prior precision that lets no step move the parameter
# Flat ones for the order effect alone, and among covariates, which may be nearly collinear.
_EFFECT_PRECISION, _AMONG_COVARIATES = 0.01, 1e-6
# The strengths' variance is drawn to 1 by two pseudo-items, so it can reach neither 0 nor infinity.
_PSEUDO_ITEMS = 2
_TOLERANCE, _MOST_STEPS, _LONGEST_STEP = 1e-7, 200, 2.0  # the step is in log odds
_SETTLED = 1e-3  # a relative change in the prior or the dispersion, past which they are left alone


@dataclass(frozen=True, kw_only=True)
class Fit:
    parameters: Floats
    information: Information
    residuals: Floats  # for each row: points over those expected, divided by the dispersion
    dispersion: float
    steps: int
    converged: bool
    of_effects: "Fit | None" = None  # the fit that the effects were taken from, if not this one

    @property
    def design(self) -> Design:
        return self.information.design

    @property
    def strengths(self) -> Floats:
        """In log odds, with a mean of 0."""
        strengths = self.parameters[: self.design.items]
        return np.asarray((strengths - strengths.mean()).round(11) + 0.0)

    @property
    def effects(self) -> dict[str, float]:
        """The log odds of each covariate."""
        effects = self.parameters[self.design.items :].tolist()
        return dict(zip(self.design.covariates, effects, strict=True))


def expected_score(log_odds: Floats) -> Floats:
    scores: Floats = (1 + np.tanh(log_odds / 2)) / 2
    return scores


def typical_size(covariate: Floats) -> float:
    """Its root mean square where it is not 0; 1 if it always is."""
    return float(np.sqrt((covariate**2).sum() / max(np.count_nonzero(covariate), 1))) or 1.0


def fit_pairs(
    pairs: Pairs,
    *,
    order_effect: bool = False,
    precision: float | None = None,
    start: Fit | None = None,
) -> Fit:
    """Newton's method. Without a `precision`, that of the strengths' normal prior is learned.

    A covariate that goes with strength would take up what such a prior takes from the strengths.
    So the effects are then found under a weak prior, and held.
    """
    held = None
    if precision is None and pairs.covariates:
        start = held = fit_pairs(pairs, order_effect=order_effect, precision=WEAK, start=start)
    design, games = Design(pairs, order_effect), pairs.games
    parameters, items = np.zeros(design.size), design.items
    if start:
        parameters[:items] = start.parameters[:items]
        parameters[items:] = [start.effects.get(name, 0) for name in design.covariates]
    flat = np.array([typical_size(own) ** 2 for own in design.covariates.values()])
    flat *= _AMONG_COVARIATES if pairs.covariates else _EFFECT_PRECISION
    learned, dispersion, converged = precision or 1.0, start.dispersion if start else 1.0, False
    for steps in range(1, _MOST_STEPS + 1):  # noqa: B007
        expected = expected_score(design.log_odds(parameters))
        variances = games * expected * (1 - expected)
        prior = np.append(np.full(items, learned), flat)
        residuals = (pairs.points - games * expected) / dispersion
        stiffness = np.append(prior[:items], flat * _HELD) if held else prior
        information = Information(design, variances / dispersion, stiffness)
        slopes = design.totals(residuals) - prior * parameters
        step = information.solve(slopes[:, None], 1e-4)[:, 0]
        longest = np.abs(design.log_odds(step)).max()
        parameters += step * min(1, _LONGEST_STEP / max(longest, 1e-300))
        updates = (
            precision or _precision(parameters[:items], information),
            _dispersion(pairs, variances),
        )
        if not np.allclose(updates, (learned, dispersion), rtol=_SETTLED, atol=0):
            learned, dispersion = updates
        elif converged := bool(longest < _TOLERANCE):
            break
    return Fit(
        parameters=parameters,
        information=replace(information, prior=prior) if held else information,
        residuals=residuals,
        dispersion=dispersion,
        steps=steps,
        converged=converged,
        of_effects=held,
    )


def _precision(strengths: Floats, information: Information) -> float:
    """MacKay's (1992) update: how many strengths the games determine, over their sum of squares."""
    determined = (1 - information.prior[: len(strengths)] * information.rough_variances()).sum()
    return float((determined + _PSEUDO_ITEMS) / ((strengths**2).sum() + _PSEUDO_ITEMS))


def _dispersion(pairs: Pairs, variances: Floats) -> float:
    """A score x has the variance p(1 − p) less the mean of x(1 − x), which is a quarter for a tie.

    Each item adds a game that is no tie, so that a few games which all tie prove little.
    """
    coins = variances.sum() + len(pairs.items) / 4
    return float(max(1 - pairs.undecided.sum() / coins, len(pairs.items) / 4 / coins))
