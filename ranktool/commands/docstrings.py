"""The docstrings of the public functions, from the declared options."""

import inspect
import json
import re
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import Declared, Options, declared_options
from ranktool.options.panels import in_panel_order
from ranktool.options.reading import InputOptions

_WIDTH = 100
_READING = in_panel_order([InputOptions])
_LISTS = (
    "The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered "
    "lists or of scores by name, an array of items × lists, or `Rankings`."
)
_DATA = {
    "FILE...": "The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.",
    "DATA": "A table of predictors and samples, or its path.",
}

_READ_RANKINGS = """\
Read files or a DataFrame once, for several analyses.

An item without a score counts as not assessed, unless `missing` says otherwise."""
_READ_EXAMPLE = """\
>>> ranktool.read_rankings({"x": ["a", "b", "c"], "y": ["b", "a"]}, total=100)
<Rankings: 2 lists of 100 items>"""


@cache
def documented(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, whose source holds only its `summary`, with its whole docstring."""
    name = function.__name__
    if name in COMMANDS:
        options = COMMANDS[name].options
        parameters = [*_data_entry(options), *map(_entry, _homes(name)[name])]
        returns = _described(options.python_result, options.python_returns)
        example = textwrap.dedent(options.python_example).strip()
    else:
        parameters = [_described("data : Data", _LISTS), *map(_entry, _READING)]
        returns = _described("Rankings", "The lists, to be passed to any command as its data.")
        example = _READ_EXAMPLE
    sections = {
        "Parameters": parameters,
        "Returns": [returns],
        "Examples": [">>> import ranktool", example],
    }
    texts = ("\n".join([title, "-" * len(title), *sections[title]]) for title in sections)
    function.__doc__ = "\n\n".join([inspect.getdoc(function) or "", *texts])
    return function


def summary(name: str) -> str:
    """What the function does, and where its shared keywords are explained."""
    if name not in COMMANDS:
        return _READ_RANKINGS
    first, *paragraphs = _in_keywords(inspect.getdoc(COMMANDS[name].options) or "").split("\n\n")
    paragraphs += [
        f"See `{home}` for: {', '.join(option.name for option in shared)}"
        for home, shared in _homes(name).items()
        if home != name
    ]
    return "\n\n".join([first, *(textwrap.fill(text, _WIDTH - 4) for text in paragraphs)])


def _homes(name: str) -> dict[str, list[Declared]]:
    """A command's options, by the function that explains them."""
    homes: dict[str, list[Declared]] = {name: []}
    for option in in_panel_order([COMMANDS[name].options]):
        homes.setdefault(_home_of(option), []).append(option)
    return homes


def data_type(options: type[Options]) -> str:
    takes_sets = any(option.name == "each" for option in declared_options(options))
    return "DataSets" if takes_sets else "Data"


def annotation(option: Declared) -> str:
    if option.python_type:
        return option.python_type
    one = f"Literal[{_quoted_choices(option)}]" if option.choices else option.kind.__name__
    several = f"{one} | Sequence[{one}]" if option.repeatable else one
    return f"{several} | None" if option.default is None else several


def _quoted_choices(option: Declared) -> str:
    return ", ".join(map(literal, option.choices))


def literal(value: object) -> str:
    if isinstance(value, str):
        return json.dumps(value)
    return f"{value:_}" if type(value) is int and value >= 10_000 else repr(value)


def _data_entry(options: type[Options]) -> list[str]:
    if options.argument is None:
        return []
    if options.argument == "OLD NEW":
        return [
            _described(
                "old, new : str or path", "Folders that the command line saved, or their manifests."
            )
        ]
    return [_described(f"data : {data_type(options)}", _DATA[options.argument])]


def _entry(option: Declared) -> str:
    kind = annotation(option).removesuffix(" | None")
    if option.choices and not option.python_type:
        kind = f"{{{_quoted_choices(option)}}}{' or a sequence' if option.repeatable else ''}"
    default = "optional" if option.default in (None, ()) else f"default {literal(option.default)}"
    heading, text = f"{option.name} : {kind}, {default}", _in_keywords(option.help)
    if option.choices and (option.python_type or len(heading) > _WIDTH - 4):
        kind = kind if option.python_type else "str"
        heading, text = (
            f"{option.name} : {kind}, {default}",
            f"{text} One of {_quoted_choices(option)}.",
        )
    return _described(heading, text)


def _home_of(option: Declared) -> str:
    """The one function whose docstring explains an option that several share."""
    if option in _READING:
        return "read_rankings"
    takers = [name for name in COMMANDS if option in declared_options(COMMANDS[name].options)]
    if option.panel == "Rankers":
        return "rank"
    return min(takers, key=lambda name: name == "report")


def _described(heading: str, text: str) -> str:
    return f"{heading}\n{textwrap.indent(textwrap.fill(text, _WIDTH - 8), '    ')}"


def _in_keywords(text: str) -> str:
    """The help names flags, and a docstring keywords."""
    text = re.sub(r"With\s--out,", "In `tables`,", text).replace("FILE", "`data`")
    return re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)
