"""Raw data: a table of predictors and samples, either way round."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import filterfalse

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats, Mask
from ranktool.read.cells.headings import HEADER_WORDS
from ranktool.read.cells.numbers import is_missing, is_number
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract.damaged_names import warn_of_dates
from ranktool.read.file import File
from ranktool.read.opening import Opener
from ranktool.read.parts import Data
from ranktool.read.side.outcome import known_outcomes, read_outcomes, signed_times
from ranktool.read.source.limits import check_cells
from ranktool.samples import Samples
from ranktool.tabular import arrow

_FEWEST_SAMPLES, _FEWEST_IN_A_CLASS, _MOST_LEVELS = 4, 2, 12
_NAMES_SAMPLES = re.compile(
    r"(patient|subject|sample|case|participant|record|obs|pat)?(id|no|nr|number)?"
)


@dataclass(frozen=True)
class _Matrix:
    table: Table
    rows: list[str]
    columns: list[Column]
    in_rows: bool = True  # where the samples are

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def samples_and_predictors(self) -> tuple[list[str], list[str]]:
        return (self.rows, self.header) if self.in_rows else (self.header, self.rows)

    def with_samples(self, *, in_rows: bool) -> "_Matrix":
        if not in_rows:
            return replace(self, in_rows=False)
        return replace(self, columns=[one for own in self.columns for one in _indicators(own)])

    def two_valued(self, samples: list[int]) -> dict[str, list[str]]:
        """The predictors that take two values which are not numbers, and those values in order."""
        chosen = self.columns if self.in_rows else [self.columns[j] for j in samples]
        worded = [column for column in chosen if np.isnan(column.values).all()]
        if self.in_rows:
            cells = {column.name: [column.packed[j] for j in samples] for column in worded}
        else:
            has_words = np.any([column.matches(r"^\D") for column in worded], axis=0)
            rows = np.flatnonzero(has_words).tolist()
            cells = {self.rows[j]: [column.packed[j] for column in worded] for j in rows}
        found = {}
        for name, own in cells.items():
            levels = sorted({cell.casefold() for cell in own if not is_missing(cell)})
            if len(levels) == 2 and not any(map(is_number, levels)):
                found[name] = levels
        return found

    def values(
        self,
        samples: list[int],
        predictors: list[int],
        levels: dict[str, list[str]],
        allow_gaps: bool,
    ) -> Floats:
        """A row for each of these samples, with 0 and 1 for the two `levels` of a predictor."""
        codes = {name: {zero: "0", one: "1"} for name, (zero, one) in levels.items()}

        def coded(column: Column) -> Column:
            if not codes or (self.in_rows and column.name not in codes):
                return column
            owners = [column.name] * len(self.rows) if self.in_rows else self.rows
            pairs = zip(owners, column.packed, strict=True)
            cells = [codes.get(owner, {}).get(cell.casefold(), cell) for owner, cell in pairs]
            return replace(column, cells=arrow.from_text(cells))

        rows, columns = (samples, predictors) if self.in_rows else (predictors, samples)
        chosen = [coded(self.columns[j]) for j in columns]
        values = np.column_stack([column.numbers.values[rows] for column in chosen])
        is_unusable = np.isinf(values) if allow_gaps else ~np.isfinite(values)
        for row, column in np.argwhere(is_unusable)[:1]:
            remedy = f"Pass {as_typed(incomplete='mean')} or {as_typed(incomplete='drop')}."
            fault = (
                f"missing. {remedy}" if np.isnan(values[row, column]) else "infinite. Correct it."
            )
            raise chosen[column].error(f"the value is {fault}", rows[row])
        return values if self.in_rows else values.T


def _indicators(column: Column) -> list[Column]:
    """A column of a few words, such as a tumour's type, becomes a predictor for each word."""
    words = sorted(filterfalse(is_missing, column.coded.labels)) if column.has_words else []
    if not 2 < len({*map(str.casefold, words)}) <= _MOST_LEVELS or any(map(is_number, words)):
        return [column]
    column.file.note(f"each value of {quoted(column.name)} is a predictor of its own.")

    def indicator(word: str) -> Column:
        marks = ["" if is_missing(cell) else str(int(cell == word)) for cell in column.packed]
        return column.with_cells(arrow.from_text(marks), f"{column.name}={word}")

    return [*map(indicator, words)]


