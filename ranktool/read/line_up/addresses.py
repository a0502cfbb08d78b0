"""Results are passed around, so whatever is named by an e-mail address gets a number."""

import re
from collections.abc import Sequence

from ranktool.tabular.dialect import distinct

_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w-]+(\.[\w-]+)*\.[A-Za-z]{2,}")


def numbered_in_place_of_addresses(names: Sequence[str]) -> list[str]:
    """Each such name becomes the list's place among them all: list1, list2…"""
    return distinct(
        [f"list{place}" if holds_address(name) else name for place, name in enumerate(names, 1)]
    )


def without_addresses(text: str) -> str:
    return _ADDRESS.sub("(an address)", text)


def holds_address(name: str) -> bool:
    return "@" in name and _ADDRESS.search(name) is not None
