"""The layouts. Of equally likely readings, advice offers the earlier layout's first."""

from ranktool.read.layouts import (
    long,
    name_columns,
    name_rows,
    one_list,
    packed,
    score_rows,
    wide,
)

LAYOUTS = tuple(
    module.LAYOUT for module in (long, name_columns, one_list, wide, name_rows, score_rows, packed)
)