def read_samples(data: Data, options: RankerOptions, inputs: Opener) -> Samples:
    """The samples that have an outcome, in the order of their names."""
    if isinstance(data, Samples):
        return data
    matrix = _read_matrix(data, options, inputs)
    if options.outcome is None:
        column = matrix.table.chosen(options.outcome_column or "", "outcome_column")
        outcomes, where = known_outcomes(matrix.table, column, matrix.rows, options), "rows"
        others = [one for one in matrix.columns if one not in (outcomes.column, outcomes.event)]
        matrix = replace(matrix, columns=others)
    else:
        outcomes = read_outcomes(options.outcome, {*matrix.rows, *matrix.header}, options, inputs)
        where = options.samples or _where(matrix, outcomes.rows, "sample")
    matrix, file = matrix.with_samples(in_rows=where == "rows"), matrix.table.file
    names, predictors = matrix.samples_and_predictors
    outcomes.report_unmatched(names, file)
    used = sorted(
        (j for j, name in enumerate(names) if name in outcomes.rows), key=names.__getitem__
    )
    if len(used) < _FEWEST_SAMPLES or len(predictors) < 2:
        raise file.error(
            f"there are {counted(len(used), 'sample')} with an outcome and "
            f"{counted(len(predictors), 'predictor')}. At least {_FEWEST_SAMPLES} and 2 are needed."
        )
    lists = max(1, len(options.ranker)) * (options.times if options.resample else 1)
    check_cells(f"{as_typed('times')} × the predictors", lists * len(predictors), options)
    every, allow_gaps = list(range(len(predictors))), options.incomplete != "error"
    levels = matrix.two_valued(used)
    if outcomes.column.name in levels:
        cause = "is the outcome, so it cannot be a predictor. Remove it."
        raise file.error(f"{quoted(outcomes.column.name)} {cause}")
    if levels:
        ones = examples([f"{name}={one}" for name, (_, one) in levels.items()], 5)
        file.note(f"a predictor with two values counts as 0 and 1, where 1 is {ones}.")
    values = matrix.values(used, every, levels, allow_gaps)
    kept = _settle_gaps(values, predictors, options, file)
    chosen, classes = [names[j] for j in used], None
    if outcomes.event:
        rows = [outcomes.rows[name] for name in chosen]
        outcome, event = signed_times(outcomes.column, outcomes.event, rows, options.positive)
        in_words = f"{(~np.signbit(outcome)).sum():,} times end in the event, {quoted(event)}"
    else:
        outcome, classes = outcomes.coded(chosen, options.positive)
        in_words = _outcome_in_words(outcome, classes, outcomes.column.file)
    samples = Samples(
        names=np.array(names, object)[used],
        predictors=np.array(predictors, object)[kept],
        values=np.ascontiguousarray(values[:, kept]),
        outcome=outcome,
        classes=classes,
        levels=levels,
        has_events=outcomes.event is not None,
    )
    inputs.record(file.label, {"samples": where})
    inputs.note(
        f"Read {file.label}: {counted(int(kept.sum()), 'predictor')}, and "
        f"{counted(len(used), 'sample')} in {where}; {in_words}."
    )
    if len(constant := samples.predictors[np.ptp(samples.values, axis=0) == 0]):
        count = counted(len(constant), "predictor")
        file.warn(f"{count} never varied and will rank last ({examples(constant)}).")
    return samples


def read_subjects(
    data: Data,
    true_outcomes: Data | None,
    training: Samples,
    options: RankerOptions,
    inputs: Opener,
) -> Samples:
    """New subjects with the same predictors, and their outcomes if known (else NaN)."""
    matrix = _read_matrix(data, options, inputs)
    where = _where(matrix, set(training.predictors), "predictor")
    matrix, file = matrix.with_samples(in_rows=where == "columns"), matrix.table.file
    names, predictors = matrix.samples_and_predictors
    place = {name: j for j, name in enumerate(predictors)}
    if lacking := [name for name in training.predictors if name not in place]:
        raise file.error(
            f"the models need {examples(lacking)} too. Add them, or remove them from the training data."
        )
    needed, every = [place[name] for name in training.predictors], list(range(len(names)))
    values = matrix.values(every, needed, training.levels, options.incomplete != "error")
    if (gaps := np.isnan(values)).any():
        file.warn(f"{counted(gaps.sum(), 'missing value')} took the training data's means.")
        values = np.where(gaps, training.values.mean(axis=0), values)
    inputs.note(f"Read {file.label}: {counted(len(names), 'subject')} to rank.")
    subjects = replace(training, names=np.array(names, object), values=values, outcome=None)
    if true_outcomes is None:
        return subjects
    outcomes = read_outcomes(true_outcomes, set(names), options, inputs)
    outcomes.report_unmatched(names, file)
    known = [name in outcomes.rows for name in names]
    outcome = np.full(len(names), np.nan)
    positive = training.classes[1] if training.classes else None
    outcome[known], classes = outcomes.coded(list(subjects.names[known]), positive)
    if classes != training.classes:
        cause = f"these are not the classes of {as_typed('outcome')}. Spell them alike."
        raise outcomes.column.file.error(cause)
    return replace(subjects, outcome=outcome)


