"""The reader's entry point: `Inputs` reads the lists of one run."""

from dataclasses import dataclass, field, replace
from typing import Any

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.analysis import BackgroundOptions
from ranktool.options.declaration import names_in
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions
from ranktool.pairs import Pairs
from ranktool.rankings import Rankings
from ranktool.read.background import read_background
from ranktool.read.gathering import Gathering
from ranktool.read.line_up.absence import total_wanted
from ranktool.read.line_up.assemble import check_orders
from ranktool.read.line_up.attributes import ATTRIBUTE_OPTIONS, with_attributes, with_origin
from ranktool.read.line_up.signs import check_signs_agree
from ranktool.read.opening import Opener
from ranktool.read.pairs.columns import no_lists
from ranktool.read.parts import Data, check_each_once, parts_of
from ranktool.read.read_lists import ReadLists
from ranktool.read.remarks import Question
from ranktool.read.side.sheets import Sheets

_FOR_CATEGORIES = frozenset({"categories", "category_column"})


@dataclass
class Inputs(Opener):
    """Reads the inputs of one run, and collects the notes, warnings and manifest records."""

    resolved: dict[str, Any] = field(default_factory=dict)  # defaults that followed the data
    # For a set of lists, whose files have all been read and may be on another machine.
    is_for_a_set: bool = False
    backgrounds: dict[str | None, Rankings | None] = field(default_factory=dict)  # by direction

    def rankings(self, data: Data, options: InputOptions) -> Rankings:
        """Read lists that can be compared."""
        return self.line_up(self.lists(data, options), options)

    def lists(self, data: Data, options: InputOptions) -> ReadLists | Rankings:
        """As `read`, where pairs will not do."""
        if isinstance(lists := self.read(data, options), Pairs):
            raise no_lists()
        return lists

    def read(self, data: Data, options: InputOptions) -> ReadLists | Rankings | Pairs:
        """The first step of `rankings`: each list by itself, the `Rankings` given, or pairs."""
        if options.direction == "both":
            raise InputError(
                f"{as_typed(direction='both')} gives two sets of lists. Pass it to an analysis, or "
                "read each direction by itself."
            )
        if isinstance(data, ReadLists | Pairs):
            return data
        if isinstance(data, Rankings):
            if self.is_for_a_set:
                return data
            sheets = Sheets(options, self)
            reading = names_in(InputOptions) - names_in(SeedOptions) - {"attributes", "categories"}
            reading -= {"independent", "same_data"}  # which are for the analysis
            if given := sheets.without_theirs(options).given({*reading, *ATTRIBUTE_OPTIONS}):
                raise InputError(
                    f"These Rankings are already read, so {given[0].name}= would do nothing. Pass "
                    "it where the files or the DataFrame are read."
                )
            return with_attributes(data, sheets.attributes_of(data.lists))
        if getattr(data, "share_data", False):  # a result of `rank`, whatever its rankers' names
            options = replace(options, layout=options.layout or "wide")
        parts = parts_of(data)
        if not options.independent:
            check_each_once(parts, self.moved)
        return Gathering(parts, options, self).read()

    def line_up(
        self, lists: ReadLists | Rankings, options: InputOptions, *, only_warns: bool = False
    ) -> Rankings:
        """The second step: the lists side by side, and checked. `inspect` only warns."""
        if isinstance(lists, Rankings):
            check_orders(rankings := lists, self)
        else:
            try:
                rankings, resolved = lists.lined_up(options, self, only_warns=only_warns)
            except Question as question:
                if self.is_for_a_set:  # whose errors are listed, one to a line
                    raise InputError(question.cause) from None
                raise
            self.resolved |= resolved
        if options.depends_on_total and not rankings.total_known and not only_warns:
            raise total_wanted(rankings.total)
        if isinstance(lists, ReadLists):
            with self.errors_as_warnings(only_warns):
                check_signs_agree(rankings, options)
        is_command = type(options) is not InputOptions
        if is_command and not options.has_use_for_categories:
            self.warn(*options.ignored(_FOR_CATEGORIES, by="this command"))
        return with_origin(rankings, options, self)

    def background(self, options: BackgroundOptions) -> Rankings | None:
        """The lists of `background`, if it is given."""
        if options.direction not in self.backgrounds:
            self.backgrounds[options.direction] = read_background(options, self)
        return self.backgrounds[options.direction]
