"""Options that say how a command runs."""

from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.declaration import Options, option
from ranktool.options.kinds import Cluster


@dataclass(frozen=True, kw_only=True)
class SeedOptions(Options):
    """What every command takes."""

    panel: ClassVar[str] = "Running"
    default_out: ClassVar[str | None] = None  # a folder, for a command that always saves its files
    # If so, a result whose summary has `changed` is said even when quiet, and exits with 1.
    gives_news: ClassVar[bool] = False

    seed: int = option(0, "The same seed, input and options give the same tables.", at_least=0)


@dataclass(frozen=True, kw_only=True)
class PlaceOptions(Options):
    """Where replicates run. No result depends on these."""

    panel: ClassVar[str] = "Running"

    jobs: int | None = option(
        None,
        "Most worker processes; short work starts none. Default: every usable CPU.",
        at_least=1,
    )
    scheduler: Cluster = option(None, "Run on this trusted Dask cluster.")


@dataclass(frozen=True, kw_only=True)
class WorkerOptions(PlaceOptions, SeedOptions):
    """What the commands that resample take."""
