"""Rows that set one of our timings beside a peer's, or beside a floor."""

from collections.abc import Callable

import numpy as np

from benchmarks.peers import Peer
from benchmarks.report import duration

PEER = ["work", "answers", "ours", "peer", "times as fast"]
FLOOR = ["work", "ours", "floor", "its time", "times the floor"]


def against_peer(work: str, ours: float, peer: Peer | None, compare: Callable):
    if peer is None:
        return [work, "", duration(ours), "skipped: not installed", ""]
    return [work, compare(peer.answer), duration(ours), duration(peer.seconds), peer.seconds / ours]


def against_floor(work: str, ours: float, name: str, floor: float):
    return [work, duration(ours), name, duration(floor), ours / floor]


def within(ours) -> Callable:
    """The largest relative difference of the peer's answer from ours."""
    return lambda theirs: f"within {np.abs(theirs[: len(ours)] / np.asarray(ours) - 1).max():.1g}"
