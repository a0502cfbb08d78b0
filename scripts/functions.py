"""The source of the public functions, written out so that editors and mypy can see them."""

import inspect
import json
import re
import textwrap

from ranktool.cli.app import in_help_order
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import Declared, Options, declared_options
from ranktool.options.reading import InputOptions

WIDTH = 100

_HEAD = '''\
"""The public functions, one for each command.

Written by `make generate` from the declared options. Edit those, and not this.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack, cast

from ranktool.commands.report.result import Report
from ranktool.commands.shared.data import Data, DataSets, FilePath, Ranker, ValuesByName
from ranktool.commands.shared.execution import call, read, with_keywords_of
from ranktool.rankings import Rankings
from ranktool.result import Result
'''
_READING = in_help_order([InputOptions])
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

_OTHER_MODULES = {  # of the public names that are not generated
    "Rankings": "ranktool.rankings",
    "Report": "ranktool.commands.report.result",
    "Result": "ranktool.result",
    "rerun": "ranktool.cli.rerun",
}
_PACKAGE = '''\
"""Agreement, significance and consensus for several ranked lists of the same things."""

# Written by `make generate` from the list of commands.
# ruff: noqa: F405

from importlib import import_module
from typing import TYPE_CHECKING

from ranktool.errors import InputError, RanktoolError, RanktoolWarning
from ranktool.version import __version__

__all__ = {names}

_OTHER_MODULES = {modules}

if TYPE_CHECKING:
{imports}
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that `ranktool --help` loads no numerical library."""
        if name not in __all__:
            raise AttributeError(f"module 'ranktool' has no attribute {{name!r}}")
        return getattr(import_module(_OTHER_MODULES.get(name, "ranktool.commands.functions")), name)

    def __dir__() -> list[str]:
        return __all__
'''


def module() -> str:
    """The text of `commands/functions.py`."""
    parts = [_HEAD, _reading_keywords(), _reading_function(), *map(_command_function, COMMANDS)]
    return "\n\n".join(parts)


def _reading_keywords() -> str:
    """mypy and pyright read the shared keywords from the class, and jedi from the function."""
    fields = "".join(f"    {option.name}: {_annotation(option)}\n" for option in _READING)
    return f"class Reading(TypedDict, total=False):\n{fields}\n\n" + _function(
        _signature("reading_options", [], _READING, "dict[str, object]"),
        '"""The keywords that every function for lists shares, with their defaults."""',
        "return locals()",
    )


def _command_function(name: str) -> str:
    options = COMMANDS[name].options
    declared, result = in_help_order([options]), options.python_result
    homes: dict[str, list[Declared]] = {name: []}
    for option in declared:
        homes.setdefault(_home_of(option), []).append(option)
    own = homes.pop(name)
    sections = {
        "Parameters": [*_data_entry(options), *map(_entry, own)],
        "Returns": [_described(result, options.python_returns)],
        "Examples": [">>> import ranktool", textwrap.dedent(options.python_example).strip()],
    }
    references = [
        f"See `{home}` for: {', '.join(option.name for option in shared)}"
        for home, shared in homes.items()
    ]
    summary = "\n\n".join([_in_keywords(inspect.getdoc(options) or ""), *references])
    call = f'call("{name}", {_arguments(options)})'
    return _function(
        _header(name, options, result),
        _docstring(summary, sections),
        f"return {call}" if result == "Result" else f'return cast("{result}", {call})',
    )


def _reading_function() -> str:
    sections = {
        "Parameters": [_described("data : Data", _LISTS), *map(_entry, _READING)],
        "Returns": [_described("Rankings", "The lists, to be passed to any command as its data.")],
        "Examples": [">>> import ranktool", _READ_EXAMPLE],
    }
    return _function(
        _header("read_rankings", InputOptions, "Rankings"),
        _docstring(_READ_RANKINGS, sections),
        "return read(data, reading_options(**reading))",
    )


