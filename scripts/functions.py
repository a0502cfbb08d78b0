"""The source of the public functions, written out so that editors and mypy can see them."""

import inspect
import json
import re
import textwrap

from ranktool.cli.app import in_help_order
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import Declared, Options, declared_options
from ranktool.options.pairs import PairOptions
from ranktool.options.rankers import RankerOptions
from ranktool.options.reading import CutOptions, InputOptions, TableOptions
from ranktool.options.running import WorkerOptions

WIDTH = 100

_HEAD = '''\
"""The public functions, one for each command.

Written by `make generate` from the declared options. Edit those, and not this.
"""

# The options check their values, and take more kinds than their fields hold.
# mypy: disable-error-code="arg-type"

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack, cast

{imports}
'''
_IMPORTS = {
    "ranktool.commands.report.result": "Report",
    "ranktool.commands.shared.data": "Data, DataSets, FilePath, Ranker, ValuesByName",
    "ranktool.commands.shared.calling": "call, named, read, spelt_out",
    "ranktool.rankings": "Rankings",
    "ranktool.result": "Result",
}
_OPTIONS = {"read_rankings": InputOptions} | {name: one.options for name, one in COMMANDS.items()}
# Each is a TypedDict, of the keywords that the ones before it lack.
_SHARED = {
    "Tables": TableOptions,
    "Cuts": CutOptions,
    "Reading": InputOptions,
    "Workers": WorkerOptions,
    "Sets": AnalysisOptions,
    "Pairs": PairOptions,
    "Rankers": RankerOptions,
}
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
    imports = _IMPORTS | {options.__module__: options.__name__ for options in _OPTIONS.values()}
    lines = (f"from {source} import {imports[source]}" for source in sorted(imports))
    head = _HEAD.format(imports="\n".join(lines))
    functions = [_reading_function(), *map(_command_function, COMMANDS)]
    return "\n\n".join([head, *_keyword_classes(), *functions])


def _groups() -> dict[str, list[Declared]]:
    groups: dict[str, list[Declared]] = {}
    for name, options in _SHARED.items():
        earlier = [option for group in groups.values() for option in group]
        groups[name] = [option for option in in_help_order([options]) if option not in earlier]
    return groups


def _groups_of(options: type[Options]) -> dict[str, list[Declared]]:
    """The groups that a function takes whole."""
    declared = declared_options(options)
    return {
        name: group for name, group in _groups().items() if all(one in declared for one in group)
    }


def _keywords_name(options: type[Options]) -> str:
    """Functions that take the same groups share one class, named after the first of them."""
    first = next(one for one in _OPTIONS.values() if _groups_of(one) == _groups_of(options))
    return first.__name__.replace("Options", "Keywords")


def _keyword_classes() -> list[str]:
    fields = {
        name: "".join(f"    {option.name}: {_annotation(option)}\n" for option in group)
        for name, group in _groups().items()
    }
    bases = {_keywords_name(one): ", ".join(_groups_of(one)) for one in _OPTIONS.values()}
    return [
        *(f"class {name}(TypedDict, total=False):\n{fields[name]}" for name in fields),
        *(f"class {name}({bases[name]}): ...\n" for name in bases if bases[name]),
    ]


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
    data = {None: "None", "OLD NEW": "(old, new)"}.get(options.argument, "data")
    call = f'call("{name}", {data}, {_options_made(options)})'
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
        f"return read(data, {_options_made(InputOptions)})",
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
    shared = [option for group in _groups_of(options).values() for option in group]
    own = [option for option in in_help_order([options]) if option not in shared]
    if not shared:
        return _signature(name, data, own, returns)
    signature = _signature(name, data, own, returns, f"**shared: Unpack[{_keywords_name(options)}]")
    return f"@spelt_out({options.__name__})\n{signature}"


def _signature(
    name: str, data: list[str], options: list[Declared], returns: str, *rest: str
) -> str:
    keywords = [f"{one.name}: {_annotation(one)} = {_literal(one.default)}" for one in options]
    parameters = ", ".join([*data, *(["*"] if keywords else []), *keywords, *rest])
    return f"def {name}({parameters}) -> {returns}:"


def _options_made(options: type[Options]) -> str:
    """mypy and pyright read the shared keywords from their class, and jedi from this call."""
    shared = ", **shared" if _groups_of(options) else ""
    return f"{options.__name__}(**named(locals()){shared})"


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
