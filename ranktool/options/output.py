"""Options that only the shell has."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from ranktool.options.declaration import Options, option
from ranktool.options.kinds import Folder


@dataclass(frozen=True, kw_only=True)
class MessageOptions(Options):
    panel: ClassVar[str] = "Output"

    quiet: bool = option(False, "Say nothing but warnings and errors.", short="-q")
    debug: bool = option(False, "Show the traceback of an error.")


@dataclass(frozen=True, kw_only=True)
class OutputOptions(MessageOptions):
    panel: ClassVar[str] = "Output"

    out: Folder = option(
        None, "Save the tables, the plots and a manifest in this folder.", short="-o"
    )
    plot_format: Literal["png", "svg", "pdf", "none"] = option("png", "The format of the plots.")
