"""What `simulate` says."""

from ranktool.commands.simulate.options import SimulateOptions
from ranktool.messages.spelling import as_typed, in_shell
from ranktool.messages.wording import counted, figure, percent


def finding(options: SimulateOptions, poor_lists: int, noise: float) -> str:
    poor = f", and the last {poor_lists:,} in random order" if poor_lists else ""
    made = (
        f"Made {counted(options.lists, 'list')} of {counted(options.items, 'item')}, with noise of "
        f"SD {figure(noise)}{poor}. The true order is that of the rows."
    )
    if not options.background_lists:
        return made
    where = f"{as_typed('out')} saves" if in_shell() else 'tables["background"] holds'
    return (
        f"{made}\n{where} a background of {counted(options.background_lists, 'list')}, in which "
        f"{percent(options.usual)} of the items have the same signal."
    )
