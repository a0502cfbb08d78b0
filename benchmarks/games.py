"""Games between items of known strength."""

import numpy as np
import pandas as pd
from scipy.special import expit

import ranktool

ELO = 400 / np.log(10)


def games(rng, strengths, count, *, ties=0.0, home=0.0, voters=0, taste=0.0, skew=0.0):
    """A row for each game. A side's expected score is logistic in its lead.

    Equals tie with the chance `ties`, and unequal items less often. Each voter has a lasting
    taste for each item, with that SD in log odds. With `skew`, the n-th voter's share of the games
    falls as n to that power.
    """
    first = rng.integers(len(strengths), size=count)
    second = (first + rng.integers(1, len(strengths), size=count)) % len(strengths)
    lead, voter = strengths[first] - strengths[second] + home, rng.integers(voters or 1, size=count)
    if skew:
        shares = np.arange(1, voters + 1) ** -float(skew)
        voter = rng.choice(voters, count, p=shares / shares.sum())
    tastes = rng.normal(0, taste, (voters or 1, len(strengths)))
    expected = expit(lead + tastes[voter, first] - tastes[voter, second])
    names = [f"item{number}" for number in range(len(strengths))]
    table = {
        "left": pd.Categorical.from_codes(first, names),
        "right": pd.Categorical.from_codes(second, names),
        "winner": _outcomes(rng, expected, ties),
    }
    return pd.DataFrame(table | ({"voter": voter} if voters else {}))


def styled_games(rng, strengths, count, effects, *, ties=0.0, home=0.0, voters=0, taste=0.0):
    """With the columns `leftN` and `rightN` for each effect, which are larger for stronger items.

    Each voter's own effects differ from `effects` with the SD `taste`.
    """
    table = games(rng, strengths, count, voters=voters)
    sides = strengths[np.array([table.left.cat.codes, table.right.cat.codes])]
    lead = sides[0] - sides[1] + home
    for number, effect in enumerate(effects):
        left, right = np.ceil(np.exp(rng.normal(5 + sides / 2, 0.8))).astype(int)
        table[f"left{number}"], table[f"right{number}"] = left, right
        own = rng.normal(effect, taste, voters)[table.voter] if voters else effect
        lead += own * (left - right) / (left + right)
    return table.assign(winner=_outcomes(rng, expit(lead), ties))


def _outcomes(rng, expected, ties):
    tie, draw = ties * 4 * expected * (1 - expected), rng.random(len(expected))
    outcome = (draw > expected - tie / 2).astype(int) + (draw > expected + tie / 2)
    return pd.Categorical.from_codes(outcome, ["left", "tie", "right"])


def true_ratings(strengths, taste=0.0):
    """On the Elo scale. Tastes pull the average voter's expected scores towards a half."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(21)
    leads = strengths[:, None] - strengths
    expected = expit(leads[..., None] + np.sqrt(2) * taste * nodes) @ weights / weights.sum()
    fitted = strengths - strengths.mean()
    for _ in range(200 if taste else 0):  # the ratings that endless games would give
        fitted = fitted + 3 * (expected - expit(fitted[:, None] - fitted)).mean(axis=1)
    return pd.Series(1000 + ELO * fitted, [f"item{number}" for number in range(len(strengths))])


def held_out_loss(table, sides, scores, order_effect=False):
    """The log-loss on every fifth row, after fitting the others."""
    is_held = np.arange(len(table)) % 5 == 4
    fitted = ranktool.signal(table[~is_held], order_effect=order_effect)
    strengths, held = fitted.table.set_index("item").rating / ELO, table[is_held]
    lead = strengths[held[sides[0]]].to_numpy() - strengths[held[sides[1]]].to_numpy()
    if order_effect:
        lead += (
            fitted.summary["order_effect"]
            * ~held.get("neutral", pd.Series(False, held.index)).to_numpy()
        )
    return float(np.mean(np.logaddexp(0, lead) - scores[is_held].to_numpy() * lead))


def real_games(folder):
    """Each real file's table, the columns of its sides, and the first side's scores."""
    for name in "llmfao", "football":
        table = pd.read_csv(folder / "pairs" / name / "battles.csv")
        if name == "llmfao":
            yield (
                name,
                table,
                ("left", "right"),
                table.winner.map({"left": 1, "tie": 0.5, "right": 0}),
            )
        else:
            scores = (np.sign(table.home_score - table.away_score) + 1) / 2
            yield name, table, ("home_team", "away_team"), scores
