"""`report` on comparisons of two items: a leaderboard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

import ranktool
from ranktool.commands.inspect import pairs as inspect
from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.pairs.ratings import RatingsResult, refusal
from ranktool.commands.report.analyses import Analysis, chosen
from ranktool.commands.report.draft import Draft, findings, own_warnings
from ranktool.commands.report.item_table import leaderboard_table
from ranktool.commands.report.methods import methods_for_pairs
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page
from ranktool.commands.report.parts import Parts, evidence_of
from ranktool.commands.report.source import Source, source_of_pairs
from ranktool.commands.report.verdicts import Verdict, differences, known_groups
from ranktool.messages.wording import counted, quoted
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator

ANALYSES = (
    Analysis(
        function=ranktool.bootstrap,
        title="The ratings, and how sure they are",
        source="for_consensus",
        readings={
            "": "Each bar is a 95% interval for one item's rating. Only differences between "
            "ratings mean anything.",
            "pairs": "Each cell is the share of the points that the row's item would take from the "
            "column's on neutral ground, by their ratings. They need not have met.",
        },
    ),
    Analysis(
        function=ranktool.contrast,
        title="Which items really differ",
        source="for_consensus",
        readings={
            "": "A pair that is not told apart may still differ: its games are too few to say."
        },
    ),
    Analysis(
        function=ranktool.groups,
        title="Whether groups of games differ",
        source="for_consensus",
        readings={"": "Each mark is an item's strength in one group's games alone."},
    ),
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairsDraft(Draft):
    source: Source
    board: RatingsResult

    def page(self, title: str, notes: Sequence[str], warnings: Sequence[str]) -> Page:
        summary, evidence = self.board.summary, evidence_of(self.parts, ANALYSES)
        paragraph, references = methods_for_pairs(self.board, self.parts, self.options)
        return Page(
            title=title,
            subject=f"{counted(summary['games'], 'game')} among {counted(summary['items'], 'item')}",
            failures=list(self.parts.failures.values()),
            verdicts=list(_verdicts(self.board, self.parts)),
            notes=list(notes),
            lists=None,
            warnings=[*warnings, *own_warnings(self.parts, warnings)],
            evidence=evidence,
            left_out=[],
            items=leaderboard_table(self.board.columns),
            methods=paragraph,
            references=references,
            command=self.source.command("report", self.own_options),
        )


def run(pairs: Pairs, options: ReportOptions, replicator: Replicator) -> PairsDraft:
    if options.background:
        raise refusal("report", background="FILE")
    source, parts = (
        source_of_pairs(pairs, options),
        Parts(inspect.run(pairs, InspectOptions(), replicator).columns),
    )
    own = {"bootstrap": ["resamples"], "contrast": [], "groups": ["known", "permutations"]}
    for analysis in ANALYSES[: 2 + bool(options.known)]:
        keywords = chosen(options, "order_effect", *own[analysis.name])
        place = {"jobs": replicator.jobs, "scheduler": replicator.scheduler, "seed": options.seed}
        parts.add(analysis.name, analysis.function(pairs, **keywords, **place))
        parts.commands[analysis.name] = source.command(analysis.name, keywords)
    board = parts.results["bootstrap"]
    assert isinstance(board, RatingsResult)
    return PairsDraft(
        **findings(list(_verdicts(board, parts)), parts),
        warnings=own_warnings(parts, ()),
        parts=parts,
        options=options,
        source=source,
        board=board,
    )


def _verdicts(board: RatingsResult, parts: Parts) -> Iterator[Verdict]:
    ratings, table, results = board.ratings, board.columns, parts.results
    first, *next_ones = map(quoted, table["item"][:3])
    leads = "is clearly first" if ratings.has_clear_lead else "is first, but not surely"
    lead = f"{first} {leads}; then {' and '.join(next_ones)}."
    is_shared = np.count_nonzero(table["rank"] == 1) > 1
    yield Verdict(
        "Which is best?", ratings.lead() if is_shared else lead, [board.finding], "bootstrap"
    )
    answer, *reasons = differences(results["contrast"])
    yield Verdict("Which items really differ?", answer, reasons, "contrast")
    if "groups" in results:
        answer, *reasons = known_groups(results["groups"])
        yield Verdict("Do the groups rank differently?", answer, reasons, "groups")
    if not ratings.pairs.is_neutral.all():
        allowed = "allow for it" if ratings.fit.design.has_effect else "do not allow for it"
        answer = (
            f"Yes, and the ratings {allowed}."
            if ratings.has_advantage
            else "No clear effect is shown."
        )
        yield Verdict(
            "Does it matter which side an item is on?", answer, [ratings.advantage()], "bootstrap"
        )
    answer, reason = "No cycle beyond chance was found.", "Only pairs that often met can show one."
    if ratings.cycle:
        answer, reason = "No: some results go round in a cycle.", ratings.cycle_in_words()
    yield Verdict("Does one scale fit the results?", answer, [reason], "bootstrap")
