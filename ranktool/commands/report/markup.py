"""Text on its way into a page's template. Whatever it holds, it stays text."""

import base64
import hashlib
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from importlib.resources import files
from pathlib import PurePath

import jinja2
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from ranktool.messages.wording import counted, printable, quoted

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


def without_folders(paths: Iterable[str]) -> Callable[[str], str]:
    """What takes the folders of these paths out of a text, as the page is meant to be sent on.

    Files of one name keep as many folders as tell them apart, as their lists do.
    """
    steps, short = {path: PurePath(path).parts for path in paths}, {}
    endings = Counter(own[start:] for own in {*steps.values()} for start in range(len(own)))
    for path, own in steps.items():
        unique = (own[-count:] for count in range(1, len(own)) if endings[own[-count:]] == 1)
        if ending := next(unique, None):
            short[path] = "/".join(ending)
        elif len(own) == 1:  # such as ./scores.csv
            short[path] = own[0]
    # Messages abridge a long path that they quote.
    short |= {quoted(path): quoted(name) for path, name in short.items()}
    pattern = re.compile("|".join(map(re.escape, sorted(short, key=len, reverse=True))))
    return lambda text: pattern.sub(lambda path: short[path[0]], text) if short else text


def script_data(value: object) -> Markup:
    """Compact JSON that cannot close the script element which holds it."""
    return htmlsafe_json_dumps(
        value, partial(json.dumps, ensure_ascii=False, separators=(",", ":"))
    )


def filled(template: str, shortened: Callable[[str], str], **values: object) -> str:
    """`shortened` takes the folders out of any path in the prose."""
    templates = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "base64": _base64,
        "counted": counted,
        "digest": _digest,
        "isolated": lambda text: isolated(shortened(text)),
        "printable": printable,
        "script_data": script_data,
    }
    style, script = Markup(_asset("report.css")), Markup(_asset("report.js"))
    return (
        templates.get_template(template).render(style=style, script=script, **values).lstrip()
        + "\n"
    )


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _digest(text: str) -> str:
    """How a content security policy names the one script or style that may run."""
    return f"sha256-{_base64(hashlib.sha256(text.encode()).digest())}"
