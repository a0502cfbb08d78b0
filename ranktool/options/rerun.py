"""The options of `rerun`."""

from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.declaration import option
from ranktool.options.kinds import Folder
from ranktool.options.output import MessageOptions
from ranktool.options.running import PlaceOptions


@dataclass(frozen=True, kw_only=True)
class RerunOptions(PlaceOptions, MessageOptions):
    """Repeat the run that a manifest records.

    It works from any folder, also after the study's folder has been moved, and says which
    inputs have changed.
    """

    question: ClassVar[str] = "Checking"
    example: ClassVar[str] = "ranktool rerun results/sra.manifest.json --check"
    argument: ClassVar[str | None] = "MANIFEST"

    check: bool = option(
        False, "Write nothing. Exit with 1 if a table would differ, or a saved file has changed."
    )
    if_changed: bool = option(False, "Do nothing while the inputs, outputs and version match.")
    out: Folder = option(None, "Save in this folder. Default: beside the manifest.", short="-o")
