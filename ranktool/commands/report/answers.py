"""The answers that the analyses gave, and the order in which a report gives them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from ranktool.answers.agreement import Agreement
from ranktool.answers.answer import Answer
from ranktool.answers.background import BeyondBackground, SpecificItems
from ranktool.answers.differences import Differences
from ranktool.answers.fewest_lists import FewestLists
from ranktool.answers.games import Covariates, Cycle, NextGame, Sides
from ranktool.answers.groups import Camps, KnownGroups
from ranktool.answers.lead import SCOPE, Lead
from ranktool.answers.odd_lists import OddLists
from ranktool.answers.pooled_effects import PooledEffects
from ranktool.answers.replication import Replication
from ranktool.answers.shortlist import Shortlist
from ranktool.answers.stability import Stability, same_data_caveat
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Source
from ranktool.commands.signal.findings import deciding

_Planned = tuple[str, Answer | None, list[str]]  # a section, if it has an answer


@dataclass(frozen=True)
class Section:
    topic: str  # a word, by which the page finds its pictures and links to it
    answer: Answer
    analyses: Sequence[str]  # that it rests on, the main one first


@dataclass(frozen=True, kw_only=True)
class Answers:
    """An answer is None if its analysis failed or did not fit."""

    agreement: Agreement | None
    background: BeyondBackground | None
    specific: SpecificItems | None
    shortlist: Shortlist | None
    stability: Stability | None
    replication: Replication | None
    effects: PooledEffects | None
    lead: Lead | None
    differences: Differences | None
    odd_lists: OddLists | None
    fewest: FewestLists | None
    camps: Camps | None
    known: KnownGroups | None
    sides: Sides | None
    covariates: Covariates | None
    cycle: Cycle | None
    next_game: NextGame | None

    @classmethod
    def of(cls, parts: Parts, source: Source | None) -> Self:
        def part(analysis: str, name: str) -> Any:
            return getattr(parts.results.get(analysis), name, None)

        agreement, lead = part("null", "answer"), part("bootstrap", "lead")
        shortlist = part("changepoint", "shortlist")
        groups, ratings = part("groups", "answer"), part("bootstrap", "ratings")
        if lead and agreement:  # whose test takes the place of the fit's rough one
            lead = lead.given_agreement(
                agreement.is_significant or bool(shortlist and shortlist.size)
            )
        if lead and not ratings:
            decisive = parts.summary_of("signal").get("decisive_lists")
            influence = [] if decisive is None else [deciding(decisive)]
            lead = replace(lead, reasons=[*influence, SCOPE])
        if (stability := part("bootstrap", "stability")) and not agreement:
            stability = replace(stability, reasons=[same_data_caveat()])
        replication = effects = None
        if source and source.directions and not source.rankings.share_data:
            replication = part("signal", "replication")
            if source.effects:
                effects = PooledEffects.of(
                    source.effects, source.rankings.lists, source.is_withheld
                )
        if shortlist and source and source.lacks_an_end:
            shortlist = shortlist.lacking_an_end()
        return cls(
            stability=stability,
            replication=replication,
            effects=effects,
            agreement=agreement,
            background=part("null", "beyond"),
            specific=part("aggregate", "specific"),
            shortlist=shortlist,
            lead=lead,
            differences=part("contrast", "answer"),
            odd_lists=part("signal", "odd_lists"),
            fewest=part("compare", "fewest") if agreement and agreement.is_significant else None,
            camps=groups if isinstance(groups, Camps) else None,
            known=groups if isinstance(groups, KnownGroups) else None,
            sides=ratings.sides if ratings else None,
            covariates=ratings.covariates if ratings else None,
            cycle=ratings.cycle if ratings else None,
            next_game=ratings.next_game if ratings else None,
        )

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
            ("sides", self.sides, ["bootstrap"]),
            ("covariates", self.covariates, ["bootstrap"]),
            ("cycles", self.cycle, ["bootstrap"]),
            ("next", self.next_game, ["bootstrap"]),
        ]
        return [Section(topic, answer, names) for topic, answer, names in every if answer]

    def headline(self) -> list[str]:
        """The first answers. Where groups are compared, the consensus of them all is no answer."""
        if self.known:
            return [self.known.sentence, *self.known.reasons]
        if self.stability and not self.agreement:
            return [self.stability.sentence, *self.stability.reasons]
        if self.lead and self.cycle:  # only games are searched for one
            others = [one.sentence for one in (self.differences, self.covariates) if one]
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
