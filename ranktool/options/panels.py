"""The order in which options are listed."""

from collections.abc import Sequence

from ranktool.options.declaration import Declared, Options, declared_options

_PANELS = ("Options", "Input", "Output", "Rankers", "File format", "Running", "Limits")


def in_panel_order(groups: Sequence[type[Options]]) -> list[Declared]:
    declared = [option for group in groups for option in declared_options(group)]
    panels = ("Rankers", *_PANELS) if groups[0].argument == "DATA" else _PANELS
    return sorted(declared, key=lambda option: panels.index(option.panel))
