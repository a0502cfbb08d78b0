"""The linear algebra of a Bradley–Terry fit. The parameters are the strengths, then the effects."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from ranktool.engine.breakdown import NoSolutionError
from ranktool.pairs import Pairs
from ranktool.rankings import Floats, Indices

MOST_INVERTED = 1000  # items; with more, the matrix stays sparse and is solved by iteration
SIDES = ""  # the name of the covariate that is 1 unless the ground is neutral; no column has it
_TOLERANCE, _MOST_ITERATIONS = 1e-7, 5000


@dataclass(frozen=True)
class Design:
    """Each row's log odds is the first side's strength, minus the second's, plus the effects."""

    pairs: Pairs
    has_order_effect: bool

    @cached_property
    def covariates(self) -> dict[str, Floats]:
        sides = {SIDES: (~self.pairs.is_neutral).astype(float)} if self.has_order_effect else {}
        return {**sides, **self.pairs.covariates}

    @cached_property
    def sides(self) -> tuple[Indices, Indices]:
        """In the type that NumPy would otherwise convert them to at each use."""
        return self.pairs.first.astype(np.intp), self.pairs.second.astype(np.intp)

    @property
    def items(self) -> int:
        return len(self.pairs.items)

    @property
    def size(self) -> int:
        return self.items + len(self.covariates)

    def log_odds(self, parameters: Floats) -> Floats:
        leads: Floats = parameters[self.sides[0]] - parameters[self.sides[1]]
        for effect, own in zip(parameters[self.items :], self.covariates.values(), strict=True):
            leads += effect * own
        return leads

    def totals(self, values: Floats, power: int = 1) -> Floats:
        """Xᵀ values, with X's cells to the power of 1 or 2: for each parameter, the sum over its rows."""
        ours, theirs = (np.bincount(side, values, self.items) for side in self.sides)
        weighted = (values * own if power == 2 else values for own in self.covariates.values())
        effects = [*map(partial(np.einsum, "i,i"), weighted, self.covariates.values())]
        return np.append(ours + (-1) ** power * theirs, effects)

    def centred(self, columns: Floats) -> Floats:
        """With the strengths in each column of parameters moved to a mean of 0."""
        strengths, effects = np.split(columns, [self.items])
        return np.vstack([strengths - strengths.mean(axis=0), effects])

    @cached_property
    def matrix(self) -> Any:
        """X, as a sparse array of rows × parameters."""
        from scipy.sparse import csr_array

        rows, ones = len(self.pairs.first), np.ones(len(self.pairs.first))
        effects = np.tile(np.arange(self.items, self.size, dtype=np.int32), (rows, 1))
        columns = np.column_stack([self.pairs.first, self.pairs.second, effects])
        values = np.column_stack([ones, -ones, *self.covariates.values()])
        starts = np.arange(0, values.size + 1, values.shape[1], dtype=np.int32)
        return csr_array((values.ravel(), columns.ravel(), starts), (rows, self.size))


@dataclass(frozen=True)
class Information:
    """Xᵀ diag(weights) X + diag(prior): the precision of the parameters."""

    design: Design
    weights: Floats  # for each row
    prior: Floats  # for each parameter

    @cached_property
    def diagonal(self) -> Floats:
        return self.design.totals(self.weights, power=2) + self.prior

    @property
    def is_dense(self) -> bool:
        return self.design.items <= MOST_INVERTED

    @cached_property
    def matrix(self) -> Any:
        design, size = self.design, self.design.size
        if not self.is_dense:
            from scipy.sparse import diags_array

            weighted = diags_array(self.weights) @ design.matrix
            return (design.matrix.T @ weighted + diags_array(self.prior)).tocsr()
        cells = design.sides[0] * size + design.sides[1]
        between = np.bincount(cells, self.weights, size * size).reshape(size, size)
        matrix = -between - between.T
        for place, own in enumerate(design.covariates.values(), design.items):
            matrix[place] = matrix[:, place] = design.totals(self.weights * own)
        np.fill_diagonal(matrix, self.diagonal)
        return matrix

    def solve(self, right: Floats, tolerance: float = _TOLERANCE) -> Floats:
        """The solution for each column of `right`."""
        if self.is_dense:
            return np.asarray(np.linalg.solve(self.matrix, right), float)
        return _conjugate_gradients(self.matrix, self.diagonal[:, None], right, tolerance)

    def rough_variances(self) -> Floats:
        """Of the strengths, allowing for the doubt in each opponent, but not in the opponents' own."""
        sides, precisions = self.design.sides, self.prior[: self.design.items].copy()
        for side, other in sides, sides[::-1]:
            useful = self.weights * (1 - self.weights / self.diagonal[other])
            precisions += np.bincount(side, useful, len(precisions))
        return 1 / precisions


def _conjugate_gradients(matrix: Any, diagonal: Floats, right: Floats, tolerance: float) -> Floats:
    """With Jacobi's preconditioner. SciPy's own takes one column at a time."""
    solution, residual = np.zeros_like(right), right.copy()
    direction = scaled = residual / diagonal
    squares = start = np.einsum("ij,ij->j", residual, scaled)
    for _ in range(_MOST_ITERATIONS):
        if (squares <= tolerance**2 * start).all():
            return solution
        moved = matrix @ direction
        step = squares / np.maximum(np.einsum("ij,ij->j", direction, moved), 1e-300)
        solution += step * direction
        residual -= step * moved
        scaled, before = residual / diagonal, squares
        squares = np.einsum("ij,ij->j", residual, scaled)
        direction = scaled + squares / np.maximum(before, 1e-300) * direction
    raise NoSolutionError
