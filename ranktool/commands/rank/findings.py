"""What `rank` says, and the warnings of every command that ranks raw data."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

from ranktool.messages.spelling import as_typed, in_shell
from ranktool.messages.wording import counted, examples
from ranktool.options.rankers import RANKERS, RankerOptions
from ranktool.rankings import Indices, Mask, Rankings

_MEASURES = {"auc": "AUC", "correlation": "correlation"}
_TUNING = ("folds", "tune")


def finding(
    rankings: Rankings, order: Indices, noun: str, medians: Mapping[str, Mapping[str, float]]
) -> str:
    """`medians` holds, for each measure of accuracy, each ranker's median."""
    text = (
        f"Made {counted(len(rankings.lists), 'list')} of {counted(rankings.total, noun)}.\n"
        f"On average, {examples(rankings.items[order[:3]])} rank highest."
    )
    for measure, by_ranker in medians.items():
        values = ", ".join(f"{name} {value:.3f}" for name, value in by_ranker.items())
        text += f"\nMedian {_MEASURES[measure]}: {values}."
    return text


def warnings(rankings: Rankings, converged: Mask, options: RankerOptions) -> Iterator[str]:
    yield from _ignored_options(options)
    if flat := list(compress(rankings.lists, rankings.first.max(axis=0) == 1)):
        yield (
            f"{examples(flat)} selected nothing, or scored everything alike. In such a list all the "
            "items are tied."
        )
    if stopped := list(compress(rankings.lists, ~converged)):
        yield (
            f"The fit of {examples(stopped)} stopped before it converged, so the order may be wrong. "
            f"{convergence_remedy()}"
        )


def convergence_remedy() -> str:
    remedy = f"Raise {as_typed('penalty')}, or drop predictors that nearly repeat others."
    return remedy if in_shell() else f"{remedy} For an estimator of your own, raise its max_iter."


def _ignored_options(options: RankerOptions) -> list[str]:
    """A warning for each option that neither the resampling nor any chosen ranker uses."""
    chosen = [RANKERS[method] for method in options.ranker if isinstance(method, str)]
    taken = {name for known in chosen for name in known.takes}
    unused = {name for known in RANKERS.values() for name in known.takes} - taken
    warnings = options.ignored(unused, by=_rankers_in_words(options.ranker))
    tuned = sorted({known.tunes for known in chosen if known.tunes})
    is_scored = getattr(options, "choose", None) is not None  # by `tune`'s measure
    if tuned and not is_scored and all(getattr(options, name) is not None for name in tuned):
        fixed = as_typed(**{name: getattr(options, name) for name in tuned})
        warnings += options.ignored(_TUNING, by=f"{fixed}, which leaves nothing to tune")
    if options.resample == "bootstrap":
        warnings += options.ignored(["fraction"], by=as_typed(resample="bootstrap"))
    elif options.resample is None:
        warnings += options.ignored(["times", "fraction"], by=f"no {as_typed('resample')}")
    return warnings


def _rankers_in_words(methods: Sequence[object]) -> str:
    if not methods:
        return "the default ranker"
    if not all(isinstance(method, str) for method in methods):
        return "these rankers"
    return as_typed(ranker=methods[0] if len(methods) == 1 else methods)
