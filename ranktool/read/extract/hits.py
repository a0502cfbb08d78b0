"""Signs that a list of scores shows only its top, so that an item which it lacks lies below."""

import numpy as np

from ranktool.rankings import Floats, Indices
from ranktool.read.cells.headings import names_log_p, names_p
from ranktool.read.cells.table import Table
from ranktool.read.extract.listing import Listing

_LOOSEST_LEVEL = 0.25  # GSEA's false discovery rate, the loosest at which tables are commonly cut
_UNLIKELY = 1e-3  # the chance that a whole table looks so
_SPAN_OF_P_VALUES = 100  # largest over smallest. Error rates can be small too, but lie closer
_NARROWEST_HOLE = 0.2  # around an effect of 0, as a share of the median size


def p_values_in(table: Table) -> list[Floats]:
    """Of each column that is headed as p-values, or as their logarithms."""
    return [one.values for one in table.columns if names_p(one.name)] + [
        10.0 ** -np.abs(one.values) for one in table.columns if names_log_p(one.name)
    ]


def are_only_hits(
    listing: Listing, p_values: list[Floats], changes: Floats | None, rows: Indices
) -> bool:
    """Whether the list's rows were filtered by significance or by the size of the `log_changes`."""
    if _looks_cut_at_p(listing) or any(_are_all_small(own[rows]) for own in p_values):
        return True
    return changes is not None and _are_cut_at_size(changes[rows])


def _looks_cut_at_p(listing: Listing) -> bool:
    """Under any heading, as where each column of a table is named after its study."""
    values = listing.numbers.values
    if listing.kind != "scores" or listing.best != "low" or not _are_all_small(values):
        return False
    positive = values[values > 0]
    return len(positive) > 0 and bool(positive.max() > _SPAN_OF_P_VALUES * positive.min())


def _are_cut_at_size(effects: Floats) -> bool:
    """Whether the small effects are gone. In a whole table they are the commonest."""
    sizes = np.abs(effects[np.isfinite(effects)])
    if not len(sizes) or sizes.min() == 0 or 2 * len(np.unique(sizes)) < len(sizes):
        return False
    hole = sizes.min() / np.median(sizes)
    # Half of the sizes lie under their median, and at least evenly so.
    return bool(hole >= _NARROWEST_HOLE and (1 - hole / 2) ** len(sizes) < _UNLIKELY)


def _are_all_small(p_values: Floats) -> bool:
    known = p_values[~np.isnan(p_values)]
    if not len(known) or known.min() < 0 or known.max() > _LOOSEST_LEVEL:
        return False
    return bool(known.max() ** len(known) < _UNLIKELY)
