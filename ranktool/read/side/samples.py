"""Raw data: a table of predictors and samples, either way round."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats, Mask
from ranktool.read.cells.headings import HEADER_WORDS
from ranktool.read.cells.numbers import is_missing, is_number
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract.damaged_names import warn_of_dates
from ranktool.read.opening import Opener
from ranktool.read.parts import Data
from ranktool.read.side.outcome import outcomes_in, read_outcomes, report_unmatched, signed_times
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

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def without(self, *taken: Column | None) -> "_Matrix":
        return replace(self, columns=[column for column in self.columns if column not in taken])

    def with_indicators(self, inputs: Opener) -> "_Matrix":
        """A column of a few words, such as a tumour's type, becomes a predictor for each word."""
        columns = []
        for column in self.columns:
            words = (
                sorted(one for one in column.coded.labels if not is_missing(one))
                if column.has_words
                else []
            )
            if not 2 < len({word.casefold() for word in words}) <= _MOST_LEVELS or any(
                map(is_number, words)
            ):
                columns.append(column)
                continue
            cells = column.names()
            for word in words:
                marks = ["" if is_missing(cell) else str(int(cell == word)) for cell in cells]
                columns.append(
                    replace(column, name=f"{column.name}={word}", cells=arrow.from_text(marks))
                )
            inputs.note(
                f"{self.table.label}: each value of {quoted(column.name)} is a predictor of its own."
            )
        return replace(self, columns=columns)

    def two_valued(self, samples: list[int], in_rows: bool) -> dict[str, list[str]]:
        """The predictors that take two values which are not numbers, and those values in order."""
        chosen = self.columns if in_rows else [self.columns[j] for j in samples]
        worded = [column for column in chosen if np.isnan(self.table.values(column)).all()]
        if in_rows:
            cells = {column.name: [column.packed[j] for j in samples] for column in worded}
        else:
            has_words = np.any([column.matches(r"^\D") for column in worded], axis=0)
            rows = np.flatnonzero(has_words).tolist()
            cells = {self.rows[j]: [column.packed[j] for column in worded] for j in rows}
        found = {
            name: sorted({cell.casefold() for cell in own if not is_missing(cell)})
            for name, own in cells.items()
        }
        return {
            name: own
            for name, own in found.items()
            if len(own) == 2 and not any(map(is_number, own))
        }

    def coded(self, levels: dict[str, list[str]], in_rows: bool) -> "_Matrix":
        """With 0 and 1 for the two values of each such predictor."""
        codes = {name: {zero: "0", one: "1"} for name, (zero, one) in levels.items()}
        columns = list(self.columns)
        for j, column in enumerate(columns):
            if column.name in codes or (codes and not in_rows):
                owners = [column.name] * len(self.rows) if in_rows else self.rows
                cells = [
                    codes.get(owner, {}).get(cell.casefold(), cell)
                    for owner, cell in zip(owners, column.names(), strict=True)
                ]
                columns[j] = replace(column, cells=arrow.from_text(cells))
        return replace(self, columns=columns)

    def values(
        self, samples: list[int], predictors: list[int], in_rows: bool, allow_gaps: bool
    ) -> Floats:
        """A row for each of these samples, whether or not the table has them `in_rows`."""
        rows, columns = (samples, predictors) if in_rows else (predictors, samples)
        chosen = [self.columns[j] for j in columns]
        values = np.column_stack([self.table.numbers(column).values[rows] for column in chosen])
        values = values.astype(float, copy=False)
        is_unusable = np.isinf(values) if allow_gaps else ~np.isfinite(values)
        for row, column in np.argwhere(is_unusable)[:1]:
            cause = "the value is infinite. Correct it."
            if np.isnan(values[row, column]):
                cause = (
                    f"the value is missing. Pass {as_typed(incomplete='mean')} or "
                    f"{as_typed(incomplete='drop')}."
                )
            raise self.table.error(cause, rows[row], chosen[column])
        return values if in_rows else values.T


