"""Options that say how a command runs or is run again, and what it says and saves."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from ranktool.options.declaration import Options, option
from ranktool.options.kinds import Cluster, Folder


@dataclass(frozen=True, kw_only=True)
class SeedOptions(Options):
    """What every command takes."""

    panel = "Running"
    default_out: ClassVar[str | None] = None  # a folder, for a command that always saves its files
    # If so, a result whose summary has `changed` is said even when quiet, and exits with 1.
    gives_news: ClassVar[bool] = False

    seed: int = option(0, "The same seed, input and options give the same tables.", at_least=0)


@dataclass(frozen=True, kw_only=True)
class PlaceOptions(Options):
    """Where replicates run. No result depends on these."""

    panel = "Running"

    jobs: int | None = option(
        None,
        "Most worker processes; short work starts none. Default: every usable CPU.",
        at_least=1,
    )
    scheduler: Cluster = option(None, "Run on this trusted Dask cluster.")


@dataclass(frozen=True, kw_only=True)
class WorkerOptions(PlaceOptions, SeedOptions):
    """What the commands that resample take."""


@dataclass(frozen=True, kw_only=True)
class MessageOptions(Options):
    panel = "Output"

    quiet: bool = option(False, "Say nothing but warnings and errors.", short="-q")
    debug: bool = option(False, "Show the traceback of an error.")


@dataclass(frozen=True, kw_only=True)
class OutputOptions(MessageOptions):
    panel = "Output"

    out: Folder = option(
        None, "Save the tables, the plots and a manifest in this folder.", short="-o"
    )
    plot_format: Literal["png", "svg", "pdf", "none"] = option("png", "The format of the plots.")


@dataclass(frozen=True, kw_only=True)
class RerunOptions(PlaceOptions, MessageOptions):
    """Repeat the run that a manifest records.

    It works from any folder, also after the study's folder has been moved, and says which
    inputs have changed.
    """

    question = "Checking"
    example = "ranktool rerun results/sra.manifest.json --check"
    argument = "MANIFEST"

    check: bool = option(
        False, "Write nothing. Exit with 1 if a table would differ, or a saved file has changed."
    )
    if_changed: bool = option(False, "Do nothing while the inputs, outputs and version match.")
    out: Folder = option(None, "Save in this folder. Default: beside the manifest.", short="-o")