def _read_matrix(data: Data, options: RankerOptions, inputs: Opener) -> _Matrix:
    table = inputs.table(data, replace(options, header=True))
    first, *others = table.columns
    is_index = table.form.indexed or first.key in HEADER_WORDS
    if options.outcome is None:  # no other table needs the samples' names, so there may be none
        are_distinct_words = not (first.is_numeric or first.repeated_share)
        has_names = is_index or bool(_NAMES_SAMPLES.fullmatch(first.key)) or are_distinct_words
    else:  # but for a DataFrame whose index only counts its rows
        has_names = is_index or first.has_words or not table.form.is_typed
    if not has_names:
        return _Matrix(table, [str(row) for row in range(len(table))], table.columns)
    names_follow = bool(others) and (not others[0].is_numeric or others[0].key in HEADER_WORDS)
    if not first.named and not first.has_words and names_follow:
        first, *others = others  # the first column only numbers the rows
    warn_of_dates(first)
    first.refuse_any(first.packed.lengths == 0, "the row has no name. Give it one of its own.")
    rows = list(first.rows_by_name(first.names()))
    names = {column.name for column in others}
    if twins := [name[:-2] for name in sorted(names) if name.endswith("#2") and name[:-2] in names]:
        raise table.error(
            f"the header repeats {examples(twins)}. Give each column a name of its own."
        )
    return _Matrix(table, rows, others)


def _where(matrix: _Matrix, known: Collection[str], noun: str) -> str:
    """Whether the known names are those of the "rows" or of the "columns"."""
    sides = {"rows": matrix.rows, "columns": matrix.header}
    found = [side for side, names in sides.items() if any(name in known for name in names)]
    if not found:
        raise matrix.table.error(
            f"no row ({examples(matrix.rows, 2)}) or column ({examples(matrix.header, 2)}) has the "
            f"name of a known {noun} ({examples(sorted(known), 2)}). Spell the names alike."
        )
    if len(found) > 1:
        choice = f"Pass {as_typed(samples='rows')} or {as_typed(samples='columns')}."
        remedy = choice if noun == "sample" else "Rename the subjects."
        raise matrix.table.error(f"both rows and columns have the names of {noun}s. {remedy}")
    return found[0]


def _settle_gaps(values: Floats, predictors: list[str], options: RankerOptions, file: File) -> Mask:
    """Fill the gaps in place if so asked, and return the predictors to keep."""
    gaps = np.isnan(values)
    kept = np.asarray(~(gaps.any(axis=0) if options.incomplete == "drop" else gaps.all(axis=0)))
    if kept.sum() < 2:
        raise file.error(
            f"fewer than two predictors are complete. Pass {as_typed(incomplete='mean')}."
        )
    if dropped := [name for name, keep in zip(predictors, kept, strict=True) if not keep]:
        count = counted(len(dropped), "predictor")
        file.warn(f"dropped {count} with missing values ({examples(dropped)}).")
    if (fillable := gaps & kept).any():
        means = np.nansum(values, axis=0) / np.maximum((~gaps).sum(axis=0), 1)
        np.copyto(values, means, where=fillable)
        file.warn(f"{counted(fillable.sum(), 'missing value')} took the predictor's mean.")
    return kept


def _outcome_in_words(outcome: Floats, classes: tuple[str, str] | None, file: File) -> str:
    if classes is None:
        return "the outcome is a number"
    sizes = [int((outcome == code).sum()) for code in (0, 1)]
    if min(sizes) < _FEWEST_IN_A_CLASS:
        raise file.error(
            f"class {quoted(classes[int(np.argmin(sizes))])} has one sample. Add another."
        )
    return f"{sizes[1]:,} are {quoted(classes[1])} (the positive class) and {sizes[0]:,} {quoted(classes[0])}"
