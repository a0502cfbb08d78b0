"""`bootstrap` on comparisons of two items."""

import numpy as np

from ranktool.answers.games import ELO
from ranktool.answers.top_k import TopK
from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.shared.pairs.ratings import MEAN_RATING, Ratings, RatingsResult, remarks
from ranktool.engine.percentiles import percentile_interval
from ranktool.engine.ranks import ranks_of, usual_top
from ranktool.messages.wording import lines
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator


def run(pairs: Pairs, options: BootstrapOptions, replicator: Replicator) -> RatingsResult:
    ratings = Ratings(pairs, options, replicator)
    errors, strengths, level = ratings.errors, ratings.fit.strengths, options.level
    draws = strengths + errors.deviations(options.resamples, ratings.se, replicator)
    ranks = np.array([ranks_of(-draw) for draw in draws])
    if options.simultaneous:
        from ranktool.engine.ratings.differences import joint_ranks  # loads SciPy's distributions

        rank_lower, rank_upper = joint_ranks(errors, ratings.se, level, replicator)
    else:
        rank_lower, rank_upper = percentile_interval(ranks, ranks_of(-strengths), level)
    k = min(options.top_k or usual_top(len(strengths)), len(strengths))
    reach = options.z * ratings.se
    if np.isfinite(degrees := errors.degrees[: len(strengths)]).any():
        from scipy.special import stdtrit  # slow to load, and needed only with categories

        reach = stdtrit(degrees, (1 + level) / 2) * ratings.se
    columns = {
        "lower": (strengths - reach) / ratings.norm,
        "upper": (strengths + reach) / ratings.norm,
        "rank_lower": rank_lower,
        "rank_upper": rank_upper,
        "top_k_chance": (ranks <= k).mean(axis=0),
        **({"may_be_top": rank_lower <= k} if options.simultaneous else {}),
    }
    ends = {"rating_lower": strengths - reach, "rating_upper": strengths + reach}
    table = ratings.table(columns, {name: MEAN_RATING + ELO * end for name, end in ends.items()})
    lead, top = ratings.lead(ranks.argmin(axis=1)), TopK.of(table, k, level)
    return RatingsResult(
        columns=table,
        summary=ratings.summary() | lead.summary | top.summary,
        finding=lines(lead.finding, top.finding, ratings.outlook()),
        **remarks(ratings, options),
        resolved={"top_k": k},
        ratings=ratings,
        lead=lead,
        shown=options.show,
        level=level,
    )
