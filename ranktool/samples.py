"""Raw data, from which rankers make `Rankings`."""

from dataclasses import dataclass, field

from ranktool.rankings import Floats, Names


@dataclass(frozen=True, kw_only=True)
class Samples:
    names: Names
    predictors: Names
    values: Floats  # samples × predictors, all finite
    # 0 or 1 for classes; with `has_events`, a time that is negative if censored.
    outcome: Floats | None
    classes: tuple[str, str] | None  # what 0 and 1 stand for
    levels: dict[str, list[str]] = field(default_factory=dict)  # likewise, for predictors in words
    has_events: bool = False
