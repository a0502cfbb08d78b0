"""The items that divide the groups, each list's group, and the evidence for their number."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from ranktool.answers.groups import LEVEL
from ranktool.commands.groups.known import KnownResult
from ranktool.commands.groups.run import GroupsResult
from ranktool.commands.signal.plot import SIGNAL_LABEL
from ranktool.messages.wording import counted
from ranktool.rankings import Names
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, COLOURS, GREY, INK

_ITEMS, _MOST_NAMED = 20, 60
_MARKERS = "osD^vPX"  # seven markers and six colours give 42 combinations
_KNOWN_SCALES = {
    "list": "Mean normal score (higher is nearer the top)",
    "game": "Strength (log odds)",
}
_FLAWS = {"small": "a group\ntoo small", "alike": "two groups\nalike"}


def draw(result: GroupsResult | KnownResult) -> dict[str, Figure]:
    if isinstance(result, KnownResult):
        return {"": dividing_items(result)}
    figures = {"": dividing_items(result), "evidence": _evidence(result)}
    return figures | ({"lists": _lists(result)} if result.summary["groups"] > 1 else {})


draw_pairs = draw


def _group_labels(result: GroupsResult | KnownResult) -> dict[int | str, str]:
    """Each group's entry in the legend, by its name in the tables."""
    sizes = result.summary["sizes"]
    unit = result.answer.unit if isinstance(result, KnownResult) else "list"
    names = result.summary.get("names") or range(1, len(sizes) + 1)
    return {
        name: f"{style.label(name) if isinstance(name, str) else f'Group {name}'} ({counted(size, unit)})"
        for name, size in zip(names, sizes, strict=True)
    }


def _shown_items(result: GroupsResult | KnownResult, shown: int) -> tuple[Names, list[str], str]:
    """The items, the label of each, and a title."""
    if result.summary["groups"] == 1:
        names = result.others["signal"]["item"][:shown]
        is_all = len(names) == len(result.others["signal"]["item"])
        return names, [*names], f"One group, and its {'consensus' if is_all else f'top {shown}'}"
    rows = np.argsort(result.others["items"]["higher_in"][:shown], kind="stable")
    names = result.others["items"]["item"][rows]
    if isinstance(result, GroupsResult):
        return names, [*names], "The items that divide the groups most clearly"
    differs = result.others["items"]["q_value"][rows] <= LEVEL
    texts = [name + " *" * bool(is_sure) for name, is_sure in zip(names, differs, strict=True)]
    marks = f"* q ≤ {LEVEL}" if differs.any() else f"none has q ≤ {LEVEL}"
    return (
        names,
        texts,
        f"Where the groups differ most ({marks}). Overall p = {result.summary['p_value']:.3g}",
    )


def dividing_items(result: GroupsResult | KnownResult, shown: int = _ITEMS) -> Figure:
    table, labels = result.others["signal"], _group_labels(result)
    names, texts, title = _shown_items(result, shown)
    scale = _KNOWN_SCALES[result.answer.unit] if isinstance(result, KnownResult) else SIGNAL_LABEL
    row_of = {key: row for row, key in enumerate(zip(table["group"], table["item"], strict=True))}
    rows = np.array([[row_of[group, name] for name in names] for group in labels])
    signals, errors = table["signal"][rows], table["se"][rows]

    figure, axes = style.new_axes(height=1.9 + 0.26 * len(names))

    offsets = np.linspace(-0.3, 0.3, len(labels) + 2)[1:-1]
    for signal, se, shift, text, colour, marker in zip(
        signals, errors, offsets, labels.values(), cycle(COLOURS), cycle(_MARKERS)
    ):
        look = {"fmt": marker, "color": colour, "markersize": 5, "linewidth": 1, "label": text}
        style.draw_intervals(axes, signal, 2 * se, shift, **look)
    style.name_rows(axes, texts, lines=True)
    axes.set(xlabel=f"{scale} ± 2 SE", title=title)
    return style.with_legend(figure)


def _lists(result: GroupsResult) -> Figure:
    """A bar for each list, or for many lists a curve for each group."""
    lists = result.columns
    is_named = len(lists["list"]) <= _MOST_NAMED
    figure, axes = style.new_axes(height=1.7 + 0.18 * len(lists["list"]) if is_named else 4.2)
    for group, (text, colour) in enumerate(zip(_group_labels(result).values(), cycle(COLOURS)), 1):
        rows = np.flatnonzero(lists["group"] == group)
        if is_named:
            axes.barh(rows, lists["probability"][rows], color=colour, label=text)
        else:
            edges = np.append(rows, rows[-1] + 1)
            axes.stairs(lists["probability"][rows], edges, fill=True, color=colour, label=text)
    scale = "Probability that the list is in its group"
    if is_named:
        style.name_rows(axes, lists["list"])
        axes.set(xlim=(0, 1), xlabel=scale)
    else:
        axes.set(ylim=(0, 1), ylabel=scale, xlabel="Lists, by group and the surest first")
        axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set_title("How sure each list's group is")
    return style.with_legend(figure)


def _evidence(result: GroupsResult) -> Figure:
    table, summary = result.others["evidence"], result.summary
    counts, gains = table["groups"], table["log_evidence"] - table["log_evidence"][0]
    chosen = summary["groups_supported"]
    figure, axes = style.new_axes(6, 3.8)
    axes.plot(counts, gains, "o-", color=BLUE, label="Best fit found")
    needed = gains[chosen - 1] + (counts[chosen - 1 :] - chosen) * summary["gain_needed"]
    axes.plot(counts[chosen - 1 :], needed, "--", color=GREY, label="Needed for more groups")
    axes.plot(
        chosen, gains[chosen - 1], "o", color=INK, mfc="none", markersize=13, label="Supported"
    )
    ticks = zip(counts, table["flaw"], strict=True)
    axes.set_xticks(counts, [f"{count}\n{_FLAWS.get(flaw, '')}".strip() for count, flaw in ticks])
    axes.margins(0.1)
    axes.set(xlabel="Groups", ylabel="Log Bayes factor over one group", title="How many groups")
    return style.with_legend(figure)
