"""Weighs the readings of a table. One that stands out is used, and several are a question."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.options.reading import InputOptions
from ranktool.read.formats.turning import turned
from ranktool.read.layouts.registry import LAYOUTS
from ranktool.read.recognise.doubts import check_not_best_and_worst, doubt_of
from ranktool.read.recognise.items import without_row_numbers
from ranktool.read.recognise.list_rows import with_lists_in_rows
from ranktool.read.recognise.narrowing import narrowed
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.set_rows import in_each_set, largest_set
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Answer, CellToCorrect, Question, Remarks


@dataclass(frozen=True)
class Choice:
    reading: Reading
    runners_up: list[Reading]  # likeliest first
    whole: Setting | None = None  # where the reading was chosen on one set's rows

    def readings(self) -> Iterator[tuple[str | None, Reading]]:
        """The reading of the table; or of each set's rows, with its label."""
        return in_each_set(self.reading, self.whole) if self.whole else iter([(None, self.reading)])

    @contextmanager
    def or_else(self) -> Iterator[None]:
        """A question about the chosen reading may mean that another reading was the right one."""
        try:
            yield
        except Question as question:
            if doubt := doubt_of(self.reading):
                table = self.reading.table
                cause = table.error(f"it is unclear which columns are meant: {doubt}. {_remedy()}")
                raise Question(cause, _advised(self.runners_up), table) from None
            if not isinstance(question, CellToCorrect):
                question.alternatives += _advised(self.runners_up)
            raise

    def losers(self) -> dict[str, str]:
        """The likeliest other reading of each kind, in words, and why it lost."""
        kinds: dict[object, Reading] = {}
        for other in self.runners_up:
            kinds.setdefault((other.layout, other.group, other.objection), other)
        return {other.in_words(): _why_lost(other) for other in kinds.values()}


def choose(setting: Setting, remarks: Remarks) -> Choice:
    if setting.options.transpose:
        pending = Remarks()
        if in_rows := with_lists_in_rows(setting, pending):
            in_rows = narrowed(in_rows, pending)
            if found := list(_proposed(in_rows, as_told=True)):
                remarks.extend(pending)
                return _weighed(in_rows, found, remarks)
        setting = replace(setting, table=turned(setting.table, setting.options, remarks))
    setting = narrowed(setting, remarks)
    check_not_best_and_worst(setting)
    if "by" in setting.attributes:
        return _for_sets(setting, remarks)
    return _weighed(setting, list(_proposed(setting)), remarks)


def _for_sets(setting: Setting, remarks: Remarks) -> Choice:
    """The reading of the largest set's rows; or of all the rows, where each of them is a list."""
    sample, of_sample, of_whole = largest_set(setting), Remarks(), Remarks()
    choice = None
    with suppress(Question):
        choice = _weighed(sample, list(_proposed(sample)), of_sample)
    if not choice or choice.reading.layout.list_a_row or choice.reading.support < Support.LIKELY:
        with suppress(Question):
            in_rows = _weighed(setting, list(_proposed(setting)), of_whole)
            if in_rows.reading.layout.list_a_row:
                remarks.extend(of_whole)
                return in_rows
    choice = choice or _weighed(sample, list(_proposed(sample)), Remarks())  # asks its question
    if choice.reading.layout.list_a_row:
        return _weighed(setting, list(_proposed(setting)), remarks)
    remarks.extend(of_sample)
    return replace(choice, whole=setting)


def _proposed(setting: Setting, *, as_told: bool = False) -> Iterator[Reading]:
    """The readings of each layout that the options allow; `as_told`, only those for `transpose`."""
    columns, warnings = without_row_numbers(setting)
    for layout in LAYOUTS:
        if not _is_allowed(layout, setting.options, as_told):
            continue
        values = setting.free_columns if layout.list_a_row else columns
        for reading in layout.propose(
            Reading(layout=layout, setting=setting, values=tuple(values))
        ):
            yield replace(reading, warnings=reading.warnings + warnings * (not layout.list_a_row))


