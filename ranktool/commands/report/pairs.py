"""`report` on comparisons of two items: a leaderboard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import ranktool
from ranktool.commands.inspect import pairs as inspect
from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.report import headline, pictures
from ranktool.commands.report.analyses import chosen
from ranktool.commands.report.draft import Draft, findings
from ranktool.commands.report.item_table import leaderboard_table
from ranktool.commands.report.judgement import Lead, shortlist_table
from ranktool.commands.report.leaders import leading_ratings
from ranktool.commands.report.methods import methods_for_pairs
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Source, source_of_pairs
from ranktool.commands.report.verdicts import Verdict, differences, known_groups
from ranktool.commands.shared.pairs.ratings import Ratings, refusal
from ranktool.messages.wording import counted
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator

_OPTIONS = {"bootstrap": ["resamples"], "contrast": [], "groups": ["known", "permutations"]}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairsDraft(Draft):
    source: Source

    def page(self, title: str, notes: Sequence[str], warnings: Sequence[str]) -> Page:
        parts, board = self.parts, self.parts.results["bootstrap"]
        drawn, of_pictures = pictures.drawn(pictures.for_pairs(parts), parts)
        paragraph, references = methods_for_pairs(board, parts, self.options)
        games, items = (counted(board.summary[f"{noun}s"], noun) for noun in ("game", "item"))
        return Page(
            title=title,
            subject=f"{games} among {items}",
            headline=list(_headline(parts)),
            leaders=leading_ratings(board.columns),
            verdicts=self.verdicts,
            pictures=drawn,
            parts=parts,
            notes=notes,
            warnings=[*warnings, *of_pictures],
            items=leaderboard_table(board.columns),
            methods=paragraph,
            references=references,
            command=self.source.command("report", self.own_options),
        )


def run(pairs: Pairs, options: ReportOptions, replicator: Replicator) -> PairsDraft:
    if options.background:
        raise refusal("report", background="FILE")
    source = source_of_pairs(pairs, options)
    parts = Parts(inspect.run(pairs, InspectOptions(), replicator).columns)
    place = {"jobs": replicator.jobs, "scheduler": replicator.scheduler, "seed": options.seed}
    for name in (name for name in _OPTIONS if name != "groups" or options.known):
        keywords = chosen(options, "order_effect", *_OPTIONS[name])
        parts.add(name, getattr(ranktool, name)(pairs, **keywords, **place))
        parts.commands[name] = source.command(name, keywords)
    return PairsDraft(
        **findings(list(_verdicts(parts)), parts, depth=0),
        warnings=tuple(parts.warnings),
        shortlist=shortlist_table({}, parts.tables["bootstrap"]),
        parts=parts,
        options=options,
        source=source,
    )


def _lead(parts: Parts) -> str:
    board = parts.results["bootstrap"]
    return headline.lead(Lead.of(board.columns, board.summary["clear_lead"]))


def _margin(parts: Parts) -> str:
    return " ".join(parts.results["bootstrap"].lead.reasons)


def _headline(parts: Parts) -> Iterator[str]:
    if "groups" in parts.results:
        yield headline.known_groups(parts.summary_of("groups"))
    yield _lead(parts)
    yield _margin(parts)


def _verdicts(parts: Parts) -> Iterator[Verdict]:
    def verdict(topic: str, question: str, analysis: str, words: Iterator[str]) -> Verdict:
        answer, *reasons = words
        return Verdict(
            topic=topic, question=question, answer=answer, reasons=reasons, analyses=[analysis]
        )

    ratings = parts.results["bootstrap"].ratings
    yield verdict("consensus", "Which is best?", "bootstrap", iter([_lead(parts), _margin(parts)]))
    yield verdict("pairs", "Which items really differ?", "contrast", differences(parts))
    if "groups" in parts.results:
        yield verdict("groups", "Do the groups rank differently?", "groups", known_groups(parts))
    if not ratings.pairs.is_neutral.all():
        question = "Does it matter which side an item is on?"
        yield verdict("sides", question, "bootstrap", _sides(ratings))
    yield verdict("cycles", "Does one scale fit the results?", "bootstrap", _cycles(ratings))


def _sides(ratings: Ratings) -> Iterator[str]:
    yield ratings.sides.sentence if ratings.sides else ""


def _cycles(ratings: Ratings) -> Iterator[str]:
    yield ratings.cycle.sentence
