"""One fit for all the analyses that need it: `signal`, `bootstrap`, and `groups` of one group."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import partial

from ranktool.engine.signal.ep import Posterior, fit_ep
from ranktool.engine.signal.votes import Votes
from ranktool.rankings import Rankings

_fits: ContextVar[dict[Hashable, Posterior] | None] = ContextVar("fits", default=None)


@contextmanager
def reusing_fits() -> Iterator[None]:
    """Within this, the same lists with the same votes are fitted once. No result changes."""
    token = _fits.set({})
    try:
        yield
    finally:
        _fits.reset(token)


def posterior_of(ordered: Rankings, votes: Votes, *, equal_noise: bool) -> Posterior:
    """The fit to lists in canonical order."""
    fit = partial(fit_ep, ordered, counts=votes.counts, votes=votes.labels, misfit=votes.misfit)
    if (fits := _fits.get()) is None:
        return fit(equal_noise=equal_noise)
    arrays = ordered.first, ordered.last, ordered.listed, ordered.extent, votes.counts, votes.labels
    key = ordered.total, equal_noise, votes.misfit, *(array.tobytes() for array in arrays)
    if key not in fits:
        fits[key] = fit(equal_noise=equal_noise)
    return replace(fits[key], rankings=ordered)  # whose names may differ
