"""From the options to the engine's `Plan`, with the refusals and warnings for raw data."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import compress
from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.plan import Plan
from ranktool.engine.rankers.training import Fit, Ranker, Training, marginal_fit
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed, in_shell
from ranktool.messages.wording import examples, quoted
from ranktool.options.rankers import RANKERS, RankerOptions
from ranktool.rankings import Mask, Rankings
from ranktool.samples import Samples
from ranktool.tabular.dialect import distinct

_ENGINE = "ranktool.engine.rankers."
_TUNING = ("folds", "tune")


def plan_of(samples: Samples, options: RankerOptions, subjects: Samples | None = None) -> Plan:
    """The lists to make: of the predictors, or of the `subjects` by their predicted risk."""
    assert samples.outcome is not None
    has_classes = samples.classes is not None
    rankers = _chosen_rankers(options, has_classes, samples.has_events)
    unable = [ranker.name for ranker in rankers if not ranker.can_predict]
    if subjects is not None and unable:
        *models, last = (name for name, known in RANKERS.items() if not known.is_marginal)
        raise InputError(
            f"{as_typed('predict')} needs a model, and {examples(unable)} only ranks predictors. "
            f"Set {as_typed('ranker')} to {', '.join(models)} or {last}."
        )
    return Plan(
        items=samples.predictors if subjects is None else subjects.names,
        training=Training(
            values=samples.values,
            outcome=samples.outcome,
            has_classes=has_classes,
            ids=np.arange(len(samples.names)),
        ),
        rankers=rankers,
        resample=options.resample,
        times=options.times if options.resample else 1,
        fraction=options.fraction,
        top=options.top,
        cutoff=options.cutoff,
        ties=options.ties,
        subjects=None if subjects is None else subjects.values,
    )


def _chosen_rankers(options: RankerOptions, has_classes: bool, has_events: bool) -> list[Ranker]:
    methods = options.ranker or ["cox" if has_events else "welch" if has_classes else "correlation"]
    for method in methods:
        if not (isinstance(method, str) or callable(method) or hasattr(method, "fit")):
            raise InputError(f"A ranker is a name, a function or an estimator, not {method!r}.")
        needs_events = isinstance(method, str) and RANKERS[method].needs_events
        if needs_events != has_events:
            raise InputError(
                f"{as_typed(ranker='cox')} is the one ranker for censored times. It needs a time as "
                f"the outcome, and {as_typed('event_column')}."
            )
    for_classes = [one for one in methods if isinstance(one, str) and RANKERS[one].needs_classes]
    if not has_classes and (for_classes or options.tune != "deviance"):
        option = as_typed(ranker=for_classes[0]) if for_classes else as_typed(tune=options.tune)
        remedy = f"use {as_typed(ranker='correlation')}" if for_classes else "leave it out"
        raise InputError(f"{option} needs two classes. For a number, {remedy}.")
    names = [
        method if isinstance(method, str) else getattr(method, "__name__", type(method).__name__)
        for method in methods
    ]
    return [
        built_in_ranker(method, options, name) if isinstance(method, str) else _own(method, name)
        for name, method in zip(distinct(names), methods, strict=True)
    ]


def built_in_ranker(method: str, options: RankerOptions, name: str) -> Ranker:
    """The ranker of that name in the registry, with the options that it takes."""
    known = RANKERS[method]
    function = resolve_name(_ENGINE + known.function)
    if known.is_marginal:
        quick = resolve_name(_ENGINE + known.quick_function) if known.quick_function else None
        fit = partial(marginal_fit, function)
        return Ranker(name=name, fit=fit, test=function, quick_test=quick)
    fit = partial(function, **{keyword: getattr(options, keyword) for keyword in known.takes})
    return Ranker(name=name, fit=partial(_checked_fit, name, fit), is_model=True, can_predict=True)


def _own(method: Any, name: str) -> Ranker:
    is_model = hasattr(method, "fit")
    fit = partial(_estimator_fit if is_model else _function_fit, method)
    fit, predicts = partial(_checked_fit, name, fit), is_model and hasattr(method, "predict")
    return Ranker(name=name, fit=fit, is_model=is_model, can_predict=predicts)


def _function_fit(function: Any, data: Training, rng: Generator) -> Fit:
    return Fit(np.asarray(function(data.values, data.outcome), float))


def _estimator_fit(estimator: Any, data: Training, rng: Generator) -> Fit:
    from ranktool.engine.rankers import estimators

    try:
        return estimators.estimator_fit(estimator, data, rng)
    except estimators.NoImportancesError as error:
        raise InputError(
            f"{error} has no coef_, feature_importances_ or scores_ to rank the predictors by. "
            "Pass a function of the data and the outcome instead."
        ) from None
    except estimators.MixedPredictorsError as error:
        raise InputError(
            f"The pipeline's {error} mixes several predictors into one feature, so the model's "
            "coefficients belong to no single predictor. Remove that step, or pass a function of "
            "the data and the outcome instead."
        ) from None


def _checked_fit(
    name: str, fit: Callable[[Training, Generator], Fit], data: Training, rng: Generator
) -> Fit:
    found = fit(data, rng)
    if found.scores.shape != data.values.shape[1:] or np.isnan(found.scores).any():
        raise InputError(
            f"Ranker {quoted(name)} must give one score, and no NaN, for each of the "
            f"{data.values.shape[1]:,} predictors. It gave an array of shape {found.scores.shape}, "
            f"with {np.isnan(found.scores).sum():,} NaN."
        )
    return found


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
    warnings = options.ignored(
        unused, by="this ranker" if len(options.ranker) < 2 else "these rankers"
    )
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