def read_samples(data: Data, options: RankerOptions, inputs: Opener) -> Samples:
    """The samples that have an outcome, in the order of their names."""
    if isinstance(data, Samples):
        return data
    matrix = _read_matrix(data, options, inputs)
    if options.outcome is None:
        outcomes = outcomes_in(matrix.table, matrix.rows, options)
        matrix = matrix.without(outcomes.column, outcomes.event)
        in_rows = True
    else:
        outcomes = read_outcomes(options.outcome, {*matrix.rows, *matrix.header}, options, inputs)
        in_rows = (
            options.samples == "rows"
            if options.samples
            else _lie_in_rows(matrix, outcomes.rows, "sample")
        )
    matrix = matrix.with_indicators(inputs) if in_rows else matrix
    names, predictors = (matrix.rows, matrix.header) if in_rows else (matrix.header, matrix.rows)
    label = matrix.table.label
    report_unmatched(outcomes, names, label, inputs)
    used = sorted(
        (j for j, name in enumerate(names) if name in outcomes.rows), key=names.__getitem__
    )
    if len(used) < _FEWEST_SAMPLES or len(predictors) < 2:
        raise matrix.table.error(
            f"there are {counted(len(used), 'sample')} with an outcome and "
            f"{counted(len(predictors), 'predictor')}. At least {_FEWEST_SAMPLES} and 2 are needed."
        )
    lists = max(1, len(options.ranker)) * (options.times if options.resample else 1)
    check_cells(f"{as_typed('times')} × the predictors", lists * len(predictors), options)
    every, allow_gaps = list(range(len(predictors))), options.incomplete != "error"
    levels = matrix.two_valued(used, in_rows)
    if outcomes.column.name in levels:
        raise matrix.table.error(
            f"{quoted(outcomes.column.name)} is the outcome, so it cannot be a predictor. Remove it."
        )
    if levels:
        ones = examples([f"{name}={one}" for name, (_, one) in levels.items()], 5)
        inputs.note(f"{label}: a predictor with two values counts as 0 and 1, where 1 is {ones}.")
    values = matrix.coded(levels, in_rows).values(used, every, in_rows, allow_gaps)
    kept = _settle_gaps(values, predictors, options, label, inputs)
    chosen, classes = [names[j] for j in used], None
    if outcomes.event:
        rows = [outcomes.rows[name] for name in chosen]
        outcome, event = signed_times(
            outcomes.table, outcomes.column, outcomes.event, rows, options.positive
        )
        in_words = f"{(~np.signbit(outcome)).sum():,} times end in the event, {quoted(event)}"
    else:
        outcome, classes = outcomes.coded(chosen, options.positive, inputs)
        in_words = _outcome_in_words(outcome, classes, outcomes.table)
    samples = Samples(
        names=np.array(names, object)[used],
        predictors=np.array(predictors, object)[kept],
        values=np.ascontiguousarray(values[:, kept]),
        outcome=outcome,
        classes=classes,
        levels=levels,
        has_events=outcomes.event is not None,
    )
    where = "rows" if in_rows else "columns"
    inputs.record(label, {"samples": where})
    inputs.note(
        f"Read {label}: {counted(int(kept.sum()), 'predictor')}, and {counted(len(used), 'sample')} "
        f"in {where}; {in_words}."
    )
    if len(constant := samples.predictors[np.ptp(samples.values, axis=0) == 0]):
        inputs.warn(
            f"{label}: {counted(len(constant), 'predictor')} never varied "
            f"and will rank last ({examples(constant)})."
        )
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
    in_columns = _lie_in_rows(matrix, set(training.predictors), "predictor")
    matrix = matrix if in_columns else matrix.with_indicators(inputs)
    names, predictors = (matrix.header, matrix.rows) if in_columns else (matrix.rows, matrix.header)
    place = {name: j for j, name in enumerate(predictors)}
    if lacking := [name for name in training.predictors if name not in place]:
        raise matrix.table.error(
            f"the models need {examples(lacking)} too. Add them, or remove them from the training data."
        )
    needed, every = [place[name] for name in training.predictors], list(range(len(names)))
    matrix = matrix.coded(training.levels, not in_columns)
    values = matrix.values(every, needed, not in_columns, options.incomplete != "error")
    if (gaps := np.isnan(values)).any():
        inputs.warn(
            f"{matrix.table.label}: {counted(gaps.sum(), 'missing value')} took the training data's means."
        )
        values = np.where(gaps, training.values.mean(axis=0), values)
    inputs.note(f"Read {matrix.table.label}: {counted(len(names), 'subject')} to rank.")
    subjects = replace(training, names=np.array(names, object), values=values, outcome=None)
    if true_outcomes is None:
        return subjects
    outcomes = read_outcomes(true_outcomes, set(names), options, inputs)
    report_unmatched(outcomes, names, matrix.table.label, inputs)
    known = [name in outcomes.rows for name in names]
    outcome = np.full(len(names), np.nan)
    positive = training.classes[1] if training.classes else None
    outcome[known], classes = outcomes.coded(list(subjects.names[known]), positive, inputs)
    if classes != training.classes:
        raise outcomes.table.error(
            f"these are not the classes of {as_typed('outcome')}. Spell them alike."
        )
    return replace(subjects, outcome=outcome)


