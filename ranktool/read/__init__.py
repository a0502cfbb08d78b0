"""From files and DataFrames to `Rankings`. Other layers import only these names.

A file passes through `source`, `formats`, `recognise`, `extract` and `line_up`, in that order.
"""

from ranktool.read.inputs import Inputs
from ranktool.read.opening import InputRecord
from ranktool.read.parts import Data, paths_of
from ranktool.read.read_lists import ReadLists
from ranktool.read.sets import ListSet, each_direction, read_sets
from ranktool.read.side.samples import read_samples, read_subjects
from ranktool.read.source.limits import check_cells, check_lists

__all__ = [
    "Data",
    "InputRecord",
    "Inputs",
    "ListSet",
    "ReadLists",
    "check_cells",
    "check_lists",
    "each_direction",
    "paths_of",
    "read_samples",
    "read_sets",
    "read_subjects",
]
