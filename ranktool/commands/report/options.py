from dataclasses import dataclass

from ranktool.commands.null.options import HOW_MANY_SHUFFLES
from ranktool.options.analysis import BackgroundOptions, KnownOptions, PairOptions
from ranktool.options.declaration import option
from ranktool.options.rankers import RankerOptions


@dataclass(frozen=True, kw_only=True)
class ReportOptions(BackgroundOptions, KnownOptions, PairOptions, RankerOptions):
    """What do my lists say? The whole answer on one page.

    Gives one answer to each question, with pictures and methods, in an HTML page that can be sent
    to a colleague. It also saves the shortlist, a table of all the items and the figures. Lists
    with effects give rises, falls and pooled effects. With --outcome and --ranker, FILE is raw data.
    """

    question = "Start here"
    example = "ranktool report sample_data/bottles.csv --title 'Eleven bottles'"
    default_out = "report"
    uses_categories = True

    title: str | None = option(
        None, "The heading of the page. Default: 'What the lists say', or the games."
    )
    permutations: int | None = option(None, HOW_MANY_SHUFFLES, at_least=19, below=1_000_000)
    resamples: int = option(200, "How many resamples of the lists, for the intervals.", at_least=20)

    @property
    def keeps_effects(self) -> bool:
        return True

    @property
    def tells_signs_apart(self) -> bool:
        """A background may have no signs, so it is met with the lists as they are ranked."""
        return not (self.direction or self.reverse or self.background is not None)
