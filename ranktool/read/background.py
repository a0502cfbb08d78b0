"""Reads the lists of `background`, with as many of the main files' options as fit them."""

from collections.abc import Iterator
from typing import Any

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.analysis import BackgroundOptions
from ranktool.options.declaration import names_in
from ranktool.options.reading import InputOptions
from ranktool.pairs import Pairs
from ranktool.rankings import Rankings
from ranktool.read.gathering import Gathering
from ranktool.read.line_up.attributes import with_attributes
from ranktool.read.opening import Opener
from ranktool.read.pairs.columns import no_lists
from ranktool.read.parts import Data, parts_of, paths_of
from ranktool.read.remarks import Question
from ranktool.read.side.sheets import Sheets

# These choose the main lists, count their items, or are applied afterwards.
_NEVER_USED = {"columns", "total", "attributes", "categories"}
# Given up in turn, for a background that is stored in another way than the main files.
_GIVEN_UP = (
    {"category_column", "ignore_columns", "count_column"},
    {"format", "header", "transpose", "sep", "decimal", "encoding", "sheet", "layout", "tool"}
    | {"item_column", "score_column", "list_column", "effect_column", "query"},
    {"best", "cutoff"},
)


def read_background(options: BackgroundOptions, opener: Opener) -> Rankings | None:
    """The background's lists, or None if there is none."""
    if not options.background:
        return None
    data = _as_data(options.background)
    named = {one: getattr(options, one) for one in ("attributes", "categories", "category_column")}
    sheets = Sheets(InputOptions(**named), opener.beside())
    own = sheets.without_theirs(options)
    rankings = data if isinstance(data, Rankings) else _read(data, own, opener)
    return with_attributes(rankings, sheets.attributes_of(rankings.lists, expect_all=False))


def _as_data(given: tuple[Any, ...]) -> Data:
    if len(given) == 1 or paths_of(given):
        return paths_of(given) or given[0]
    if not all(hasattr(table, "columns") for table in given):
        raise InputError(
            f"{as_typed('background')} takes paths, or tables, or one mapping of lists, but no mix."
        )
    return {f"background{number}": table for number, table in enumerate(given, 1)}


def _read(data: Data, options: BackgroundOptions, opener: Opener) -> Rankings:
    errors = []
    for values in _readings(options, opener):
        attempt, reading = opener.beside(), InputOptions(**values)
        try:
            lists = Gathering(parts_of(data), reading, attempt).read(is_background=True)
            if isinstance(lists, Pairs):
                raise no_lists()
            rankings, _ = lists.lined_up(reading, attempt)
        except InputError as error:
            errors.append(error)
            continue
        opener.records += attempt.records
        opener.notes += [f"Background: {note}" for note in attempt.notes]
        opener.warnings += [f"Background: {warning}" for warning in attempt.warnings]
        if unused := options.given(names_in(InputOptions) - _NEVER_USED - values.keys()):
            flags = ", ".join(option.typed for option in unused)
            opener.warn(f"The background could not be read with {flags}, and was read without.")
        return rankings
    for_it_alone = (
        f" The main files get the same options, unless you name the file: {as_typed(best='FILE=high')}"
        f" or {as_typed(score_column='FILE=NAME')}."
    )
    cause = errors[0].cause + for_it_alone if isinstance(errors[0], Question) else errors[0]
    raise InputError(f"Background: {cause}")


def _readings(options: BackgroundOptions, opener: Opener) -> Iterator[dict[str, Any]]:
    """The options to try, the fullest first."""
    given = options.given(names_in(InputOptions) - _NEVER_USED)
    values = {option.name: getattr(options, option.name) for option in given}
    if options.missing == "drop":  # few items are in every list of a large collection
        values["missing"] = "unknown"
    yield values
    if not options.layout and any(record.how.get("layout") == "wide" for record in opener.records):
        yield values | {"layout": "wide"}  # among several files, that is never guessed
    for names in _GIVEN_UP:
        if names & values.keys():
            values = {name: value for name, value in values.items() if name not in names}
            yield values
