"""The critical-difference diagram of Demšar (2006), and the matrix of the pairs."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ranktool.commands.contrast.findings import has_critical_difference, overall_test
from ranktool.commands.contrast.run import ContrastResult
from ranktool.engine.contrast.cliques import bars
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.messages.wording import counted
from ranktool.rankings import Floats
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, GREY, INK, ORANGE, SKY

_MOST_DRAWN, _MOST_LINKS, _MOST_NUMBERED = 60, 8, 12  # items, dotted lines, numbered columns
_AXIS, _NAME_ROW, _BAR_ROW = 4.4, 0.21, 0.11  # inches
_OVERHANG = 0.03  # of the axis: how far a name's line runs past its end
_DOT = 0.014  # of the axis: 4.5 points
_NOT_APART = "#EEEEEE"


def draw(result: ContrastResult) -> dict[str, Figure]:
    if "reference" in result.summary:
        return {"": against_reference(result)}
    return {"": diagram(result), "pairs": matrix(result)}


def draw_pairs(result: ContrastResult) -> dict[str, Figure]:
    return {"": against_reference(result) if "reference" in result.summary else matrix(result)}


def diagram(result: ContrastResult) -> Figure:
    """The critical-difference diagram. Its y coordinate is in inches below the axis."""
    summary, differ = result.summary, result.differ[:_MOST_DRAWN, :_MOST_DRAWN]
    ranks = without_noise(result.others["items"]["mean_rank"][:_MOST_DRAWN])
    names = [style.label(name) for name in result.others["items"]["item"][:_MOST_DRAWN]]
    ruler = summary["critical_difference"] if has_critical_difference(summary) else 0
    low, high = (1, summary["items"]) if len(ranks) == summary["items"] else _span(ranks, ruler)
    high = max(high, low + ruler)
    texts = [f"{name} ({_number(rank)})" for name, rank in zip(names, ranks, strict=True)]
    is_spaced = not ruler and _is_crowded(ranks, high - low)
    if is_spaced:
        ranks, low, high = ranks_of(ranks).astype(float), 1, len(ranks)

    runs = bars(ranks, differ)
    unjoined = np.triu(~differ, 1)
    for run in runs:
        unjoined[np.ix_(run, run)] = False
    links = np.argwhere(unjoined).tolist() if unjoined.sum() <= _MOST_LINKS else []
    spans = [ranks[[run[0], run[-1]]] for run in runs] + [ranks[link] for link in links]
    depths = _BAR_ROW * (1.3 + np.array(_rows(spans, gap=0.03 * (high - low))))
    names_start = depths.max(initial=0) + _NAME_ROW
    bottom = names_start + _NAME_ROW * (math.ceil(len(names) / 2) - 0.4)

    caption = _caption(result, len(ranks), int(unjoined.sum()), bool(links))
    above, below = 0.95 if ruler else 0.6, 0.15 + 0.17 * len(caption)
    margin = max(1.1, 0.3 + style.widest_label(texts, size=10))
    width, height = _AXIS + 2 * margin, above + bottom + below
    figure = style.new_figure(width, height)
    figure.set_layout_engine("none")
    axes = figure.add_axes((margin / width, below / height, _AXIS / width, bottom / height))
    axes.set(xlim=(low, high), ylim=(bottom, 0), yticks=[])
    _rank_axis(axes, "Place (mean ranks in brackets)" if is_spaced else "Mean rank (1 is best)")
    _name_lines(axes, ranks, texts, names_start)
    for run, depth in zip(runs, depths[: len(runs)], strict=True):
        _join(axes, ranks[run], depth, gid="bar", linewidth=3)
    for link, depth in zip(links, depths[len(runs) :], strict=True):
        _join(axes, ranks[link], depth, gid="link", linewidth=1, linestyle=":", mfc="white")
    if ruler:
        axes.plot([low, low + ruler], [-0.62, -0.62], "|-", color=INK, clip_on=False, gid="ruler")
        axes.text(low, -0.7, f"Critical difference: {_number(ruler)}", size=9, va="bottom")
    figure.text(0.5, 0.08 / height, "\n".join(caption), ha="center", va="bottom", size=8)
    return figure


def _span(ranks: Floats, ruler: float) -> tuple[float, float]:
    """Round limits about the mean ranks of some of the items."""
    end = max(ranks[-1], ranks[0] + max(ruler, 1))
    ticks = MaxNLocator(8, integer=True).tick_values(ranks[0], end)
    return max(ticks[0], 1), ticks[-1]


def _is_crowded(ranks: Floats, span: float) -> bool:
    """Whether four lines lie within the width of a dot, where no bar's end could be read."""
    distinct = np.unique(ranks)
    return bool((distinct[3:] - distinct[:-3] < _DOT * span).any())


def _rows(spans: list[Floats], gap: float) -> list[int]:
    """For each span, the first row in which it touches no other."""
    taken: list[tuple[int, float, float]] = []
    for start, end in spans:
        blocked = {row for row, low, high in taken if start < high + gap and low < end + gap}
        taken.append((min(set(range(len(taken) + 1)) - blocked), start, end))
    return [row for row, _, _ in taken]


def _rank_axis(axes: Axes, title: str) -> None:
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.xaxis.tick_top()
    axes.xaxis.set_label_position("top")
    is_wide = axes.get_xlim()[1] >= 1000
    axes.xaxis.set_major_locator(
        MaxNLocator(5 if is_wide else 12, integer=True, steps=[1, 2, 5, 10])
    )
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set_xlabel(title)


