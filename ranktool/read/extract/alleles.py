"""A variant's effect changes sign with the allele that it is given for."""

from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Floats, Indices, Positions
from ranktool.read.cells.table import Column

Alleles = NDArray[np.int64]  # a row for each variant: its effect allele, then the other

_UNKNOWN = 0
_NUMBERS = {"": _UNKNOWN, ".": _UNKNOWN, "NA": _UNKNOWN, "A": 1, "C": 2, "G": 3, "T": 4}
_PAIRED = 5  # the sum of the numbers of two complementary bases


def alleles_in(effect: Column, others: list[Column], rows: Indices) -> Alleles:
    """The other allele is the first that differs, as PLINK 2's may be `REF` or `ALT`."""
    own = _numbered(effect)[rows]
    other = np.full_like(own, _UNKNOWN)
    for column in others:
        candidate = _numbered(column)[rows]
        other = np.where((other == _UNKNOWN) & (candidate != own), candidate, other)
    return np.column_stack([own, other])


def _numbered(column: Column) -> Alleles:
    codes, labels = column.coded
    spellings = (label.upper() for label in labels)
    numbers = [_NUMBERS.get(one, _PAIRED + crc32(one.encode())) for one in spellings]
    return np.array(numbers, np.int64)[codes]


class ReferenceAlleles:
    """For each variant, the alleles of the first list that gave any."""

    def __init__(self) -> None:
        self._known: Alleles = np.zeros((0, 2), np.int64)

    def signs(self, codes: Positions, alleles: Alleles) -> Floats:
        """1 where a list's effect is for the same allele, -1 for the other, and NaN if unclear."""
        added = max(int(codes.max()) + 1 - len(self._known), 0)
        self._known = np.pad(self._known, ((0, added), (0, 0)))
        known = self._known[codes]
        is_new = known[:, 0] == _UNKNOWN
        self._known[codes[is_new]] = alleles[is_new]
        differs = (alleles[:, 0] != known[:, 0]) | (alleles[:, 1] != known[:, 1])
        is_own_complement = alleles[:, 0] + alleles[:, 1] == _PAIRED
        rows = np.flatnonzero(~is_new & (alleles[:, 0] != _UNKNOWN) & (differs | is_own_complement))
        signs = np.ones(len(codes))
        signs[rows] = _signs(alleles[rows], known[rows])
        return signs


def _signs(alleles: Alleles, known: Alleles) -> Floats:
    is_base = (alleles != _UNKNOWN) & (alleles < _PAIRED)
    complements = np.where(is_base, _PAIRED - alleles, alleles)
    as_written, on_other_strand = _compared(alleles, known), _compared(complements, known)
    signs = np.where(np.isnan(as_written), on_other_strand, as_written)
    has_both = (alleles[:, 1] != _UNKNOWN) & (known[:, 1] != _UNKNOWN)
    # For A/T and C/G, a change of strand looks like a swap. Other variants show if any occurs.
    is_ambiguous = as_written * on_other_strand < 0
    if (np.isnan(as_written) & ~np.isnan(on_other_strand)).any():
        return np.where(is_ambiguous, np.nan, signs)
    return np.where(is_ambiguous & ~has_both & (as_written < 0), np.nan, signs)


def _compared(alleles: Alleles, known: Alleles) -> Floats:
    """As `signs`, on one strand. An allele that is not given may be any."""
    fits = (alleles[:, :, None] == known[:, None]) | (alleles[:, :, None] == _UNKNOWN)
    fits |= known[:, None] == _UNKNOWN
    is_same, is_swapped = fits[:, 0, 0] & fits[:, 1, 1], fits[:, 0, 1] & fits[:, 1, 0]
    return np.select([is_same, is_swapped], [1.0, -1.0], np.nan)
