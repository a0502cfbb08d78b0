"""The answers that the analyses gave, and the order in which a report gives them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ranktool.answers.agreement import Agreement, SpecificItems
from ranktool.answers.answer import Answer
from ranktool.answers.differences import Differences
from ranktool.answers.groups import Camps, KnownGroups
from ranktool.answers.lead import SCOPE, Lead
from ranktool.answers.shortlist import Shortlist
from ranktool.answers.stability import same_data_caveat
from ranktool.answers.studies import PooledEffects, Replication
from ranktool.commands.report.analyses import Parts
from ranktool.commands.report.source import Source
from ranktool.commands.shared.pairs.ratings import Ratings
from ranktool.commands.signal.findings import deciding

_Planned = tuple[str, Answer | None, list[str]]  # a section, if it has an answer


class Section(NamedTuple):
    topic: str  # a word, by which the page finds its pictures and links to it
    answer: Answer
    analyses: Sequence[str]  # that it rests on, the main one first


class Answers:
    """An answer is None if its analysis failed or did not fit."""

    def __init__(self, parts: Parts, source: Source | None) -> None:
        def part(analysis: str, name: str) -> Any:
            return getattr(parts.results.get(analysis), name, None)

        groups = part("groups", "answer")
        self.agreement: Agreement | None = part("null", "answer")
        self.background: Answer | None = part("null", "beyond")
        self.specific: SpecificItems | None = part("aggregate", "specific")
        self.shortlist: Shortlist | None = part("changepoint", "shortlist")
        self.stability: Answer | None = part("bootstrap", "stability")
        self.lead: Lead | None = part("bootstrap", "lead")
        self.differences: Differences | None = part("contrast", "answer")
        self.odd_lists: Answer | None = part("signal", "odd_lists")
        do_agree = bool(self.agreement and self.agreement.is_significant)
        self.fewest: Answer | None = part("compare", "fewest") if do_agree else None
        self.camps = groups if isinstance(groups, Camps) else None
        self.known = groups if isinstance(groups, KnownGroups) else None
        self.ratings: Ratings | None = part("bootstrap", "ratings")
        self.replication: Replication | None = None
        self.effects: PooledEffects | None = None
        if source and source.directions and not source.rankings.share_data:
            self.replication, lists = part("signal", "replication"), source.rankings.lists
            if source.effects:
                self.effects = PooledEffects.of(source.effects, lists, source.is_withheld)
        if self.shortlist and source and source.lacks_an_end:
            self.shortlist = self.shortlist.lacking_an_end()
        if self.stability and not self.agreement:
            self.stability = replace(self.stability, reasons=[same_data_caveat()])
        if self.lead and self.agreement:  # whose test takes the place of the fit's rough one
            has_shortlist = bool(self.shortlist and self.shortlist.size)
            self.lead = self.lead.given_agreement(do_agree or has_shortlist)
        if self.lead and not self.ratings:
            decisive = (part("signal", "summary") or {}).get("decisive_lists")
            influence = [] if decisive is None else [deciding(decisive)]
            self.lead = replace(self.lead, reasons=[*influence, SCOPE])

    @property
    def is_about_pairs_of_items(self) -> bool:
        """Of a few items, the point is which of them differ, once anything does."""
        is_other = self.background or self.replication
        return bool(self.differences and self.differences.apart and not is_other)

    def sections(self) -> list[Section]:
        """What the user asked for comes first."""
        on_the_top: list[_Planned] = [
            ("agreement", self.agreement, ["null", "overlap", "sra"]),
            ("background", self.background, ["null"]),
            ("specific", self.specific, ["aggregate"]),
            ("shortlist", self.shortlist, ["changepoint"]),
            ("stability", self.stability, ["bootstrap", "sra", "overlap"]),
            ("replication", self.replication, ["signal"]),
            ("effects", self.effects, ["report"]),
        ]
        on_the_order: list[_Planned] = [
            ("consensus", self.lead, ["bootstrap"]),
            ("pairs", self.differences, ["contrast"]),
        ]
        first, second = on_the_top, on_the_order
        if self.is_about_pairs_of_items:
            first, second = second, first
        every = [
            ("groups", self.known, ["groups"]),
            *first,
            *second,
            ("lists", self.odd_lists, ["signal", "compare"]),
            ("fewest", self.fewest, ["compare"]),
            ("groups", self.camps, ["groups"]),
        ]
        if games := self.ratings:
            every += [
                ("sides", games.sides, ["bootstrap"]),
                ("covariates", games.covariates, ["bootstrap"]),
                ("cycles", games.cycle, ["bootstrap"]),
                ("next", games.next_game, ["bootstrap"]),
            ]
        return [Section(topic, answer, names) for topic, answer, names in every if answer]

    def headline(self) -> list[str]:
        """The first answers. Where groups are compared, the consensus of them all is no answer."""
        if self.known:
            return [self.known.sentence, *self.known.reasons]
        if self.stability and not self.agreement:
            return [self.stability.sentence, *self.stability.reasons]
        if self.lead and self.ratings:
            others = [one.sentence for one in (self.differences, self.ratings.covariates) if one]
            return [self.lead.sentence, *self.lead.reasons, *others]
        main = [
            one.answer.sentence for one in self.sections() if one.topic not in ("lists", "effects")
        ]
        if self.replication and self.replication.reversed:  # which explains the other answers
            main.insert(0, main.pop(main.index(self.replication.sentence)))
        return main[: 4 if self.background else 3]

    def cautions(self) -> Iterator[str]:
        """Later answers that change how the first are read."""
        if self.replication and self.replication.reversed and not self.known:
            yield (
                "The rest of this page takes a reversed list as it is. If its contrast was taken the "
                "other way round, turn its effects and run again; otherwise leave it out."
            )
        if self.camps and self.camps.are_several:
            yield f"{self.camps.sentence} The consensus is a compromise between them."
