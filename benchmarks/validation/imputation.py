"""Coverage of `impute`.

Scores of 10 items in 20 lists, with the noise of the thesis's first setting, are deleted at
random. Each of 100 data sets gets 20 imputations of 20 resamples. Figures are means ± their
Monte Carlo errors.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import patchy_scores


def measure() -> Iterator[Report]:
    rows = []
    for given, missing in [("scores", share) for share in (0, 0.1, 0.3, 0.5, 0.7)] + [
        ("ranks", 0.3),
        ("ranks", 0.7),
    ]:
        found = []
        for seed in range(100):
            scores, truth = patchy_scores(seed, missing)
            data, best = (
                (scores, "high") if given == "scores" else (scores.rank(ascending=False), None)
            )
            result = ranktool.impute(
                data, best=best, missing="unknown", imputations=20, resamples=20, seed=seed, jobs=1
            )
            table = result.table.set_index("item").loc[truth.index]
            found.append(
                [
                    truth.between(table.lower, table.upper).mean(),
                    (table.upper - table.lower).mean(),
                    table.signal.corr(truth),
                    table.direct_signal.corr(truth),
                ]
            )
        rows.append([given, f"{missing:.0%}", *map(mean_with_error, np.array(found).T)])
    yield Report(
        "95% intervals", ["input", "missing", "covered", "width", "r", "r without imputation"], rows
    )