def package() -> str:
    """The text of `ranktool/__init__.py`."""
    functions = sorted([*COMMANDS, "read_rankings"])
    imported = {"ranktool.commands.functions": "*  # noqa: F403"}
    imported |= {source: name for name, source in _OTHER_MODULES.items()}
    always = ["InputError", "RanktoolError", "RanktoolWarning", "__version__"]
    return _PACKAGE.format(
        imports="\n".join(f"    from {each} import {imported[each]}" for each in sorted(imported)),
        names=sorted([*functions, *_OTHER_MODULES, *always]),
        modules=_OTHER_MODULES,
    )


def _function(signature: str, docstring: str, body: str) -> str:
    return f"{signature}\n{textwrap.indent(docstring, '    ')}\n    {body}\n"


def _header(name: str, options: type[Options], returns: str) -> str:
    data = [f"data: {_data_type(options)}", "/"] if options.argument else []
    data = ["old: FilePath", "new: FilePath", "/"] if options.argument == "OLD NEW" else data
    declared = in_help_order([options])
    if not issubclass(options, InputOptions):
        return _signature(name, data, declared, returns)
    own = [option for option in declared if option not in _READING]
    signature = _signature(name, data, own, returns, "**reading: Unpack[Reading]")
    return f"@with_keywords_of(reading_options)\n{signature}"


def _signature(
    name: str, data: list[str], options: list[Declared], returns: str, *rest: str
) -> str:
    keywords = [f"{one.name}: {_annotation(one)} = {_literal(one.default)}" for one in options]
    parameters = ", ".join([*data, *(["*"] if keywords else []), *keywords, *rest])
    return f"def {name}({parameters}) -> {returns}:"


def _arguments(options: type[Options]) -> str:
    if options.argument == "OLD NEW":
        keywords = (f'"{one.name}": {one.name}' for one in declared_options(options))
        return f'{{"data": (old, new), {", ".join(keywords)}}}'
    is_shared = issubclass(options, InputOptions)
    return "locals() | reading_options(**reading)" if is_shared else "locals()"


def _data_type(options: type[Options]) -> str:
    takes_sets = any(option.name == "each" for option in declared_options(options))
    return "DataSets" if takes_sets else "Data"


def _annotation(option: Declared) -> str:
    if option.python_type:
        return option.python_type
    one = f"Literal[{_quoted_choices(option)}]" if option.choices else option.kind.__name__
    several = f"{one} | Sequence[{one}]" if option.repeatable else one
    return f"{several} | None" if option.default is None else several


def _quoted_choices(option: Declared) -> str:
    return ", ".join(map(_literal, option.choices))


def _literal(value: object) -> str:
    if isinstance(value, str):
        return json.dumps(value)
    return f"{value:_}" if type(value) is int and value >= 10_000 else repr(value)


def _docstring(summary: str, sections: dict[str, list[str]]) -> str:
    first, *paragraphs = summary.split("\n\n")
    parts = [first, *(textwrap.fill(paragraph, WIDTH - 4) for paragraph in paragraphs)]
    parts += [
        "\n".join([title, "-" * len(title), *entries])
        for title, entries in sections.items()
        if entries
    ]
    return '"""' + "\n\n".join(parts) + '\n"""'


def _data_entry(options: type[Options]) -> list[str]:
    if options.argument is None:
        return []
    if options.argument == "OLD NEW":
        return [
            _described(
                "old, new : str or path", "Folders that the command line saved, or their manifests."
            )
        ]
    return [_described(f"data : {_data_type(options)}", _DATA[options.argument])]


def _entry(option: Declared) -> str:
    kind = _annotation(option).removesuffix(" | None")
    if option.choices and not option.python_type:
        kind = f"{{{_quoted_choices(option)}}}{' or a sequence' if option.repeatable else ''}"
    default = "optional" if option.default in (None, ()) else f"default {_literal(option.default)}"
    heading, text = f"{option.name} : {kind}, {default}", _in_keywords(option.help)
    if option.choices and (option.python_type or len(heading) > WIDTH - 4):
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
    return f"{heading}\n{textwrap.indent(textwrap.fill(text, WIDTH - 8), '    ')}"


def _in_keywords(text: str) -> str:
    """The help names flags, and a docstring keywords."""
    text = re.sub(r"With\s--out,", "In `tables`,", text).replace("FILE", "`data`")
    return re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)
