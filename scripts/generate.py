"""`make generate`: writes the reference of the commands, which follows from their options."""

from pathlib import Path

from scripts.reference import command_reference

REFERENCE = Path(__file__).parents[1] / "docs" / "commands.md"

if __name__ == "__main__":
    REFERENCE.write_text(command_reference(), encoding="utf-8")
