"""What `simulate` says."""

from ranktool.messages.wording import counted, figure


def finding(items: int, lists: int, poor_lists: int, noise: float) -> str:
    poor = f", and the last {poor_lists:,} in random order" if poor_lists else ""
    return (
        f"Made {counted(lists, 'list')} of {counted(items, 'item')}, with noise of SD {figure(noise)}"
        f"{poor}. The true order is that of the rows."
    )
