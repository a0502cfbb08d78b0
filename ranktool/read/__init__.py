"""From files and DataFrames to `Rankings`. Other layers import only these names.

A file passes through `source`, `formats`, `readings` and `lists`, in that order.
"""

from ranktool.read.background import read_background
from ranktool.read.inputs import Inputs, weighted_rankings
from ranktool.read.opening import InputRecord
from ranktool.read.parts import Data, file_names, paths_of
from ranktool.read.read_lists import ReadLists
from ranktool.read.side.samples import read_samples, read_subjects
from ranktool.read.source.limits import check_cells, check_lists
from ranktool.read.source.loading import load

__all__ = [
    "Data",
    "InputRecord",
    "Inputs",
    "ReadLists",
    "check_cells",
    "check_lists",
    "file_names",
    "load",
    "paths_of",
    "read_background",
    "read_samples",
    "read_subjects",
    "weighted_rankings",
]
