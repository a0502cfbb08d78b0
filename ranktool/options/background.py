"""The option that null, aggregate and report share."""

from dataclasses import dataclass

from ranktool.options.declaration import option
from ranktool.options.kinds import DataFiles
from ranktool.options.reading import InputOptions


@dataclass(frozen=True, kw_only=True)
class BackgroundOptions(InputOptions):
    """Lists to compare with, in place of shuffled ones."""

    background: DataFiles = option(
        None, "Lists of the same kind about other questions, to test against. Read like FILE."
    )

    @property
    def has_use_for_categories(self) -> bool:
        return super().has_use_for_categories or self.background is not None
