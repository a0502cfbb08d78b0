"""Which lists are alike, in words."""

from collections.abc import Mapping
from typing import Any

from ranktool.commands.compare.summary import RATE
from ranktool.messages.wording import by_chance, counted, figure, lines, quoted

_FEWEST_FOR_QUARTILES = 5  # lists, which make ten pairs


def finding(summary: Mapping[str, Any], lists: int, total: int) -> str:
    if summary["measure"] == "excess_overlap":
        return _of_short_lists(summary, lists, total)
    if summary["median_spearman"] is None:
        return "No two lists order enough of the same items to be correlated."
    if lists == 2:
        return f"The Spearman correlation of the two lists is {summary['median_spearman']:z.2f}."
    text = f"The median Spearman correlation between two lists is {summary['median_spearman']:z.2f}"
    if lists >= _FEWEST_FOR_QUARTILES:
        lower, upper = summary["spearman_quartiles"]
        text += f", and half of the pairs lie between {lower:z.2f} and {upper:z.2f}"
    if "least_alike" not in summary:
        return f"{text}."
    return lines(
        f"{text}.",
        f"{quoted(summary['least_alike'])} is the least like the others, at "
        f"{summary['least_alike_spearman']:z.2f} on average.",
    )


def _of_short_lists(summary: Mapping[str, Any], lists: int, total: int) -> str:
    why = (
        f"Most of the {total:,} items lie below the lists' cuts, so shared items say more than "
        "correlations."
    )
    closest = summary["closest"]
    evidence = (
        f"share {counted(closest['shared'], 'item')}, against "
        f"{by_chance(closest['shared_expected'])} by chance"
    )
    if lists == 2:
        p = 10 ** -closest["log10_p"]
        return lines(
            f"The two lists {evidence} (p {f'= {p:.2g}' if p > 1e-300 else '< 1e-300'}).", why
        )
    sentences = [
        f"Two lists share {figure(summary['mean_shared'])} items on average, against "
        f"{by_chance(summary['mean_shared_expected'])} by chance.",
        f"{summary['pairs_above_chance']:,} of {counted(summary['pairs_tested'], 'pair')} share "
        f"more than chance, at a false discovery rate of {RATE}.",
    ]
    if summary["pairs_above_chance"]:
        sentences.append(
            f"The clearest is {quoted(closest['list_a'])} with {quoted(closest['list_b'])}: they "
            f"{evidence}."
        )
        if (ratio := summary.get("least_shared_ratio")) is not None:
            sentences.append(
                f"{quoted(summary['least_shared'])} shares the least with the others: "
                f"{f'{ratio:.2f}' if ratio < 10 else figure(ratio)} times what chance gives."
            )
    return lines(*sentences, why)
