"""How far the fitted parameters may be off. Every resample is one Newton step from the fit.

Independent games are redrawn from the model. Games that have categories are resampled by category
(Cameron and Miller 2015). The prior's mean is redrawn too, which allows for the shrinkage.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from ranktool.engine.ranks import LEAD_DRAWS, contenders
from ranktool.engine.ratings.fit import WEAK, Fit, expected_score, fit_pairs
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices

_DRAWS_FOR_ERRORS = 64  # of many items' errors only a small part comes from draws
_VALUES_A_BATCH, _FEWEST_A_BATCH = 4_000_000, 8
_ROUGH = 1e-3  # a tolerance that is fine for a random draw


@dataclass(frozen=True)
class Errors:
    fit: Fit

    @property
    def has_categories(self) -> bool:
        categories = self.fit.design.pairs.labels.get("category_column")
        return categories is not None and len(categories.labels) > 1

    @cached_property
    def unshrunk(self) -> "Errors":
        """Those of the same model with next to no shrinkage."""
        fit, design = self.fit, self.fit.design
        if fit.information.prior[0] <= WEAK:
            return self
        return Errors(
            fit_pairs(design.pairs, order_effect=design.has_order_effect, precision=WEAK, start=fit)
        )

    def _by_category(self, values: Floats, design: Any) -> Any:
        """Categories × parameters: the sums of these values of the rows."""
        from scipy.sparse import csr_array

        codes = self.fit.design.pairs.labels["category_column"].codes
        return csr_array((values, (codes, np.arange(len(codes), dtype=np.int32)))) @ design

    @cached_property
    def _scores(self) -> Any:
        return self._by_category(self.fit.residuals, self.fit.design.matrix)

    @cached_property
    def _scatter(self) -> Any:
        return self._scores.T @ self._scores

    @cached_property
    def degrees(self) -> Floats:
        """Of freedom of each parameter's error: the categories that inform it, in effect, less one.

        The prior's part of a variance is known, which adds degrees (Satterthwaite 1946).
        """
        if not self.has_categories:
            return np.full(self.fit.design.size, np.inf)
        shares = self._by_category(self.fit.information.weights, self.fit.design.matrix.power(2))
        categories = shares.sum(axis=0) ** 2 / np.maximum((shares**2).sum(axis=0), 1e-300)
        of_games = 1 - self.fit.information.prior / self.fit.information.diagonal
        degrees: Floats = np.maximum(categories - 1, 1) / of_games.clip(1e-3) ** 2
        return degrees

    def covariance(self, rows: Indices) -> Floats:
        """Of these parameters, with the strengths centred. Categories never make it smaller."""
        information, centred = self.fit.information, self.fit.design.centred
        contrasts = np.zeros((self.fit.design.size, len(rows)))
        contrasts[rows, np.arange(len(rows))] = 1
        solved = information.solve(centred(contrasts))
        independent: Floats = centred(solved)[rows]
        if not self.has_categories:
            return independent
        clustered = solved.T @ (self._scatter @ solved + information.prior[:, None] * solved)
        # Residuals are too small by the share of one category, as in any variance about a mean.
        scale = np.sqrt(1 + 1 / self.degrees[rows])
        clustered *= np.outer(scale, scale)
        return np.asarray(clustered + np.diag((np.diag(independent) - np.diag(clustered)).clip(0)))

    @cached_property
    def of_strengths(self) -> Floats:
        """Their covariance."""
        return self.covariance(np.arange(self.fit.design.items))

    def standard_errors(self, replicates: Replicates) -> Floats:
        """Of the strengths."""
        information = self.fit.information
        if information.is_dense:
            return np.sqrt(np.diag(self.of_strengths))
        # Only the part that an item's opponents add is simulated (Sidén et al. 2018).
        draws = self._draws(_DRAWS_FOR_ERRORS, replicates, "errors", by_category=False).T
        from_others = draws - information.matrix @ draws / information.diagonal[:, None]
        variances = 1 / information.diagonal + (from_others**2).mean(axis=1)
        if self.has_categories:
            draws = self._draws(4 * _DRAWS_FOR_ERRORS, replicates, "categories", by_category=True)
            variances = np.maximum(variances, (draws**2).mean(axis=0) * (1 + 1 / self.degrees))
        return np.asarray(np.sqrt(variances[: self.fit.design.items]))

    def deviations(self, count: int, se: Floats, replicates: Replicates) -> Floats:
        """Resamples × items, about the fit, scaled to `se` and with the tails of Student's t."""
        draws = self._draws(count, replicates, "resamples", by_category=self.has_categories)
        draws = draws[:, : len(se)]
        draws *= se / np.sqrt((draws**2).mean(axis=0)).clip(1e-300)
        draws *= self._tails(count, replicates.generator("tails"))
        return draws

    def winners(self, se: Floats, rng: Generator) -> Indices:
        """The item that is first in each of many draws of the errors."""
        rows = contenders(self.fit.strengths, se)
        deviations = rng.multivariate_normal(
            np.zeros(len(rows)),
            self.covariance(rows),
            LEAD_DRAWS,
            check_valid="ignore",
            method="eigh",
        )
        draws = self.fit.strengths[rows] + deviations * self._tails(LEAD_DRAWS, rng)
        return np.asarray(rows[draws.argmax(axis=1)])

    def _tails(self, count: int, rng: Generator) -> Floats:
        """For each draw, the factor that turns Gaussian errors into those of Student's t."""
        if not self.has_categories:
            return np.ones((count, 1))
        degrees = np.median(self.degrees[: self.fit.design.items])
        return np.asarray(np.sqrt(degrees / rng.chisquare(degrees, (count, 1))))

    def _draws(
        self, count: int, replicates: Replicates, stream: str, *, by_category: bool
    ) -> Floats:
        design, information = self.fit.design, self.fit.information
        if design.pairs.covariates and information.is_dense and not by_category:
            # Each game is then a row, so the steps' own distribution is far quicker to draw from.
            noise = replicates.generator(stream).standard_normal((design.size, count))
            steps = np.linalg.solve(np.linalg.cholesky(information.matrix).T, noise)
            return design.centred(np.asarray(steps, float)).T
        scores = self._scores if by_category else None
        batch = max(_VALUES_A_BATCH // len(self.fit.residuals), _FEWEST_A_BATCH)
        batches = replicates.run(_steps, self.fit, scores, stream=stream, count=count, batch=batch)
        return np.vstack(list(batches))


def _steps(fit: Fit, scores: Any, rng: Generator, draws: range) -> Floats:
    information, centred = fit.information, fit.design.centred
    if scores is None:
        noise = rng.standard_normal((len(fit.residuals), len(draws)))
        moved = fit.design.matrix.T @ (np.sqrt(information.weights)[:, None] * noise)
    else:
        categories = scores.shape[0]
        drawn = rng.multinomial(categories, np.full(categories, 1 / categories), len(draws))
        moved = scores.T @ (drawn.T - 1.0)
    of_prior = np.sqrt(information.prior)[:, None] * rng.standard_normal(moved.shape)
    return centred(information.solve(moved + centred(of_prior), _ROUGH)).T


def gains(errors: Errors) -> Floats:
    """Items × items: how far one more game of the two should lower the doubt about the order.

    The doubt is Σ 2P(1 − P) over all pairs, where P is the chance that one of the two is the
    better. It falls by twice the variance of P's change, which is taken to first order.
    """
    covariance, strengths = errors.of_strengths, errors.fit.strengths
    gaps, variances = strengths[:, None] - strengths, of_gaps(covariance).clip(1e-12)
    stakes = np.exp(-(gaps**2) / variances) / (np.pi * variances)  # 2 (dP / d gap)²
    np.fill_diagonal(stakes, 0)
    laplacian = np.diag(stakes.sum(axis=1)) - stakes
    expected = expected_score(gaps)
    information = expected * (1 - expected) / errors.fit.dispersion
    # The game takes u uᵀ times this from the covariance, where u is a's column less b's.
    learned = information / (1 + information * variances)
    return np.asarray(learned * of_gaps(covariance @ laplacian @ covariance).clip(0))


def of_gaps(matrix: Floats) -> Floats:
    """For each a and b, the quadratic form of a less b."""
    return np.asarray(np.diag(matrix)[:, None] + np.diag(matrix) - 2 * matrix)
