"""Results are passed around, so whatever is named by an e-mail address gets a number."""

import re

_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w-]+(\.[\w-]+)*\.[A-Za-z]{2,}")


def without_addresses(text: str) -> str:
    return _ADDRESS.sub("(an address)", text)


def holds_address(name: str) -> bool:
    return "@" in name and _ADDRESS.search(name) is not None
