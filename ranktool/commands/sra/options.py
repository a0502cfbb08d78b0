from dataclasses import dataclass
from typing import Literal

from ranktool.messages.spelling import as_typed
from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class SraOptions(AnalysisOptions):
    """How far down do the lists agree?

    Sequential rank agreement: at each depth, how far apart the lists rank the items that have
    appeared so far. It is measured in positions, and 0 is perfect agreement.
    """

    question = "Agreement"
    example = "ranktool sra sample_data/golub_ranks.tsv --out results"

    measure: Literal["sd", "mad"] = option(
        "sd", "An item's spread: the standard or the median absolute deviation of its ranks."
    )
    epsilon: float = option(
        0.0, "An item enters once more than this share of the lists have it.", at_least=0, below=1
    )
    depth: int | None = option(None, "Stop at this depth. Default: the longest list.", at_least=1)
    fills: int | None = option(
        None,
        "Random completions of tied or cut-off lists. Default: by the size of the input.",
        at_least=1,
    )
    ends: Literal["top", "both"] = option(
        "top", "With both, an item enters once it is within the depth of the top or of the bottom."
    )


def depth_notes(asked: int | None, used: int, ends: str = "top") -> list[str]:
    notes = ["A depth is counted from the top and from the bottom alike."] if ends == "both" else []
    if asked is not None and asked > used:
        end = "middle" if ends == "both" else "last item"
        notes.append(f"{as_typed(depth=asked)} is past the {end}, so it was clipped to {used:,}.")
    return notes
