"""The fit that the options ask for."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ranktool.engine.ratings.effects import NOTHING_LEFT, Effect, unexplained
from ranktool.engine.ratings.fit import FLAT, Fit, fit_pairs
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.analysis import PairOptions
from ranktool.pairs import Pairs

_LITTLE_LEFT = 0.05  # of a covariate's sum of squares


class Fitted(NamedTuple):
    fit: Fit
    first_side: Effect | None  # wherever the sides are known, even if the fit leaves them out
    is_plain: bool  # whether nothing is shrunk
    warnings: list[str]


def fitted(given: Pairs, options: PairOptions) -> Fitted:
    """The fit has an order effect if that was asked for, or else if the games show one."""
    if (method := getattr(options, "method", None)) in ("mcmc", "ga"):
        raise InputError(f"{as_typed(method=method)} is for full lists. Leave it out for pairs.")
    if options.order_effect and given.is_neutral.all():
        cause = "every game is neutral" if given.has_sides else "the winner is always written first"
        raise InputError(
            f"{as_typed(order_effect=True)} needs to know which item had the first side, but {cause}. "
            "Leave it out."
        )
    is_plain, order_effect = method == "bradley-terry", bool(options.order_effect)
    pairs, warnings = _with_usable_covariates(given, order_effect)
    fit = fit_pairs(pairs, order_effect=order_effect, precision=FLAT if is_plain else None)
    first_side = Effect.of_sides(fit)
    if options.order_effect is None and not is_plain and first_side and first_side.is_clear:
        fit = fit_pairs(pairs, order_effect=True)
        first_side = Effect.of_sides(fit)
    return Fitted(fit, first_side, is_plain, warnings)


def _with_usable_covariates(pairs: Pairs, order_effect: bool) -> tuple[Pairs, list[str]]:
    kept = {name: own for name, own in pairs.covariates.items() if np.ptp(own)}
    causes = {name: "is the same in every game" for name in pairs.covariates if name not in kept}
    warnings = []
    shares = unexplained(replace(pairs, covariates=kept), order_effect=order_effect)
    for name, by_items, by_all in [*shares] if kept else ():
        if by_all <= NOTHING_LEFT:
            others = "" if by_items <= NOTHING_LEFT else ", the sides and the other covariates"
            causes[name] = f"is already explained by the items' strengths{others}"
            del kept[name]
        elif by_items < _LITTLE_LEFT:
            warnings.append(
                f"The covariate {quoted(name)} is almost wholly explained by which items play, so "
                "the games can hardly tell its effect from their strengths."
            )
    warnings += [
        f"The covariate {quoted(name)} {why}, so it was left out." for name, why in causes.items()
    ]
    return replace(pairs, covariates=kept), warnings
