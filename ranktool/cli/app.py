"""Builds the typer application from the declared options."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Annotated, Any, TypeVar

import typer

from ranktool.cli.help import PlainCommand, PlainGroup, reflowed
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import Declared, Options, declared_options
from ranktool.options.output import OutputOptions
from ranktool.options.rerun import RerunOptions
from ranktool.version import __version__

OptionsT = TypeVar("OptionsT", bound=Options)

_PANELS = ("Options", "Input", "Output", "Rankers", "File format", "Running", "Limits")
_METAVARS = {int: "N", float: "X", str: "TEXT"}
_ARGUMENT_HELP = {
    "FILE...": "One table with several lists, several files with one each, or - for a pipe.",
    "DATA": "A table of predictors and samples, or - for a pipe.",
    "MANIFEST": "A COMMAND.manifest.json that --out wrote.",
}


def build_app(arguments: Sequence[str] = ()) -> typer.Typer:
    """The application. Only the command that the arguments name is built, which starts sooner."""
    app = typer.Typer(
        cls=PlainGroup,
        help="Agreement, significance and consensus for several ranked lists of the same things.",
        epilog="Start with 'ranktool inspect FILE...' to see how your files are read.",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    every = [*COMMANDS, "rerun"]
    for name in [name for name in every if name in arguments[:1]] or every:
        groups = option_groups(name)
        command = _command(_rerun if name == "rerun" else _analysis(name), groups)
        app.command(
            name,
            cls=PlainCommand,
            help=reflowed(groups[0]),
            epilog=f"Example: {groups[0].example}",
            rich_help_panel=groups[0].question,
        )(command)
    return app


def option_groups(command: str) -> list[type[Options]]:
    return [RerunOptions] if command == "rerun" else [COMMANDS[command].options, OutputOptions]


def in_help_order(groups: Sequence[type[Options]]) -> list[Declared]:
    declared = [option for group in groups for option in declared_options(group)]
    if folder := getattr(groups[0], "default_out", None):
        declared = [replace(one, default=folder) if one.name == "out" else one for one in declared]
    panels = ("Rankers", *_PANELS) if groups[0].argument == "DATA" else _PANELS
    return sorted(declared, key=lambda option: panels.index(option.panel))


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ranktool {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _analysis(name: str) -> Callable[..., None]:
    def analyse(files: Sequence[str] = (), **values: Any) -> None:
        from ranktool.cli.run import Run

        options, output = _pick(COMMANDS[name].options, values), _pick(OutputOptions, values)
        if Run(name, list(files), options, output).perform().failures:
            raise typer.Exit(1)

    return analyse


def _rerun(files: str, **values: Any) -> None:
    from ranktool.cli.rerun import repeat

    options = _pick(RerunOptions, values)
    outcome = repeat(files, options)
    if outcome.failures or (options.check and not outcome.matches):
        raise typer.Exit(1)


def _pick(group: type[OptionsT], values: dict[str, Any]) -> OptionsT:
    given = {field.name: values[field.name] for field in fields(group)}
    return group(**{name: value for name, value in given.items() if value not in (None, [])})


def _command(action: Callable[..., None], groups: list[type[Options]]) -> Callable[..., None]:
    """A function with the signature that typer reads the command line from."""

    def command(**values: Any) -> None:
        try:
            action(**values)
        except (EOFError, BrokenPipeError) as error:  # typer would take them for the user's doing
            raise RuntimeError(repr(error)) from error

    parameters = [_parameter(declared) for declared in in_help_order(groups)]
    if metavar := groups[0].argument:
        argument = typer.Argument(
            metavar=metavar.rstrip("."), help=_ARGUMENT_HELP[metavar], show_default=False
        )
        kind = str if metavar == "MANIFEST" else list[str]
        parameters.insert(0, _keyword("files", kind, argument, inspect.Parameter.empty))
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def _parameter(declared: Declared) -> inspect.Parameter:
    option = typer.Option(
        *filter(None, [declared.flags, declared.short]),
        help=declared.described,
        metavar=declared.metavar or ("NAME" if declared.choices else _METAVARS.get(declared.kind)),
        show_default=declared.kind is not bool and declared.default not in (None, ()),
        rich_help_panel=declared.panel,
        autocompletion=(lambda: list(declared.choices)) if declared.choices else None,
    )
    kind: Any = list[str] if declared.repeatable else declared.kind
    return _keyword(
        declared.name, kind | None, option, None if declared.repeatable else declared.default
    )


def _keyword(name: str, kind: Any, details: Any, default: Any) -> inspect.Parameter:
    annotation = Annotated[kind, details]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )
