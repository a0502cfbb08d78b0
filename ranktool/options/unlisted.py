"""The option that aggregate and compare share."""

from dataclasses import dataclass
from typing import Literal

from ranktool.options.declaration import option
from ranktool.options.reading import InputOptions

Unlisted = Literal["mid", "next"]


@dataclass(frozen=True, kw_only=True)
class UnlistedOptions(InputOptions):
    """Which rank stands for an item below a list's cut."""

    unlisted: Unlisted = option(
        "mid", "An item below a top k takes the mid-rank of the rest, or k + 1 as in TopKLists."
    )
