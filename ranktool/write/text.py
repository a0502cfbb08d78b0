"""Keeps users' text from acting on a terminal or a plot."""

import re

# Control characters, line separators, direction overrides and undecodable bytes.
_ACTIVE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Spell out the characters that would move the cursor or restyle the screen."""
    return _ACTIVE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
