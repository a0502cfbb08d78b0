"""Simulated lists in camps."""

import numpy as np

import ranktool


def camps(
    seed,
    sizes,
    items=60,
    noise=0.7,
    shared=0.0,
    *,
    opposed=False,
    sparse=False,
    heavy=False,
    random=0,
    copies=(),
    copy_noise=0.2,
    top=None,
    levels=None,
    decimals=None,
    missing=0.0,
):
    """Rankings, and each list's camp: −1 for a random list.

    Signals have SD 1 and the correlation `shared`. `noise` and `top` give one value for all the
    lists, or values that are dealt out in turn. `copies` are the lists that get a near-copy.
    """
    rng = np.random.default_rng(seed)
    signals = rng.normal(size=(len(sizes) + 1, items))
    if sparse:
        signals = rng.exponential(size=signals.shape) * (rng.random(signals.shape) < 0.05) / 0.31
    signals = shared**0.5 * signals[-1] + (1 - shared) ** 0.5 * signals[:-1]
    if opposed:
        signals[1] = -signals[0]
    truth = np.repeat(np.arange(len(sizes)), sizes)
    shape = len(truth), items
    errors = rng.standard_t(3, shape) / 3**0.5 if heavy else rng.normal(size=shape)
    scores = signals[truth] + np.resize(noise, len(truth))[:, None] * errors
    near = scores[list(copies)] + copy_noise * rng.normal(size=(len(copies), items))
    scores = np.vstack([scores, near, rng.normal(size=(random, items))]).T
    truth = np.concatenate([truth, truth[list(copies)], np.full(random, -1)])
    if decimals is not None:
        scores = scores.round(decimals)
    if levels:
        scores = scores.argsort(axis=0).argsort(axis=0) * levels // items
    keys = np.where(rng.random(scores.shape) < missing, np.nan, -scores)
    if top is None:
        return ranktool.Rankings.from_keys(keys), truth
    below = keys.argsort(axis=0).argsort(axis=0) >= np.resize(top, len(truth))
    named = ~below.all(axis=1)
    return ranktool.Rankings.from_keys(keys[named], below=below[named], total=items), truth
