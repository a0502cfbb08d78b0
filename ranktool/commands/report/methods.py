"""The methods paragraph, with its references."""

import re
from collections.abc import Iterator

from ranktool.commands.report.analyses import Parts
from ranktool.commands.report.answers import Answers
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Source
from ranktool.messages.wording import counted, examples, quoted
from ranktool.version import __version__

_REFERENCES = {
    "Bradley and Terry 1952": "Bradley RA, Terry ME (1952). Rank analysis of incomplete block "
    "designs: I. The method of paired comparisons. Biometrika 39:324–345. doi:10.2307/2334029",
    "Crow et al. 2019": "Crow M, Lim N, Ballouz S, Pavlidis P, Gillis J (2019). Predictability of "
    "human differential gene expression. PNAS 116:6491–6500. doi:10.1073/pnas.1802973116",
    "Demšar 2006": "Demšar J (2006). Statistical comparisons of classifiers over multiple data "
    "sets. Journal of Machine Learning Research 7.",
    "Ekstrøm et al. 2019": "Ekstrøm CT, Gerds TA, Jensen AK (2019). Sequential rank agreement "
    "methods for comparison of ranked lists. Biostatistics 20:582–598. "
    "doi:10.1093/biostatistics/kxy017",
    "Viechtbauer 2005": "Viechtbauer W (2005). Bias and efficiency of meta-analytic variance "
    "estimators in the random-effects model. Journal of Educational and Behavioral Statistics "
    "30:261–293. doi:10.3102/10769986030003261",
    "Myllymäki et al. 2017": "Myllymäki M, Mrkvička T, Grabarnik P, Seijo H, Hahn U (2017). Global "
    "envelope tests for spatial processes. Journal of the Royal Statistical Society B 79:381–404. "
    "doi:10.1111/rssb.12172",
    "Plaisier et al. 2010": "Plaisier SB et al. (2010). Rank–rank hypergeometric overlap: "
    "identification of statistically significant overlap between gene-expression signatures. "
    "Nucleic Acids Research 38:e169. doi:10.1093/nar/gkq636",
    "Skillings and Mack 1981": "Skillings JH, Mack GA (1981). On the use of a Friedman-type "
    "statistic in balanced and unbalanced block designs. Technometrics 23:171–177. "
    "doi:10.1080/00401706.1981.10486261",
    "Smyth 2004": "Smyth GK (2004). Linear models and empirical Bayes methods for assessing "
    "differential expression in microarray experiments. Statistical Applications in Genetics and "
    "Molecular Biology 3:3. doi:10.2202/1544-6115.1027",
    "Švendová and Schimek 2017": "Švendová V, Schimek MG (2017). A novel method for estimating the "
    "common signals for consensus across multiple ranked lists. Computational Statistics and Data "
    "Analysis 115:122–135. doi:10.1016/j.csda.2017.05.010",
}
_ENDS = {
    "low": "lowest first",
    "high": "highest first",
    "abs": "largest absolute value first",
    "zero": "smallest absolute value first",
}
_DIRECTIONS = {"up": "rise", "down": "fall"}
_TIES = {
    "first": "Ties were broken in the order of the rows.",
    "last": "Ties were broken against the order of the rows.",
    "random": "Ties were broken at random.",
}


def methods(draft: Draft) -> tuple[str, list[str]]:
    """A paragraph on the analyses that ran, and the works that it cites."""
    parts, options = draft.parts, draft.parts.options
    sentences = (
        _of_lists(draft.source, parts, options) if draft.source else _of_pairs(parts, options)
    )
    paragraph = " ".join([*sentences, *_of_studies(draft.answers)])
    return paragraph, [text for cited, text in _REFERENCES.items() if cited in paragraph]


def _of_pairs(parts: Parts, options: ReportOptions) -> Iterator[str]:
    yield f"The games were analysed with ranktool {__version__}, with seed {options.seed}."
    if board := parts.results.get("bootstrap"):
        sides, column = board.ratings.sides, options.category_column
        effect = f", and a term for {sides.side}" if sides and sides.is_allowed_for else ""
        drawn = "redrawings of the games, taken as independent"
        if covariates := board.ratings.fit.design.pairs.covariates:
            effect += (
                f", with the covariates {', '.join(map(quoted, covariates))} (two columns A,B as "
                "(A − B)/(A + B)); the ratings are those at covariates of 0"
            )
        if board.ratings.errors.has_categories:
            drawn = f"resamples of whole {f'values of {quoted(column)}' if column else 'voters or prompts'}"
        yield (
            "Ratings were fitted by a logistic model (Bradley and Terry 1952), with a tie as half a "
            f"win, a normal prior whose variance was estimated from the games{effect}. They are on "
            "the Elo scale, with a mean of 1,000. The 95% intervals hold for each item by itself, "
            f"and those of the ranks come from {options.resamples:,} {drawn}."
        )
    if contrast := parts.results.get("contrast"):
        count = contrast.summary["items_contrasted"]
        yield f"The first {count} items were compared in pairs by {contrast.method}."
    if "groups" in parts.results:
        yield f"The values of '{options.known}' were compared by a score test, with Storey's q-values."


def _of_studies(answers: Answers) -> Iterator[str]:
    if answers.replication:
        yield (
            "Each list's signs were counted among the items on the shortlist of the other lists, "
            "and compared with chance by a binomial test."
        )
    if answers.effects and answers.effects.columns:
        yield (
            f"Each item's {answers.effects.scale} was pooled in a random-effects model, with the "
            "variance between studies by restricted maximum likelihood (Viechtbauer 2005)."
        )


