"""Facts about lists: their category, weight, known group or set, and whether they share their data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.rankers import RANKERS
from ranktool.options.reading import InputOptions
from ranktool.rankings import Indices, Rankings
from ranktool.read.cells.table import Column
from ranktool.read.remarks import Remarks
from ranktool.tabular.dialect import distinct

# The options that name an attribute. All but the last name one of labels.
ATTRIBUTE_OPTIONS = (*(LABEL_OPTIONS := ("by", "known", "category_column")), "weight_column")
_NO_LABEL = frozenset({"", "NA", "N/A", "#N/A", "NaN"})

# Under the option that names it, a value for each list; None where a list has none.
Attributes: TypeAlias = Mapping[str, Sequence[Any]]
_RANKER = "|".join(name.replace("-", r"[\W_]?") for name in RANKERS)  # also "Elastic Net"
_BY_RANK = re.compile(rf"(?i)({_RANKER})(#\d+)?(_\d+)?")
_RESAMPLE = re.compile(
    r"(?i)(.*[\W_])?(boot(strap)?(ped)?|(re|sub)-?sample|(cv\W?)?fold|cv|split)[\W_]?\d+([\W_].*)?"
)


def label_of(cell: str) -> str | None:
    return None if cell in _NO_LABEL else cell


def label_in(column: Column, rows: Indices, name: str, option: str) -> str | None:
    """The one label that the rows of a list give it."""
    codes, every = column.coded
    labels = [every[code] for code in sorted({*codes[rows].tolist()}) if every[code]]
    if len(labels) > 1:
        kind = "categories" if option == "category_column" else "values"
        cause = (
            f"list {quoted(name)} has several {kind} ({examples(labels)}). Give it one, as "
            f"{as_typed(option)} needs."
        )
        raise column.error(cause)
    return labels[0] if labels else None


def with_attributes(rankings: Rankings, attributes: Attributes) -> Rankings:
    """The lists with those of their categories, weights and groups that are given."""
    changes: dict[str, Any] = {}
    if categories := attributes.get("category_column"):
        changes["categories"] = _alone_where_none(rankings.lists, categories)
    if weights := attributes.get("weight_column"):
        changes["weights"] = np.broadcast_to(np.array(weights, float), rankings.first.shape)
    if groups := attributes.get("known"):
        changes["groups"] = tuple(group and label_of(group) for group in groups)
    return replace(rankings, **changes) if changes else rankings


def lists_by_label(labels: Sequence[str | None]) -> dict[str, list[int]]:
    """The lists that bear each label, in the order of first mention."""
    members: dict[str, list[int]] = {}
    for j, label in enumerate(labels):
        if label and label_of(label):
            members.setdefault(label, []).append(j)
    return members


def _alone_where_none(lists: Sequence[str], found: Sequence[str | None]) -> tuple[str, ...]:
    """A category for every list: one without gets its own, under its own name."""
    shared = list(dict.fromkeys(filter(None, found)))
    own = distinct([*shared, *lists])[len(shared) :]
    return tuple(category or name for category, name in zip(found, own, strict=True))


def with_origin(rankings: Rankings, options: InputOptions, remarks: Remarks) -> Rankings:
    """No ranks can show whether the lists come from separate data, so their names must."""
    if options.independent:
        return replace(rankings, are_independent=True, share_data=False)
    if options.same_data:
        return replace(rankings, are_independent=False, share_data=True)
    if rankings.are_independent or rankings.share_data or not name_one_data_set(rankings.lists):
        return rankings
    remarks.note(
        "By their names, the lists are resamples of, or methods on, one data set. If each has data "
        f"of its own, pass {as_typed(independent=True)}."
    )
    return replace(rankings, share_data=True)


def name_one_data_set(lists: Sequence[str]) -> bool:
    """One ranker's list from each of several files may well be of several data sets."""
    headings = {name.rpartition(":")[2] for name in lists}
    return len(headings) > 1 and all(
        _BY_RANK.fullmatch(heading) or _RESAMPLE.fullmatch(heading) for heading in headings
    )