def _is_allowed(layout: Layout, options: InputOptions, as_told: bool) -> bool:
    asked = None if options.layout == "sets" else options.layout
    if as_told:
        return layout.is_transposed and asked in (None, layout.option)
    if layout.is_transposed:
        return asked is None and not options.transpose
    if options.list_column and asked != "packed":
        return layout.option == "long" or (layout.list_a_row and asked is None)
    return asked in (None, layout.option)


def _weighed(setting: Setting, proposed: list[Reading], remarks: Remarks) -> Choice:
    def weight(reading: Reading) -> tuple[bool, Support, bool]:
        is_named = bool(reading.answer) and all(
            getattr(setting.options, name) == value for name, value in reading.answer.items()
        )
        return not reading.objection, reading.support, is_named

    ordered = sorted(proposed, key=weight, reverse=True)
    if not ordered:
        raise _nothing_fits(setting)
    best, *others = ordered
    stands, support, is_named = weight(best)
    rivals = [other for other in others if stands and weight(other) == weight(best)]
    if not stands or (not rivals and (support > Support.GUESS or is_named)):
        # Where the cells contradict every reading, making the likeliest will show the place.
        remarks.warn(*best.warnings)
        return Choice(best, others)
    raise _question(setting, ordered, [best, *rivals])


def _advised(readings: list[Reading]) -> list[Answer]:
    """The options for the readings that the cells allow, and that explain the table."""
    return [one.answer for one in readings if one.answer and not (one.objection or doubt_of(one))]


def _why_lost(reading: Reading) -> str:
    remedy = f"; {as_typed(**reading.answer)} would choose it" if reading.answer else ""
    return reading.objection or f"the cells and headings give it less support{remedy}"


def _remedy() -> str:
    return (
        f"Name the columns that are lists with {as_typed('columns')}, or those that are none with "
        f"{as_typed('ignore_columns')}. If a row is one item of one list, name {as_typed('list_column')}, "
        f"{as_typed('item_column')} and {as_typed('score_column')}."
    )


def _question(setting: Setting, ordered: list[Reading], leaders: list[Reading]) -> Question:
    misses = [one for one in ordered if one.objection and one.support > Support.GUESS][:1]
    sentences = ["it is unclear how to read this table."]
    if leaders := [reading for reading in leaders if not doubt_of(reading)]:
        ways = list(dict.fromkeys(reading.in_words() for reading in leaders))
        sentences.append(f"It may hold {'; or '.join(ways[:3])}.")
    sentences += [f"It is not {miss.in_words()}, as {miss.objection}." for miss in misses]
    options = dict.fromkeys(name for reading in leaders for name in reading.answer)
    sentences.append(
        f"Say which with {' or '.join(map(as_typed, options))}." if options else _remedy()
    )
    merged = [
        {**miss.answer, "duplicates": "mean"}
        for miss in misses
        if miss.item and miss.values and not doubt_of(miss)
    ]
    return Question(
        setting.table.error(" ".join(sentences)), _advised(ordered) + merged, setting.table
    )


def _nothing_fits(setting: Setting) -> Question:
    table, options = setting.table, setting.options
    if options.layout == "packed":
        cause = (
            "no column holds lists with ; , | or > between their names. If the separator of the "
            f"cells split them, pass {as_typed(sep='none')}."
        )
        return Question(table.error(cause), [{"sep": "none"}])
    is_ungrouped = options.layout == "long" and not options.list_column
    option, noun = ("list_column", "lists") if is_ungrouped else ("item_column", "items")
    known = examples((column.name for column in table.columns), 15)
    cause = f"nothing says which column names the {noun}. Give {as_typed(option)} one of {known}."
    answers = [
        {option: column.name} for column in table.columns[:2] if not getattr(options, option)
    ]
    return Question(table.error(cause), answers)
