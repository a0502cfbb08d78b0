"""Weighs the readings of a table. One that stands out is used, and several are a question."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.read.cells.table import Column
from ranktool.read.formats.turning import turned
from ranktool.read.readings import by_item, long, names, packed, rows
from ranktool.read.readings.items import without_row_numbers
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.setting import Setting
from ranktool.read.remarks import Answer, Question, Remarks

# The tests of a variant itself, in the order of preference, as PLINK and regenie name them.
_VARIANT_TESTS = ("ADD", "DOM", "REC", "HET", "GENO_2DF", "GENO", "ALLELIC", "TREND")


@dataclass(frozen=True)
class Choice:
    setting: Setting
    reading: Reading
    runners_up: list[Reading]  # likeliest first

    @property
    def alternatives(self) -> list[Answer]:
        """The options for the other readings that the cells allow."""
        return [other.answer for other in self.runners_up if not other.objection and other.answer]

    def losers(self) -> dict[str, str]:
        """The likeliest other reading of each kind, in words, and why it lost."""
        kinds: dict[object, Reading] = {}
        for other in self.runners_up:
            kinds.setdefault((other.layout, other.in_rows, other.group, other.objection), other)
        return {other.in_words(): _why_lost(other) for other in kinds.values()}


def _why_lost(reading: Reading) -> str:
    remedy = f"; {as_typed(**reading.answer)} would choose it" if reading.answer else ""
    return reading.objection or f"the cells and headings give it less support{remedy}"


def choose(setting: Setting, remarks: Remarks) -> Choice:
    if setting.options.transpose:
        pending = Remarks()
        in_rows = rows.lists_in_rows(setting, pending)
        if in_rows and (
            found := [
                reading for reading in rows.propose(in_rows) if _fits(reading, setting.options)
            ]
        ):
            remarks.extend(pending)
            return _weighed(in_rows, found, remarks)
        setting = replace(setting, table=turned(setting.table, setting.options, remarks))
    setting, pending = _without_covariates(setting, remarks), Remarks()
    choice = _weighed(
        setting, list(_proposed(setting, without_row_numbers(setting, pending))), remarks
    )
    if not choice.reading.in_rows and choice.reading.layout != "packed":
        remarks.extend(pending)
    return choice


def _proposed(setting: Setting, columns: list[Column]) -> Iterator[Reading]:
    """The readings of each layout that the options allow."""
    options = setting.options

    def allows(layout: str) -> bool:
        return options.layout in (None, "sets", layout)

    if allows("long") or (options.list_column and options.layout != "packed"):
        yield from long.propose(setting, columns)
    if allows("lists") and not options.list_column:
        yield from names.propose(setting, columns)
    if allows("wide") and not options.list_column:
        yield from by_item.propose(setting, columns)
    if allows("rows") and not options.transpose:
        yield from rows.propose(setting)
    if allows("packed"):
        yield from packed.propose(setting)


def _fits(reading: Reading, options: InputOptions) -> bool:
    return options.layout in (None, "sets", reading.layout)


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
        for warning in best.warnings:
            remarks.warn(warning)
        return Choice(setting, best, others)
    raise _question(setting, ordered, [best, *rivals])


def _question(setting: Setting, ordered: list[Reading], leaders: list[Reading]) -> Question:
    table = setting.table
    options = dict.fromkeys(name for reading in leaders for name in reading.answer)
    ways = "; or ".join(reading.in_words() for reading in leaders[:3])
    misses = [
        reading for reading in ordered if reading.objection and reading.support > Support.GUESS
    ]
    miss = f" It is not {misses[0].in_words()}, as {misses[0].objection}." if misses else ""
    cause = (
        f"it is unclear how to read this table. It may hold {ways}.{miss} Say which with "
        f"{' or '.join(map(as_typed, options))}."
    )
    answers = [reading.answer for reading in ordered if not reading.objection]
    merged = [
        {**reading.answer, "duplicates": "mean"}
        for reading in misses[:1]
        if reading.values and reading.layout != "lists"
    ]
    return Question(table.error(cause), answers + merged)


def _nothing_fits(setting: Setting) -> Question:
    table, layout = setting.table, setting.options.layout
    known = examples((column.name for column in table.columns), 15)
    if layout == "packed":
        cause = (
            "no column holds lists with ; , | or > between their names. If the separator of the "
            f"cells split them, pass {as_typed(sep='none')}."
        )
        return Question(table.error(cause), [{"sep": "none"}])
    option = (
        "list_column" if layout == "long" and not setting.options.list_column else "item_column"
    )
    noun = "lists" if option == "list_column" else "items"
    cause = f"nothing says which column names the {noun}. Give {as_typed(option)} one of {known}."
    return Question(
        table.error(cause),
        [
            {option: column.name}
            for column in table.columns[:2]
            if not getattr(setting.options, option)
        ],
    )


def _without_covariates(setting: Setting, remarks: Remarks) -> Setting:
    """The table without the rows that an association test writes for each covariate."""
    table, tool = setting.table, setting.tool
    tests = table.find(tool.tests) if tool and tool.tests else None
    if tests is None or tests.name in setting.options.named_columns():
        return setting
    codes, labels = tests.coded
    own = next((test for test in _VARIANT_TESTS if test in labels), None)
    if own is None or len(labels) == 1:
        return setting
    kept = np.flatnonzero(codes == labels.index(own))
    remarks.note(
        f"{table.label}: used the rows whose {tests.name} is {quoted(own)}, and left out "
        f"{counted(len(table) - len(kept), 'row')} for {examples(label for label in labels if label != own)}."
    )
    return replace(setting, table=table.take(kept))
