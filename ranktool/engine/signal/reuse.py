"""Work that several analyses of the same lists need, such as their fit, is done once."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from ranktool.rankings import Rankings

Made = TypeVar("Made")

_made: ContextVar[dict[Hashable, Any] | None] = ContextVar("made", default=None)


@contextmanager
def reusing_fits() -> Iterator[None]:
    """Within this, `reused` remembers. No result changes."""
    token = _made.set({})
    try:
        yield
    finally:
        _made.reset(token)


def reused(make: Callable[[], Made], ordered: Rankings, *settings: Hashable) -> Made:
    """What `make` gives, which may depend only on the lists' positions and on the `settings`."""
    if (made := _made.get()) is None:
        return make()
    arrays = ordered.first, ordered.last, ordered.listed, ordered.extent
    key = ordered.total, *settings, *(array.tobytes("F") for array in arrays)
    if key not in made:
        made[key] = make()
    found: Made = made[key]
    return found
