"""Shuffles of many full lists, kept only as how many lists give each item each rank."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ranktool.engine.compiled import compiled
from ranktool.rankings import Indices

Words = NDArray[np.uint32]

_WORDS_A_DRAW = 1 << 15  # they stay in the processor's cache


def shuffled_rank_counts(lists: int, sets: int, items: int, rng: Generator) -> Indices:
    """Sets × items × ranks. The items are exchangeable, so one list of each set stays in order.

    The shuffles use the random bits as `Generator.permuted` does, so a seed gives the same lists.
    """
    counts, ranks = np.tile(np.eye(items, dtype=np.intp), (sets, 1, 1)), np.empty(items, np.uint32)
    masks = np.array([(1 << place.bit_length()) - 1 for place in range(items)], np.uint32)
    done, shuffles, words = 0, (lists - 1) * sets, np.empty(0, np.uint32)
    while done < shuffles:
        bits = rng.bit_generator.random_raw(_WORDS_A_DRAW // 2).astype("<u8", copy=False)
        words = np.append(words, bits.view("<u4"))  # the low half of each first
        done, used = _count_shuffles(words, masks, done, shuffles, ranks, counts)
        words = words[used:]
    return counts


@compiled
def _count_shuffles(
    words: Words, masks: Words, done: int, shuffles: int, ranks: Words, counts: Indices
) -> tuple[int, int]:
    """Add Fisher and Yates's shuffles while the words last. Returns the new `done`, and words used.

    A word's low bits pick a place to swap with. If they pick too far, the next word tries again.
    """
    sets, items, used = len(counts), len(ranks), 0
    for shuffle in range(done, shuffles):
        for item in range(items):
            ranks[item] = item
        place, word = items - 1, used
        while place > 0:
            if word == len(words):
                return shuffle, used
            drawn = int(np.intp(words[word] & masks[place]))
            pick = min(drawn, place)  # a refused word swaps nothing, which needs no branch
            ranks[place], ranks[pick] = ranks[pick], ranks[place]
            place, word = place - (drawn <= place), word + 1
        row, used = shuffle % sets, word
        for item in range(items):
            counts[row, item, ranks[item]] += 1
    return shuffles, used
