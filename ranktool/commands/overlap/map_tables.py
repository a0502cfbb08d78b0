"""The tables and the summary of the rank–rank overlap maps."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ranktool.engine.overlap.maps import Quadrant, adjusted_p_values, overlap_maps
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from ranktool.result import Table, best_first

_MOST_LISTS = 100  # 4,950 maps, with two million cells
SIGNIFICANT = 0.05

_PAIR: dict[str, type] = {"list_a": object, "list_b": object}
_CELL = {"depth_a": int, "depth_b": int, "shared": int, "log10_p": float}
_MAP = _PAIR | _CELL | {"quadrant": object}
_PEAKS = _PAIR | {"quadrant": object} | _CELL | {"p_adjusted": float, "shared_expected": float}
_ITEMS = _PAIR | {"quadrant": object, "item": object, "depth_a": int, "depth_b": int}


class Maps:
    def __init__(self, rankings: Rankings, replicator: Replicator) -> None:
        if len(rankings.lists) > _MOST_LISTS:
            raise InputError(
                f"{as_typed(map=True)} makes a map for every pair of lists, and takes at most "
                f"{_MOST_LISTS} lists, not {len(rankings.lists):,}. Choose some with "
                f"{as_typed('columns')}."
            )
        self.rankings, self.maps = rankings, overlap_maps(rankings)
        self.adjusted = adjusted_p_values(self.maps, replicator)  # for each quadrant of each map
        self._quadrants, self._peaks = list[Quadrant](), list[dict[str, Any]]()
        for one, p_values in zip(self.maps, self.adjusted, strict=True):
            for quadrant, p in zip(one.quadrants, p_values, strict=True):
                depth_a, depth_b = quadrant.peak_depths
                peak = {
                    "list_a": rankings.lists[one.lists[0]],
                    "list_b": rankings.lists[one.lists[1]],
                    "quadrant": quadrant.name,
                    "depth_a": depth_a,
                    "depth_b": depth_b,
                    "shared": int(quadrant.shared[quadrant.peak]),
                    "log10_p": float(quadrant.log10_p[quadrant.peak]),
                    "p_adjusted": p,
                    "shared_expected": depth_a * depth_b / one.total,
                }
                self._quadrants.append(quadrant)
                self._peaks.append(peak)

    def tables(self) -> dict[str, Table]:
        """The rows of a quadrant take its names from its peak."""
        named = list(zip(self._peaks, self._quadrants, strict=True))
        return {
            "map": _stacked(_MAP, [peak | _cells(one) for peak, one in named]),
            "peaks": _stacked(_PEAKS, self._peaks),
            "peak_items": _stacked(_ITEMS, [peak | self._items(one) for peak, one in named]),
        }

    def summary(self) -> dict[str, Any]:
        lit = {
            (peak["list_a"], peak["list_b"], peak["quadrant"] in ("up-down", "down-up"))
            for peak in self._peaks
            if peak["p_adjusted"] <= SIGNIFICANT
        }
        opposite = sum(is_opposite for _, _, is_opposite in lit)
        return {
            "pairs": len(self.maps),
            "signed": self.rankings.signed_evidence is not None,
            "significant": bool(lit),
            "concordant_pairs": len(lit) - opposite,
            "discordant_pairs": opposite,
            "peak": min(self._peaks, key=_highest_first, default=None),
        }

    def _items(self, quadrant: Quadrant) -> dict[str, Any]:
        """The shared items, by the depth at which both lists hold them."""
        rows, depths_a, depths_b = quadrant.peak_items()
        items = self.rankings.items[rows]
        order = best_first(items, np.maximum(depths_a, depths_b).astype(float))
        return {"item": items[order], "depth_a": depths_a[order], "depth_b": depths_b[order]}


def _highest_first(peak: Mapping[str, Any]) -> tuple[float, float, list[str]]:
    return peak["p_adjusted"], -peak["log10_p"], sorted([peak["list_a"], peak["list_b"]])


def _cells(quadrant: Quadrant) -> dict[str, Any]:
    return {
        "depth_a": quadrant.a.depths[:, None],
        "depth_b": quadrant.b.depths,
        "shared": quadrant.shared,
        "log10_p": quadrant.log10_p,
    }


def _stacked(kinds: Mapping[str, type], parts: Sequence[Mapping[str, Any]]) -> Table:
    """The parts as one table. A single value is repeated to the length of its part."""
    columns: dict[str, list[Any]] = {name: [np.empty(0, kind)] for name, kind in kinds.items()}
    for part in parts:
        values = np.broadcast_arrays(*(np.asarray(part[name], kinds[name]) for name in kinds))
        for name, column in zip(kinds, values, strict=True):
            columns[name].append(column.ravel())
    return {name: np.concatenate(column) for name, column in columns.items()}