def _of_lists(source: Source, parts: Parts, options: ReportOptions) -> Iterator[str]:
    results = parts.results
    yield from _of_input(source, options)
    yield f"They were analysed with ranktool {__version__}, with seed {options.seed}."
    shuffles = results["null"].resolved["permutations"] if "null" in results else 0
    if "null" in results:
        shuffled = "the outcome" if source.raw else "the items within each list"
        yield (
            "Agreement was measured by sequential rank agreement (Ekstrøm et al. 2019) and by the "
            "pairs of lists that hold an item in their tops. Both were tested over tops of all lengths "
            f"by one global rank envelope (Myllymäki et al. 2017), from {shuffles:,} "
            f"permutations of {shuffled}. Its strength is the share of their tops that two lists "
            "have in common beyond chance, averaged over the pairs of lists."
        )
    if "null" in results and source.background:
        yield (
            "Since some items rank high in unrelated studies too (Crow et al. 2019), the lists were "
            f"also compared with {shuffles:,} sets of as many whole lists, drawn from "
            f"them and a background of {results['null'].summary['background_lists']:,}, after each "
            "item's normal scores were standardised over all those lists. Single items were tested "
            "against the pooled items of such draws, with Benjamini and Hochberg's correction."
        )
    if "changepoint" in results:
        ends = "top and bottom" if len(source.directions) == 2 else "top"
        counted = (
            "the rankers' scores on shuffled outcomes"
            if source.raw
            else "each item's sum of logit ranks, with the lists shuffled and with half of them "
            "reversed, whichever gave more"
        )
        yield (
            f"The shortlist is the longest {ends} of the consensus with a false discovery rate of "
            f"{results['changepoint'].summary['fdr']['rate']:g}. False items were counted from {counted}."
        )
    if "overlap_map" in parts.tables:
        yield "Directions were compared by rank–rank hypergeometric overlap (Plaisier et al. 2010)."
    if "bootstrap" in results:
        intervals = (
            "are percentiles of each item's ranks, as the lists come from one data set"
            if source.rankings.share_data
            else f"come from {options.resamples:,} resamples of the lists, and hold for each item by itself"
        )
        yield (
            "The consensus is the signal of a signal-plus-noise model (Švendová and Schimek 2017), "
            "fitted by expectation propagation, with less weight for noisy or dependent lists. Its "
            f"95% intervals {intervals}."
        )
    if "contrast" in results:
        has_gaps = results["contrast"].summary["critical_difference"] is None
        overall = (
            "a Friedman-type test for missing cells (Skillings and Mack 1981)"
            if has_gaps
            else "Friedman's test"
        )
        yield (
            f"The items were compared by {overall}, and in pairs by {results['contrast'].method} "
            "(Demšar 2006)."
        )
    if "groups" in results and source.rankings.groups:
        yield (
            "The groups were compared by a moderated F on each item's normal scores (Smyth 2004), "
            "against shuffles of their labels, with Storey's q-values."
        )
    elif "groups" in results:
        yield "Camps were sought with a mixture of signal-plus-noise models."
    if source.raw:
        yield "The lists share their data, so the intervals leave out the doubt about those data."
    else:
        yield "The tests assume that the lists were made independently."


def _of_input(source: Source, options: ReportOptions) -> Iterator[str]:
    rankings = source.rankings
    size = f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}"
    yield f"There were {size}, {_ordering(source, options)}."
    if options.top:
        yield f"Each was cut to its top {options.top:,}."
    if options.cutoff is not None:
        yield f"Each was cut at a score of {options.cutoff:g}."
    if rankings.below_cut.any() or rankings.unseen:
        shortest, longest = rankings.listed.min(), rankings.listed.max()
        span = f"{shortest:,} to {longest:,}" if shortest < longest else f"{longest:,}"
        yield f"A list ranked {span} items, and those that it left out were taken to lie below them."
    if source.has_middle:
        yield "The items that a list left out were taken to lie between its rises and its falls."
    if not rankings.is_complete:
        yield "An item that a list lacked counted as not assessed by it."
    elif options.missing == "drop":
        yield "Items that some list lacked were left out."
    if options.ties in _TIES:
        yield _TIES[options.ties]
    elif rankings.tied.any():
        yield "Ties were kept."
    if options.duplicates != "error":
        yield f"An item that a list named twice kept its {options.duplicates} value."


def _ordering(source: Source, options: ReportOptions) -> str:
    rankings, read = source.rankings, source.inspected
    if source.raw:
        return f"made from one data set: {examples(rankings.lists, 10)}"
    if source.directions:
        first = _DIRECTIONS[source.directions[0]]
        return f"ranked by signed evidence, with the strongest {first} first"
    ends = " or ".join(_ENDS[end] for end in dict.fromkeys(read["best"]) if end in _ENDS)
    if rankings.scores is None:
        return "each in its given order, reversed" if options.reverse else "each in its given order"
    columns = [name for name in dict.fromkeys(read["column"]) if name]
    is_unnamed = all(name in rankings.lists or re.fullmatch(r"column\d+", name) for name in columns)
    return f"ranked by {'their scores' if is_unnamed else examples(columns, 5)}, {ends}"
