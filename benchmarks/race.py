"""Rows that set one of our timings beside a peer's, or beside a floor."""

from collections.abc import Callable

import numpy as np

from benchmarks.peers import Peer
from benchmarks.report import duration, verdict

PEER = ["work", "answers", "ours", "peer", "times as fast", "target"]
FLOOR = ["work", "ours", "floor", "its time", "times the floor", "target"]


def against_peer(
    work: str, ours: float, peer: Peer | None, compare: Callable, target: float | None
):
    if peer is None:
        return [work, "", duration(ours), "skipped: not installed", "", ""]
    ratio = peer.seconds / ours
    aim = f"{target:,g}: {verdict(ratio >= target)}" if target else ""
    return [work, compare(peer.answer), duration(ours), duration(peer.seconds), ratio, aim]


def against_floor(work: str, ours: float, name: str, floor: float, most: float | None = None):
    aim = f"{most:g}: {verdict(ours / floor <= most)}" if most else ""
    return [work, duration(ours), name, duration(floor), ours / floor, aim]


def within(ours) -> Callable:
    """The largest relative difference of the peer's answer from ours."""
    return lambda theirs: f"within {np.abs(theirs[: len(ours)] / np.asarray(ours) - 1).max():.1g}"
