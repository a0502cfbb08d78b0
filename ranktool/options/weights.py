from dataclasses import dataclass

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import SideTable
from ranktool.options.reading import InputOptions


@dataclass(frozen=True, kw_only=True)
class WeightOptions(InputOptions):
    """How much each list counts."""

    weight_column: str | None = option(
        None, "The column of weights, in the lists' table or in --attributes.", metavar="NAME"
    )
    weights: SideTable = option(None, "A table of each list's name and weight.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weight_column is not None and self.weights is not None:
            raise InputError(
                f"{as_typed('weights')} and {as_typed('weight_column')} both give weights. Pass only one."
            )
