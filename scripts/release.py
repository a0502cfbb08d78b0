"""`python -m scripts.release > tests/release/VERSION.json`: the record of today's interface."""

import inspect
import json
import sys
import tempfile
from pathlib import Path

import typer

import ranktool
from ranktool.cli.app import build_app, in_help_order, option_groups
from ranktool.cli.main import exit_code
from ranktool.commands.catalogue import COMMANDS

# Each line is a run whose files, columns and summary are recorded.
RUNS = Path(__file__).with_name("release_runs.txt")


def described(option, flags):
    details = {"choices": list(option.choices), "bounds": option.bounds}
    return {"flags": flags, "default": option.default} | {k: v for k, v in details.items() if v}


def options_and_commands():
    """An option that differs between commands is recorded as `command.name`."""
    options, commands = {}, {}
    for command in [*COMMANDS, "rerun"]:
        parsed = typer.main.get_command(build_app([command])).commands[command].params
        flags = {one.name: [*one.opts, *one.secondary_opts] for one in parsed}
        keywords = inspect.signature(getattr(ranktool, command)).parameters
        faces = {"keywords": [], "shell_only": []}
        for option in in_help_order(option_groups(command)):
            record = described(option, flags[option.name])
            is_usual = options.setdefault(option.name, record) == record
            key = option.name if is_usual else f"{command}.{option.name}"
            options[key] = record
            faces["keywords" if option.name in keywords else "shell_only"].append(key)
        commands[command] = {face: " ".join(keys) for face, keys in faces.items()}
    return options, commands


def saved_by(arguments):
    with tempfile.TemporaryDirectory() as name:
        if exit_code([*arguments.split(), "--out", name, "--quiet"]):
            sys.exit(f"This run failed: {arguments}")
        files = sorted(Path(name).iterdir())
        manifest = json.loads(next(one for one in files if one.suffix == ".json").read_text())
        headers = {
            one.name: one.read_text().split("\n")[0] for one in files if one.suffix == ".tsv"
        }
    return {
        "arguments": arguments,
        "tables": {table: header.replace("\t", " ") for table, header in headers.items()},
        "plots": " ".join(one.name for one in files if one.suffix not in (".tsv", ".json")),
        "summary": " ".join(manifest["summary"]),
        "read": " ".join(key for one in manifest["inputs"][:1] for key in one["read"]),
    }


def as_json(record):
    """With a line for each option, command and run."""

    def part(value):
        if isinstance(value, dict):
            rows, ends = (
                [f"{json.dumps(key)}: {json.dumps(one)}" for key, one in value.items()],
                "{}",
            )
        elif isinstance(value, list) and isinstance(value[0], dict):
            rows, ends = map(json.dumps, value), "[]"
        else:
            return json.dumps(value)
        return ends[0] + "\n    " + ",\n    ".join(rows) + "\n  " + ends[1]

    return "{\n" + ",\n".join(f'  "{key}": {part(value)}' for key, value in record.items()) + "\n}"


def main():
    options, commands = options_and_commands()
    _, *keywords = inspect.signature(ranktool.read_rankings).parameters
    record = {
        "names": sorted(ranktool.__all__),
        "options": options,
        "commands": commands,
        "runs": [saved_by(line) for line in RUNS.read_text().splitlines()],
        "read_rankings": " ".join(keywords),
    }
    print(as_json(record))


if __name__ == "__main__":
    main()
