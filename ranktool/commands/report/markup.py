"""Text on its way into the page. Whatever it holds, it stays text."""

import json
import re
from functools import partial

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from ranktool.write.text import printable

# Unicode's blocks of right-to-left scripts.
_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
# A quoted name that holds such letters, or else a bare word that does.
_RIGHT_TO_LEFT = re.compile(rf"((?<!\w)'[^']*[{_RTL}][^']*'|\S*[{_RTL}]\S*(?: +[{_RTL}]+)*)")


def isolated(text: str) -> Markup:
    """Escaped text, in which right-to-left names cannot reorder the words and numbers nearby."""
    pieces = _RIGHT_TO_LEFT.split(printable(text))
    isolate = Markup('<bdi dir="ltr">{}</bdi>').format
    return Markup().join(
        isolate(piece) if place % 2 else piece for place, piece in enumerate(pieces)
    )


def script_data(value: object) -> Markup:
    """Compact JSON that cannot close the script element which holds it."""
    return htmlsafe_json_dumps(
        value, partial(json.dumps, ensure_ascii=False, separators=(",", ":"))
    )
