"""Tells glibc to keep freed memory for the next batch.

By default it gives a batch's arrays back to the system, and each of their pages faults again in
the next batch. That is up to a third of the time of a run. Only ranktool's own processes ask
for this: a program that imports it keeps its own settings.
"""

import ctypes
import sys

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # the numbers of the settings in malloc.h
_KEPT_BYTES, _LARGEST_KEPT_ARRAY = 128 << 20, 32 << 20


def keep_freed_memory() -> None:
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, _KEPT_BYTES)
        mallopt(_MMAP_THRESHOLD, _LARGEST_KEPT_ARRAY)
