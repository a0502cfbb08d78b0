"""The linear algebra of a Bradley–Terry fit. The parameters are the strengths, then the order effect."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ranktool.pairs import Pairs
from ranktool.rankings import Floats

MOST_INVERTED = (
    1000  # items; with more, the matrix stays sparse and systems are solved by iteration
)
_TOLERANCE, _MOST_ITERATIONS = 1e-7, 5000


@dataclass(frozen=True)
class Design:
    """Each row's log odds is the first side's strength, minus the second's, plus any order effect."""

    pairs: Pairs
    has_effect: bool

    @cached_property
    def sided(self) -> Floats:
        return (~self.pairs.is_neutral & self.has_effect).astype(float)

    @property
    def size(self) -> int:
        return len(self.pairs.items) + 1

    def log_odds(self, parameters: Floats) -> Floats:
        leads = parameters[self.pairs.first] - parameters[self.pairs.second]
        return np.asarray(leads + self.sided * parameters[-1])

    def totals(self, values: Floats, second_sign: int = -1) -> Floats:
        """Xᵀ values: for each parameter, the sum over its rows."""
        ours, theirs = (
            np.bincount(side, values, self.size) for side in (self.pairs.first, self.pairs.second)
        )
        totals = np.asarray(ours + second_sign * theirs, float)
        totals[-1] = (values * self.sided).sum()
        return totals

    @cached_property
    def matrix(self) -> Any:
        """X, as a sparse array of rows × parameters."""
        from scipy.sparse import csr_array

        rows, ones = len(self.sided), np.ones(len(self.sided))
        columns = np.column_stack(
            [self.pairs.first, self.pairs.second, np.full(rows, self.size - 1)]
        )
        values = np.column_stack([ones, -ones, self.sided])
        return csr_array(
            (values.ravel(), columns.ravel(), 3 * np.arange(rows + 1)), (rows, self.size)
        )


@dataclass(frozen=True)
class Information:
    """Xᵀ diag(weights) X + diag(prior): the precision of the parameters."""

    design: Design
    weights: Floats  # for each row
    prior: Floats  # for each parameter

    @cached_property
    def diagonal(self) -> Floats:
        return self.design.totals(self.weights, second_sign=1) + self.prior

    @property
    def is_dense(self) -> bool:
        return self.design.size <= MOST_INVERTED + 1

    @cached_property
    def matrix(self) -> Any:
        design, pairs, size = self.design, self.design.pairs, self.design.size
        if not self.is_dense:
            from scipy.sparse import diags_array

            weighted = diags_array(self.weights) @ design.matrix
            return (design.matrix.T @ weighted + diags_array(self.prior)).tocsr()
        cells = pairs.first.astype(np.intp) * size + pairs.second
        between = np.bincount(cells, self.weights, size * size).reshape(size, size)
        matrix = -between - between.T
        matrix[-1] = matrix[:, -1] = design.totals(self.weights * design.sided)
        np.fill_diagonal(matrix, self.diagonal)
        return matrix

    def solve(self, right: Floats, tolerance: float = _TOLERANCE) -> Floats:
        """The solution for each column of `right`."""
        if self.is_dense:
            return np.asarray(np.linalg.solve(self.matrix, right), float)
        return _conjugate_gradients(self.matrix, self.diagonal[:, None], right, tolerance)

    def rough_variances(self) -> Floats:
        """Of the strengths, allowing for the doubt in each opponent, but not in the opponents' own."""
        pairs, precisions = self.design.pairs, self.prior[:-1].copy()
        for side, other in (pairs.first, pairs.second), (pairs.second, pairs.first):
            useful = self.weights * (1 - self.weights / self.diagonal[other])
            precisions += np.bincount(side, useful, len(precisions))
        return 1 / precisions


class NoSolutionError(ArithmeticError):
    """The conjugate gradients reached their limit."""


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
