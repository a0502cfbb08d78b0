"""What each study estimated for each item."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Effects:
    """The arrays are items × lists, and NaN where a study gives none. A ratio is held as its log."""

    values: NDArray[np.float64]
    errors: NDArray[np.float64]  # standard errors
    p_values: NDArray[np.float64]
    scales: tuple[str, ...]  # of each list, such as "log2 fold change"

    def take(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Self:
        values, errors, p_values = (
            cells[np.ix_(rows, columns)] for cells in (self.values, self.errors, self.p_values)
        )
        return type(self)(values, errors, p_values, tuple(self.scales[j] for j in columns))
