"""A variant's effect changes sign with the allele that it is given for."""

from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from ranktool.messages.wording import counted
from ranktool.rankings import Floats, Indices, Positions
from ranktool.read.cells.numbers import Numbers
from ranktool.read.cells.table import Column, Table
from ranktool.read.extract.listing import Listing
from ranktool.read.recognise.reading import Setting

Alleles = NDArray[np.int64]  # a row for each variant: its effect allele, then the other

_OTHER_ALLELES = ("other_allele", "NEA", "A2", "ALLELE0", "Allele1", "Allele2", "REF", "ALT")
_UNKNOWN = 0
_NUMBERS = {"": _UNKNOWN, ".": _UNKNOWN, "NA": _UNKNOWN, "A": 1, "C": 2, "G": 3, "T": 4}
_PAIRED = 5  # the sum of the numbers of two complementary bases


def _alleles_in(table: Table, effect: Column, rows: Indices) -> Alleles:
    """The other allele is the first that differs, as PLINK 2's may be `REF` or `ALT`."""
    own = effect.mapped(_number_of)[rows]
    other = np.full_like(own, _UNKNOWN)
    for column in filter(None, map(table.find, _OTHER_ALLELES)):
        candidate = column.mapped(_number_of)[rows]
        other = np.where((other == _UNKNOWN) & (candidate != own), candidate, other)
    return np.column_stack([own, other])


def _number_of(allele: str) -> int:
    return _NUMBERS.get(allele.upper(), _PAIRED + crc32(allele.upper().encode()))


class ReferenceAlleles:
    """For each variant, the alleles of the first list that gave any."""

    def __init__(self) -> None:
        self._known: Alleles = np.zeros((0, 2), np.int64)

    def match(self, setting: Setting, listing: Listing, rows: Indices) -> None:
        """Give each variant's effect for the allele that the earlier lists chose."""
        table, tool = setting.table, setting.tool
        if not tool or listing.evidence is None or not (column := tool.effect_allele(table)):
            return
        signs = self._signs_of(listing.codes, _alleles_in(table, column, rows))
        if turned := int((signs < 0).sum()):
            table.file.note(
                f"turned the sign of {counted(turned, 'variant')} whose alleles are "
                "swapped. A rise is for the effect allele of the first file that has the variant."
            )
        if unclear := int(np.isnan(signs).sum()):
            table.file.note(
                f"no sign is used for {counted(unclear, 'variant')} whose alleles "
                "cannot be matched to an earlier file's."
            )
        if listing.estimates is not None:
            listing.estimates[:, 0] *= signs
        if np.array_equal(listing.evidence, listing.numbers.values, equal_nan=True):
            listing.numbers = Numbers(listing.evidence * signs)
        listing.evidence = listing.evidence * signs

    def _signs_of(self, codes: Positions, alleles: Alleles) -> Floats:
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
    """As `_signs_of`, on one strand. An allele that is not given may be any."""
    fits = (alleles[:, :, None] == known[:, None]) | (alleles[:, :, None] == _UNKNOWN)
    fits |= known[:, None] == _UNKNOWN
    is_same, is_swapped = fits[:, 0, 0] & fits[:, 1, 1], fits[:, 0, 1] & fits[:, 1, 0]
    return np.select([is_same, is_swapped], [1.0, -1.0], np.nan)
