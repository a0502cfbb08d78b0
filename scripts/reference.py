"""The text of docs/commands.md."""

import inspect

from ranktool.cli.app import in_help_order, option_groups, shows_default
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import Declared, in_panel_order


def _table(options: list[Declared]) -> str:
    rows = []
    for each in options:
        flags = ", ".join(f"`{flag}`" for flag in (each.flags, each.short) if flag)
        default = each.default if shows_default(each) else ""
        rows.append(f"| {flags} | {default} | {each.described} |")
    return "\n".join(["| option | default | meaning |", "| --- | --- | --- |", *rows])


def _is_own(option: Declared, shared: dict[str, dict[str, Declared]]) -> bool:
    """Whether only this command has the option, or has it with this default."""
    return option.panel == "Options" or option.default != shared[option.panel][option.name].default


def command_reference() -> str:
    parts = ["# Commands", "Written by `make generate` from the declarations that give `--help`."]
    shared: dict[str, dict[str, Declared]] = {}
    for command in COMMANDS:
        for each in in_panel_order(option_groups(command)):
            if each.panel != "Options":
                shared.setdefault(each.panel, {}).setdefault(each.name, each)
    for command in *COMMANDS, "rerun":
        group, options = option_groups(command)[0], in_help_order(option_groups(command))
        own = [each for each in options if _is_own(each, shared)]
        links = []
        for panel, every in shared.items():
            if flags := [f"`{each.flag}`" for each in options if each.panel == panel]:
                some = f" ({', '.join(flags)})" if len(flags) < len(every) else ""
                links.append(f"[{panel}](#{panel.lower().replace(' ', '-')}){some}")
        parts += [
            f"## {command}",
            f"`ranktool {command} {group.argument or ''}".rstrip() + "`",
            inspect.getdoc(group),
            f"```sh\n{group.example}\n```",
            *([_table(own)] if own else []),
            f"Shared options: {', '.join(links)}.",
        ]
    for panel, every in shared.items():
        parts += [f"## {panel}", _table(list(every.values()))]
    return "\n\n".join(parts) + "\n"
