"""The source of the public functions, written out so that editors and mypy can see them."""

import textwrap

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.docstrings import annotation, data_type, literal, summary
from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import Declared, Options, declared_options
from ranktool.options.pairs import PairOptions
from ranktool.options.panels import in_panel_order
from ranktool.options.rankers import RankerOptions
from ranktool.options.reading import CutOptions, InputOptions, TableOptions
from ranktool.options.running import WorkerOptions

_HEAD = '''\
"""The public functions, one for each command.

Written by `make generate` from the declared options. Edit those, and not this.
`docstrings.py` adds the parameters, results and examples when a function is first used.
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
        if name in _OTHER_MODULES:
            return getattr(import_module(_OTHER_MODULES[name]), name)
        from ranktool.commands import docstrings, functions

        return docstrings.documented(getattr(functions, name))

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
        groups[name] = [option for option in in_panel_order([options]) if option not in earlier]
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
        name: "".join(f"    {option.name}: {annotation(option)}\n" for option in group)
        for name, group in _groups().items()
    }
    bases = {_keywords_name(one): ", ".join(_groups_of(one)) for one in _OPTIONS.values()}
    return [
        *(f"class {name}(TypedDict, total=False):\n{fields[name]}" for name in fields),
        *(f"class {name}({bases[name]}): ...\n" for name in bases if bases[name]),
    ]


def _command_function(name: str) -> str:
    options = COMMANDS[name].options
    result = options.python_result
    data = {None: "None", "OLD NEW": "(old, new)"}.get(options.argument, "data")
    call = f'call("{name}", {data}, {_options_made(options)})'
    return _function(
        _header(name, options, result),
        summary(name),
        f"return {call}" if result == "Result" else f'return cast("{result}", {call})',
    )


def _reading_function() -> str:
    return _function(
        _header("read_rankings", InputOptions, "Rankings"),
        summary("read_rankings"),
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
    quoted = f'"""{docstring}\n"""'
    return f"{signature}\n{textwrap.indent(quoted, '    ')}\n    {body}\n"


def _header(name: str, options: type[Options], returns: str) -> str:
    data = [f"data: {data_type(options)}", "/"] if options.argument else []
    data = ["old: FilePath", "new: FilePath", "/"] if options.argument == "OLD NEW" else data
    shared = [option for group in _groups_of(options).values() for option in group]
    own = [option for option in in_panel_order([options]) if option not in shared]
    if not shared:
        return _signature(name, data, own, returns)
    signature = _signature(name, data, own, returns, f"**shared: Unpack[{_keywords_name(options)}]")
    return f"@spelt_out({options.__name__})\n{signature}"


def _signature(
    name: str, data: list[str], options: list[Declared], returns: str, *rest: str
) -> str:
    keywords = [f"{one.name}: {annotation(one)} = {literal(one.default)}" for one in options]
    parameters = ", ".join([*data, *(["*"] if keywords else []), *keywords, *rest])
    return f"def {name}({parameters}) -> {returns}:"


def _options_made(options: type[Options]) -> str:
    """mypy and pyright read the shared keywords from their class, and jedi from this call."""
    shared = ", **shared" if _groups_of(options) else ""
    return f"{options.__name__}(**named(locals()){shared})"
