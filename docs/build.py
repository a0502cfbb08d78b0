"""`make docs`: writes the command reference, and the pictures of the worked study."""

import inspect
import re
import shutil
import tempfile
from pathlib import Path

from docs.examples import ROOT, blocks, run
from ranktool.cli.app import in_help_order, option_groups
from ranktool.options.catalogue import COMMANDS
from ranktool.options.declaration import Declared

DOCS = ROOT / "docs"


def _table(options: list[Declared]) -> str:
    rows = []
    for each in options:
        flags = ", ".join(f"`{flag}`" for flag in (each.flags, each.short) if flag)
        has_default = each.kind is not bool and each.default not in (None, ())
        rows.append(f"| {flags} | {each.default if has_default else ''} | {each.described} |")
    return "\n".join(["| option | default | meaning |", "| --- | --- | --- |", *rows])


def command_reference() -> str:
    parts = ["# Commands", "Written by `make docs` from the declarations that give `--help`."]
    shared: dict[str, dict[str, Declared]] = {}
    takes = {command: in_help_order(option_groups(command)) for command in COMMANDS}
    for options in takes.values():
        for each in options:
            if each.panel != "Options":
                shared.setdefault(each.panel, {}).setdefault(each.name, each)
    for command in *COMMANDS, "rerun":
        group, options = option_groups(command)[0], in_help_order(option_groups(command))
        own = [each for each in options if each.panel == "Options"]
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


def draw_pictures() -> None:
    """`pictures/golub-sra.png` is the study's `golub/sra.png`."""
    study = DOCS / "study.md"
    with tempfile.TemporaryDirectory() as folder:
        run("".join(blocks(study, "sh")), Path(folder))
        for name in re.findall(r"\(pictures/(.*?)\)", study.read_text(encoding="utf-8")):
            shutil.copy(Path(folder, name.replace("-", "/")), DOCS / "pictures" / name)


if __name__ == "__main__":
    (DOCS / "commands.md").write_text(command_reference(), encoding="utf-8")
    draw_pictures()
