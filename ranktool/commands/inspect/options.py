from dataclasses import dataclass

from ranktool.options.analysis import PairOptions


@dataclass(frozen=True, kw_only=True)
class InspectOptions(PairOptions):
    """How are my files read, and does anything look wrong?

    One row for each list: where it came from, which end is its top, its ties and gaps, its first
    items, and what it shares with the other lists.
    """

    uses_categories = True
    question = "Checking"
    example = "ranktool inspect sample_data/golub_top20.tsv --total 3051"
