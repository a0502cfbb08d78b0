"""The fit that the options ask for."""

from dataclasses import replace

import numpy as np

from ranktool.engine.ratings.effects import NOTHING_LEFT, Effect, unexplained
from ranktool.engine.ratings.fit import FLAT, fit_pairs
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.analysis import PairOptions
from ranktool.pairs import Pairs

_LITTLE_LEFT = 0.05  # of a covariate's sum of squares


class Fitted:
    """The fit has an order effect if that was asked for, or else if the games show one."""

    def __init__(self, given: Pairs, options: PairOptions) -> None:
        if (method := getattr(options, "method", None)) in ("mcmc", "ga"):
            raise InputError(
                f"{as_typed(method=method)} is for full lists. Leave it out for pairs."
            )
        if options.order_effect and given.is_neutral.all():
            cause = (
                "every game is neutral" if given.has_sides else "the winner is always written first"
            )
            raise InputError(
                f"{as_typed(order_effect=True)} needs to know which item had the first side, but {cause}. "
                "Leave it out."
            )
        self.is_plain = method == "bradley-terry"  # nothing is shrunk
        order_effect = bool(options.order_effect)
        pairs, self.covariate_warnings = _with_usable_covariates(given, order_effect)
        self.fit = fit_pairs(
            pairs, order_effect=order_effect, precision=FLAT if self.is_plain else None
        )
        # Wherever the sides are known, even if the fit leaves them out.
        self.first_side = side = Effect.of_sides(self.fit)
        if options.order_effect is None and not self.is_plain and side and side.is_clear:
            self.fit = fit_pairs(pairs, order_effect=True)
            self.first_side = Effect.of_sides(self.fit)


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
