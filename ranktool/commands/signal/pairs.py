"""`signal` on comparisons of two items."""

from ranktool.answers.games import ELO
from ranktool.commands.shared.pairs.ratings import Ratings, RatingsResult, remarks
from ranktool.commands.signal.options import SignalOptions
from ranktool.messages.wording import lines
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator


def run(pairs: Pairs, options: SignalOptions, replicator: Replicator) -> RatingsResult:
    ratings = Ratings(pairs, options, replicator)
    lead = ratings.lead(ratings.errors.winners(ratings.se, replicator.generator("draws")))
    return RatingsResult(
        columns=ratings.table({}, {"rating_se": ELO * ratings.se}),
        summary=ratings.summary() | lead.summary,
        finding=lines(lead.finding, ratings.outlook()),
        **remarks(ratings, options),
        ratings=ratings,
        lead=lead,
    )
