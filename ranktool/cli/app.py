"""The typer application, built from the declared options: help, completion and usage errors."""

import inspect
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from types import GenericAlias
from typing import Annotated, Any

import typer

from ranktool.cli.help import metavar, reflowed, short_help, shows_default
from ranktool.cli.request import COMMAND_NAMES, Request, option_groups
from ranktool.options.declaration import Declared, Options, in_panel_order
from ranktool.version import __version__

_ARGUMENT_HELP = {
    "FILE...": "One table with several lists, several files with one each, or - for a pipe.",
    "DATA": "A table of predictors and samples, or - for a pipe.",
    "OLD NEW": "Two folders that --out wrote, or two of their manifests.",
    "MANIFEST": "A COMMAND.manifest.json that --out wrote.",
}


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
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    only_lists_commands = list(arguments) in (["--help"], ["-h"], ["--version"])
    for name in [name for name in COMMAND_NAMES if name in arguments[:1]] or COMMAND_NAMES:
        options = option_groups(name)[0]
        app.command(
            name,
            context_settings={"help_option_names": ["--help"]},
            help=reflowed(options),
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


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ranktool {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, metavar="", help="Show the version."
        ),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _command(name: str, receive: Callable[[Request], object]) -> Callable[..., None]:
    """A function with the signature that typer reads the command line from."""

    def command(files: str | Sequence[str] = (), short: bool = False, **values: Any) -> None:
        receive(Request.of(name, [files] if isinstance(files, str) else list(files), values))

    def show_short_help(wanted: bool) -> None:
        if wanted:
            width = min(max(shutil.get_terminal_size((100, 0)).columns, 60), 100)
            typer.echo(short_help(name, groups[0], in_help_order(groups), width))
            raise typer.Exit

    groups = option_groups(name)
    parameters = [_parameter(declared) for declared in in_help_order(groups)]
    short = typer.Option(
        "-h", callback=show_short_help, is_eager=True, metavar="", help="Show a short help."
    )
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
    """Every option with a value is read as a list, so that `Request.of` sees a repeated one."""
    option = typer.Option(
        *filter(None, [declared.flags, declared.short]),
        help=declared.described,
        metavar=metavar(declared) or "",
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