def _name_lines(axes: Axes, ranks: Floats, names: list[str], start: float) -> None:
    """The better half is named on the left and the rest on the right, so that no lines cross."""
    low, high = axes.get_xlim()
    overhang = _OVERHANG * (high - low)
    for place, (rank, name) in enumerate(zip(ranks, names, strict=True)):
        is_left = place < len(names) / 2
        depth = start + _NAME_ROW * (place if is_left else len(names) - 1 - place)
        end = low - overhang if is_left else high + overhang
        axes.plot(
            [rank, rank, end], [0, depth, depth], "-", color=GREY, lw=0.8, clip_on=False, gid="item"
        )
        axes.annotate(
            name,
            (end, depth),
            (-3 if is_left else 3, 0),
            textcoords="offset points",
            ha="right" if is_left else "left",
            va="center",
            annotation_clip=False,
        )


def _number(rank: float) -> str:
    return f"{rank:,.0f}" if rank >= 1000 else f"{rank:.2f}"


def _join(axes: Axes, ranks: Floats, depth: float, **look: object) -> None:
    """A line that ends at its outer items, with a dot on each item that it joins."""
    (line,) = axes.plot(ranks, np.full(len(ranks), depth), "o-", color=BLUE, clip_on=False)
    line.set(solid_capstyle="butt", zorder=3, markersize=4.5, **look)


def _caption(result: ContrastResult, drawn: int, unjoined: int, has_links: bool) -> list[str]:
    summary = result.summary
    items = counted(summary["items"], "item")
    lines = [
        f"{f'The first {drawn} of {items}' if drawn < summary['items'] else items} in "
        f"{counted(summary['lists'], 'list')}; {overall_test(summary)}. A bar joins items that "
        "are not told apart",
        f"at the {100 * (1 - summary['level']):.3g}% level by {result.method}.",
    ]
    if has_links:
        lines.append("A dotted line joins two more such items, and says nothing of those between.")
    elif unjoined:
        lines.append(f"No bar can join {unjoined:,} more such pairs: see the matrix of the pairs.")
    return lines


def matrix(result: ContrastResult) -> Figure:
    names = [style.label(name) for name in result.others["items"]["item"][:_MOST_DRAWN]]
    pairs = result.pairs
    count = len(names)
    drawn = np.flatnonzero(pairs.b < count)
    a, b = pairs.a[drawn], pairs.b[drawn]
    verdicts = np.full((count, count), np.nan)
    verdicts[a, b] = np.sign(pairs.lead[drawn]) * result.differ[a, b]
    verdicts[b, a] = -verdicts[a, b]
    is_numbered = count <= _MOST_NUMBERED
    margin = 0.075 * max(map(len, names))
    digits = len(str((pairs.wins + pairs.ties + pairs.losses).max()))
    cell = 0.2 + 0.06 * (3 * digits + 2) if is_numbered else 0.17
    size = max(6, margin + 0.6 + cell * count), margin + 1.4 + min(cell, 0.36) * count
    figure, axes = style.new_axes(*size)
    keys = {"The row is worse": ORANGE, "Not told apart": _NOT_APART, "The row is better": SKY}
    edges = np.arange(count + 1) - 0.5
    colours = ListedColormap(list(keys.values()))
    axes.pcolormesh(edges, edges, verdicts, cmap=colours, vmin=-1, vmax=1, ec="white", lw=0.5)
    for pair, row, column in zip(drawn, a, b, strict=True) if is_numbered else ():
        record = [pairs.wins[pair], pairs.ties[pair], pairs.losses[pair]]
        for x, y, counts in (column, row, record), (row, column, record[::-1]):
            axes.text(x, y, "/".join(map(str, counts)), ha="center", va="center", size=8)
    axes.set_xticks(range(count), names, rotation=90, fontsize=9)
    axes.set_yticks(range(count), names, fontsize=9)
    axes.invert_yaxis()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    title = "The row's wins/ties/losses" if is_numbered else "Which pairs differ"
    items = result.summary["items"]
    axes.set_title(f"{title}: the top {count} of {items:,}" if count < items else title)
    handles = [Patch(color=colour, label=text) for text, colour in reversed(keys.items())]
    return style.with_legend(figure, 3, handles)


def against_reference(result: ContrastResult) -> Figure:
    reference, better = result.summary["reference"], result.columns["better"]
    names, ranks = result.others["items"]["item"], result.others["items"]["mean_rank"]
    own = int(np.flatnonzero(names == reference)[0])
    start = max(min(own - _MOST_DRAWN // 2, len(names) - _MOST_DRAWN), 0)
    shown = slice(start, start + _MOST_DRAWN)
    winners = np.insert(better, own, "")[shown]  # the pairs are in the order of the other items
    figure, axes = style.new_axes(6.5, 1.4 + 0.19 * len(winners))
    axes.axvline(ranks[own], color=INK, linewidth=0.8)
    for members, text, colour, marker in (
        (winners == names[shown], "Better", BLUE, "^"),
        (np.array([one is None for one in winners]), "Not told apart", GREY, "o"),
        (winners == reference, "Worse", ORANGE, "v"),
        (winners == "", "The reference", INK, "D"),
    ):
        if members.any():
            axes.plot(
                ranks[shown][members], np.flatnonzero(members), marker, color=colour, label=text
            )
    style.name_rows(axes, names[shown])
    nearest = f": the nearest {len(winners)} of {len(names):,}" * (len(winners) < len(names))
    axes.set(title=f"Against {style.label(reference)}{nearest}", xlabel="Mean rank (1 is best)")
    return style.with_legend(figure, 4)
