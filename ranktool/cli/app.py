"""The typer application, built from the declared options: help, completion and usage errors."""

import inspect
import shutil
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from types import GenericAlias
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from ranktool.cli.request import COMMAND_NAMES, Request, option_groups
from ranktool.options.declaration import Declared, Options, in_panel_order
from ranktool.version import __version__

_ARGUMENT_HELP = {
    "FILE...": "One table with several lists, several files with one each, or - for a pipe.",
    "DATA": "A table of predictors and samples, or - for a pipe.",
    "OLD NEW": "Two folders that --out wrote, or two of their manifests.",
    "MANIFEST": "A COMMAND.manifest.json that --out wrote.",
}
_METAVARS = {int: "N", float: "X", str: "TEXT"}


class _Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _with_bare_switches(super().get_params(ctx))


class _Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _with_bare_switches(super().get_params(ctx))


def _with_bare_switches(parameters: list[Any]) -> list[Any]:
    """A switch takes no value, but typer's help would show <bool> beside it, even for its own."""
    for switch in (one for one in parameters if getattr(one, "is_flag", False)):
        switch.metavar = ""
    return parameters


def parse(arguments: Sequence[str]) -> Request:
    """What the arguments ask for. Raises `SystemExit` after showing help or a usage error."""
    requests: list[Request] = []
    try:
        build_app(arguments, requests.append)(list(arguments), prog_name="ranktool")
    except SystemExit as stop:  # typer raises this even on success
        if stop.code or not requests:
            raise
    return requests[0]


def build_app(
    arguments: Sequence[str] = (), receive: Callable[[Request], object] = Request.perform
) -> typer.Typer:
    """The application. To start sooner, it has only the command that the arguments name."""
    app = typer.Typer(
        help="Agreement, significance and consensus for several ranked lists of the same things.",
        epilog="'ranktool inspect FILE...' shows how your files are read.",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        cls=_Group,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    only_lists_commands = list(arguments) in (["--help"], ["-h"], ["--version"])
    for name in [name for name in COMMAND_NAMES if name in arguments[:1]] or COMMAND_NAMES:
        options = option_groups(name)[0]
        app.command(
            name,
            cls=_Command,
            context_settings={"help_option_names": ["--help"]},
            help=_reflowed(options),
            epilog=f"Example: {options.example}",
            rich_help_panel=options.question,
        )((lambda: None) if only_lists_commands else _command(name, receive))
    return app


def in_help_order(groups: Sequence[type[Options]]) -> list[Declared]:
    """The options as --help lists them, with the command's own default folder if it has one."""
    declared = in_panel_order(groups)
    if folder := getattr(groups[0], "default_out", None):
        return [replace(one, default=folder) if one.name == "out" else one for one in declared]
    return declared


def _printing(flag: str, help: str, text: Callable[[], str]) -> Any:
    """A switch that prints the text and ends the run."""

    def show(wanted: bool) -> None:
        if wanted:
            typer.echo(text())
            raise typer.Exit

    return typer.Option(flag, help=help, callback=show, is_eager=True)


_VERSION = _printing("--version", "Show the version.", lambda: f"ranktool {__version__}")


def _root(version: Annotated[bool, _VERSION] = False) -> None:
    """Holds the options that come before a command."""


def _command(name: str, receive: Callable[[Request], object]) -> Callable[..., None]:
    """A function with the signature that typer reads the command line from."""

    def command(files: str | Sequence[str] = (), **values: Any) -> None:
        receive(Request(name, [files] if isinstance(files, str) else list(files), values))

    groups = option_groups(name)
    parameters = [_parameter(declared) for declared in in_help_order(groups)]
    short = _printing("-h", "Show a short help.", lambda: _short_help(name))
    parameters.append(_keyword("short", bool, short, False))
    if usage := groups[0].argument:
        argument = typer.Argument(
            metavar=usage.rstrip("."), help=_ARGUMENT_HELP[usage], show_default=False
        )
        kind = str if usage == "MANIFEST" else list[str]
        parameters.insert(0, _keyword("files", kind, argument, inspect.Parameter.empty))
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def _parameter(declared: Declared) -> inspect.Parameter:
    """Every option with a value is read as a list, so that `Request` sees a repeated one."""
    option = typer.Option(
        *filter(None, [declared.flags, declared.short]),
        help=declared.described,
        metavar=_metavar(declared),
        show_default=shows_default(declared),
        rich_help_panel=declared.panel,
        autocompletion=(lambda: list(declared.choices)) if declared.choices else None,
    )
    if declared.kind is bool:
        return _keyword(declared.name, bool | None, option, declared.default)
    kind: Any = GenericAlias(list, declared.kind)
    default = [declared.default] if shows_default(declared) and not declared.repeatable else None
    return _keyword(declared.name, kind | None, option, default)


def _keyword(name: str, kind: Any, details: Any, default: Any) -> inspect.Parameter:
    annotation = Annotated[kind, details]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def _metavar(option: Declared) -> str | None:
    """The placeholder for the option's value; None for a switch."""
    return option.metavar or ("NAME" if option.choices else _METAVARS.get(option.kind))


def shows_default(option: Declared) -> bool:
    return option.kind is not bool and option.default not in (None, ())


def _reflowed(documented: object) -> str:
    """The docstring with each paragraph on one line, for the terminal to wrap."""
    paragraphs = (inspect.getdoc(documented) or "").split("\n\n")
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)


def _short_help(name: str) -> str:
    """The text of `-h`, which explains the command's own options and only names the shared ones."""
    groups, columns = option_groups(name), shutil.get_terminal_size((100, 0)).columns
    command, options, width = groups[0], in_help_order(groups), min(max(columns, 60), 100)

    def wrapped(label: str, text: str, indent: int) -> str:
        first, later = label.ljust(indent), " " * indent
        return textwrap.fill(
            text, width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
        )

    own_panels = ("Options", "Rankers") if command.argument == "DATA" else ("Options",)
    own = [option for option in options if option.panel in own_panels or option.name == "out"]
    labels = [f"  {option.flag} {_metavar(option) or ''}" for option in own]
    indent = max(map(len, labels)) + 2
    lines = [f"Usage: ranktool {name} [OPTIONS] {command.argument or ''}".rstrip(), ""]
    lines += [wrapped("", _reflowed(command).partition("\n")[0], 0), ""]
    for label, option in zip(labels, own, strict=True):
        default = f" Default: {option.default}." if shows_default(option) else ""
        lines.append(wrapped(label, option.described + default, indent))
    lines += ["", f"'ranktool {name} --help' also explains:"]
    others = [option for option in options if option not in own]
    for panel, shared in groupby(others, lambda option: option.panel):
        lines.append(wrapped(f"  {panel}", " ".join(option.flag for option in shared), 15))
    return "\n".join([*lines, "", f"Example: {command.example}"])
