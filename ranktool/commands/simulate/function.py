"""Written by `make generate` from the declared options. Edit those, and not this."""

from typing import Literal

from ranktool.commands.execution import call
from ranktool.result import Result


def simulate(
    *,
    items: int = 10,
    lists: int = 10,
    noise: float | None = None,
    poor: float = 0.0,
    signal: Literal["normal", "exponential", "sparse"] = "normal",
    noise_shape: Literal["normal", "gumbel", "heavy"] = "normal",
    top: int | None = None,
    seed: int = 0,
    max_cells: int = 200_000_000,
    max_lists: int = 1_000_000,
    max_bytes: int = 4_000_000_000,
    max_line: int = 64_000_000,
) -> Result:
    """Make lists with a known truth, to plan a study.

    Each list orders a hidden signal of unit norm plus noise. In `tables`, the signal is saved too.

    Parameters
    ----------
    items : int, default 10
        How many items.
    lists : int, default 10
        How many lists.
    noise : float, optional
        The SD of the noise. Default: 0.4/√items.
    poor : float, default 0.0
        Lists in random order: a count, or a share below 1.
    signal : str, default "normal"
        The shape of the signal; sparse is exponential for 5% of the items, else 0. One of "normal",
        "exponential", "sparse".
    noise_shape : str, default "normal"
        The shape of the noise; heavy is Student's t with 3 degrees of freedom. One of "normal",
        "gumbel", "heavy".
    top : int, optional
        Rank only this many, and tie the rest below.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has the lists, and `tables["truth"]` the signal. It can be passed on as data.

    Other Parameters
    ----------------
    max_cells, max_lists, max_bytes, max_line
        Bounds on the input: see `read_rankings`.

    Examples
    --------
    >>> import ranktool
    >>> ranktool.simulate(items=5, lists=2).table.columns.tolist()
    ['item', 'list1', 'list2']
    """
    return call("simulate", locals())
