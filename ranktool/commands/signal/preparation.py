"""From the options to the engine's arguments, with the refusals that bootstrap and impute share."""

import numpy as np

from ranktool.commands.shared.reference import reference_row
from ranktool.commands.signal.options import ModelOptions
from ranktool.engine.canonical import canonical
from ranktool.engine.distinct import cell_weights
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import diagnose
from ranktool.engine.signal.model import fit
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import figure, quoted
from ranktool.rankings import Floats, Rankings

_MOST_SEARCHED_ITEMS = 100
_MOST_MULTIPLICATIONS, _MULTIPLICATIONS_A_MINUTE = 2e12, 1e11  # of one core, as benchmarked


class Prepared:
    """The model fitted to the lists.

    `to_impute` says whether impute has gaps to fill. Its weights choose donors, and count no lists.
    """

    def __init__(
        self, given: Rankings, options: ModelOptions, to_impute: bool | None = None
    ) -> None:
        is_weighted = to_impute is None and given.weights is not None
        ordered = canonical(given, with_values=bool(to_impute or is_weighted))
        if search := search_of(options):
            ordered = thesis.by_mean_rank(ordered)
        self.rankings, self.options = ordered, options
        self.reference = reference_row(ordered.items, options.reference)
        weights = _list_weights(ordered, options) if is_weighted else None
        self.fitted = fit(ordered, equal_noise=options.equal_noise, search=search, weights=weights)
        self.diagnosis = diagnose(self.fitted)
        self.resolved: dict[str, object] = {"steps": search.steps} if search else {}


def _list_weights(rankings: Rankings, options: ModelOptions) -> Floats:
    if options.method != "ep":
        raise InputError(
            f"{as_typed(method=options.method)} takes no weights. Use {as_typed(method='ep')}."
        )
    cells = np.where(rankings.ranked, cell_weights(rankings), np.nan)
    lowest, highest = np.fmin.reduce(cells, axis=0), np.fmax.reduce(cells, axis=0)
    for j in np.flatnonzero(lowest < highest)[:1]:
        raise InputError(
            f"List {quoted(rankings.lists[j])} has several weights ({lowest[j]:g} to {highest[j]:g}). "
            f"Give it one; only {as_called('aggregate')} and {as_called('impute')} weigh single items."
        )
    weights: Floats = np.nan_to_num(highest, nan=1)
    if weights.sum() < 2:
        raise InputError(
            f"A weight counts lists, and these add up to {figure(weights.sum())}, which is under "
            "two lists. If they are shares, multiply them by the number of lists."
        )
    # Whole numbers may be counts. Others only say how much a list matters, and add no evidence.
    return weights / max(weights.mean(), 1) if (weights % 1).any() else weights


def search_of(options: ModelOptions) -> thesis.Search | None:
    """The thesis's optimiser, if one was chosen."""
    if options.method == "ep" or options.method == "bradley-terry":
        return None
    return thesis.Search(
        method=options.method,
        window=options.window,
        runs=options.runs,
        steps=options.steps or thesis.USUAL_STEPS[options.method],
        step_size=options.step_size,
    )


def prepare_as_given(rankings: Rankings, options: ModelOptions, fits: int) -> Prepared:
    """The fit, for a command that fills no gaps and makes so many estimates."""
    if options.method != "ep" and (rankings.unseen or not rankings.ranked.all()):
        raise InputError(
            f"{as_typed(method=options.method)} needs every item ranked in every list. Use "
            f"{as_typed(method='ep')}, which takes gaps, or {as_called('impute')}, which fills them."
        )
    check_search(rankings, options, fits)
    return Prepared(rankings, options)


def check_search(rankings: Rankings, options: ModelOptions, fits: int) -> None:
    """Refuse a search that cannot succeed, or whose `fits` estimates would take too long."""
    if (search := search_of(options)) is None:
        return
    items, method, ep = rankings.total, as_typed(method=search.method), as_typed(method="ep")
    if items > _MOST_SEARCHED_ITEMS:
        raise InputError(
            f"{method} cannot search more than {_MOST_SEARCHED_ITEMS} items, and there are "
            f"{items:,}. Use {ep}, which fits the same model to any number."
        )
    if search.window > items:
        raise InputError(
            f"{as_typed(window=search.window)} is more than the {items} items. Lower it."
        )
    work = fits * search.multiplications(items, len(rankings.lists))
    if work > _MOST_MULTIPLICATIONS:
        counts = ["steps", "runs", "resamples"] if fits > 1 else ["steps", "runs"]
        raise InputError(
            f"{method} would take some {work / _MULTIPLICATIONS_A_MINUTE:,.0f} minutes of one core "
            f"on this. Use {ep}, which fits the same model in seconds, or lower "
            f"{' or '.join(map(as_typed, counts))}."
        )