def _read_matrix(data: Data, options: RankerOptions, inputs: Opener) -> _Matrix:
    table = inputs.table(data, replace(options, header=True))
    first, *others = table.columns
    is_index = table.form.indexed or first.key in HEADER_WORDS
    if options.outcome is None:  # no other table needs the samples' names, so there may be none
        is_name = _NAMES_SAMPLES.fullmatch(first.key) or not (
            first.is_numeric or first.repeated_share
        )
        has_names = is_index or is_name
    else:  # but for a DataFrame whose index only counts its rows
        has_names = is_index or first.has_words or not table.form.is_typed
    if not has_names:
        return _Matrix(table, [str(row) for row in range(len(table))], table.columns)
    names_follow = bool(others) and (not others[0].is_numeric or others[0].key in HEADER_WORDS)
    if not first.named and not first.has_words and names_follow:
        first, *others = others  # the first column only numbers the rows
    rows = first.names()
    warn_of_dates(table, first, inputs)
    for name, count in Counter(rows).most_common(1):
        if count > 1 or "" in rows:
            row = rows.index("") if "" in rows else rows.index(name, rows.index(name) + 1)
            cause = "has no name" if "" in rows else f"repeats {quoted(name)}"
            raise table.error(f"the row {cause}. Give each row a name of its own.", row, first)
    names = {column.name for column in others}
    if twins := [name[:-2] for name in sorted(names) if name.endswith("#2") and name[:-2] in names]:
        raise table.error(
            f"the header repeats {examples(twins)}. Give each column a name of its own."
        )
    return _Matrix(table, rows, others)


def _lie_in_rows(matrix: _Matrix, known: Collection[str], noun: str) -> bool:
    """Whether the known names are those of the rows, and not of the columns."""
    in_rows, in_columns = (
        sum(name in known for name in names) for names in (matrix.rows, matrix.header)
    )
    if not in_rows and not in_columns:
        raise matrix.table.error(
            f"no row ({examples(matrix.rows, 2)}) or column ({examples(matrix.header, 2)}) has the "
            f"name of a known {noun} ({examples(sorted(known), 2)}). Spell the names alike."
        )
    if in_rows and in_columns:
        remedy = (
            f"Pass {as_typed(samples='rows')} or {as_typed(samples='columns')}."
            if noun == "sample"
            else "Rename the subjects."
        )
        raise matrix.table.error(f"both rows and columns have the names of {noun}s. {remedy}")
    return in_rows > 0


def _settle_gaps(
    values: Floats, predictors: list[str], options: RankerOptions, label: str, inputs: Opener
) -> Mask:
    """Fill the gaps in place if so asked, and return the predictors to keep."""
    gaps = np.isnan(values)
    kept = np.asarray(~(gaps.any(axis=0) if options.incomplete == "drop" else gaps.all(axis=0)))
    if kept.sum() < 2:
        raise InputError(
            f"{label}: fewer than two predictors are complete. Pass {as_typed(incomplete='mean')}."
        )
    if dropped := [name for name, keep in zip(predictors, kept, strict=True) if not keep]:
        inputs.warn(
            f"{label}: dropped {counted(len(dropped), 'predictor')} with "
            f"missing values ({examples(dropped)})."
        )
    if (fillable := gaps & kept).any():
        means = np.nansum(values, axis=0) / np.maximum((~gaps).sum(axis=0), 1)
        np.copyto(values, means, where=fillable)
        inputs.warn(
            f"{label}: {counted(fillable.sum(), 'missing value')} took the predictor's mean."
        )
    return kept


def _outcome_in_words(outcome: Floats, classes: tuple[str, str] | None, table: Table) -> str:
    if classes is None:
        return "the outcome is a number"
    sizes = [int((outcome == code).sum()) for code in (0, 1)]
    if min(sizes) < _FEWEST_IN_A_CLASS:
        raise table.error(
            f"class {quoted(classes[int(np.argmin(sizes))])} has one sample. Add another."
        )
    return f"{sizes[1]:,} are {quoted(classes[1])} (the positive class) and {sizes[0]:,} {quoted(classes[0])}"
