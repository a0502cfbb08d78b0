"""Whether the lists come from separate data. No ranks can show that, so their names must."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ranktool.messages.spelling import as_typed
from ranktool.options.rankers import RANKERS
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.read.remarks import Remarks

_RANKER = "|".join(name.replace("-", r"[\W_]?") for name in RANKERS)  # also "Elastic Net"
_BY_RANK = re.compile(rf"(?i)({_RANKER})(#\d+)?(_\d+)?")
_RESAMPLE = re.compile(
    r"(?i)(.*[\W_])?(boot(strap)?(ped)?|(re|sub)-?sample|(cv\W?)?fold|cv|split)[\W_]?\d+([\W_].*)?"
)


def with_origin(rankings: Rankings, options: InputOptions, remarks: Remarks) -> Rankings:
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
