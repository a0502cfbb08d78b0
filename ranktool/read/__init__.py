"""From files and DataFrames to `Rankings`. Other layers import only these names."""

from ranktool.read.inputs import Data, InputRecord, Inputs, paths_of
from ranktool.read.keyed import weighted_rankings
from ranktool.read.naming import file_names
from ranktool.read.samples import read_samples, read_subjects
from ranktool.read.source import check_cells, check_lists, load

__all__ = [
    "Data",
    "InputRecord",
    "Inputs",
    "check_cells",
    "check_lists",
    "file_names",
    "load",
    "paths_of",
    "read_samples",
    "read_subjects",
    "weighted_rankings",
]
