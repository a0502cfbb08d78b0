"""A row for each item, and a column of ranks or scores for each list."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells.headings import (
    ANNOTATION_KEYS,
    COUNTER_KEYS,
    RANK_KEYS,
    STATISTIC_KEYS,
    SUMMARY_KEYS,
    ListHeading,
    list_heading,
    mentions_rank,
    names_no_list,
    names_raw_p,
    names_remarks,
    usual_end,
)
from ranktool.read.cells.numbers import are_on_scale_of_ranks, is_number
from ranktool.read.cells.selection import matches
from ranktool.read.cells.table import Column
from ranktool.read.extract.from_scores import lists_in_columns
from ranktool.read.recognise.families import Families
from ranktool.read.recognise.item_rows import for_each_item_column, holds_several_lists
from ranktool.read.recognise.items import counts_rows, without_empty
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.scores import conflict, numbers_among
from ranktool.read.recognise.setting import Setting

_FEW_MEASURES = 5
_ROUNDING = 0.02  # by which a printed average may be off


def _of_items(blank: Reading) -> Iterator[Reading]:
    setting, table, others = blank.setting, blank.table, list(blank.values)
    usual = replace(blank, support=Support.USUAL, answer={"layout": "wide"})
    if not holds_several_lists(setting, others):
        if len(numeric := numbers_among(others)) > 1 and not setting.score and not setting.tool:
            families = Families(table, numeric)
            for family in families.likeliest[:1]:
                if families.describing.isdisjoint(family) and families.on_one_scale(*family):
                    yield _of_columns(blank, family)
    elif (selection := setting.options.columns) is not None:
        unknown = [entry for entry, found in table.selected(selection).items() if not found]
        headed = (one.coded.labels for one in table.columns if list_heading(one.name))
        if unknown and any(matches(unknown[0], labels) for labels in headed):
            return  # they are the lists of a long table
        chosen = table.all_chosen(selection, "columns")
        yield without_empty(usual, [one for one in chosen if one is not blank.item] or chosen)
    elif setting.tool and not table.find(*setting.tool.scores) and setting.tool.contrasts(table):
        yield replace(usual, values=tuple(setting.tool.contrasts(table)))
    else:
        yield from _of_all_lists(without_empty(usual, others))


def _of_columns(blank: Reading, columns: list[Column], support: Support = Support.GUESS) -> Reading:
    answer = {"columns": blank.table.spelt(columns)}
    return replace(blank, support=support, values=tuple(columns), answer=answer)


def _of_all_lists(usual: Reading) -> Iterator[Reading]:
    """All the columns that look like lists, and then the families among them."""
    setting, others = usual.setting, list(usual.values)
    numbers = set(numbers_among(others))
    # A word among numbers is a fault to point out, and no reason to leave a list out.
    numeric = [one for one in others if one.is_measurement] or [
        column
        for column in others
        if column in numbers
        or not column.has_words
        or (
            any(map(is_number, column.sample))
            and column.key not in ANNOTATION_KEYS
            and not names_remarks(column.name)
        )
    ]
    plain = [column for column in numeric if not names_no_list(column.name)]
    verdicts = dict.fromkeys(plain, True) | {
        column: _is_list(setting, usual.item, column, plain)
        for column in numeric
        if names_no_list(column.name)
    }
    lists = [column for column in numeric if verdicts[column]]
    lists = lists if len(lists) > 1 else numeric  # "mean" and "median" may be the lists
    perhaps = [column for column in numeric if verdicts[column] is not False]
    are_all_ranks = all(_are_ranks(setting, column) for column in lists)
    families = Families(usual.table, [] if are_all_ranks else lists)
    reading = usual if len(perhaps) <= len(lists) else _of_columns(usual, lists, Support.USUAL)
    warnings = usual.warnings + _wide_warnings(setting, usual.item, lists, others)
    reading = replace(reading, values=tuple(lists), warnings=warnings)
    yield _with_strangers(reading if setting.options.layout else _doubted(reading), families)
    offered = [lists]
    # Ranks with a slip, or with ties written 1 1 2, are lists as much as the valid ones.
    ranks = [one for one in lists if are_on_scale_of_ranks(usual.table.values(one))]
    ranks = [one for one in ranks if one not in families.describing or _are_ranks(setting, one)]
    ranks = ranks if any(_are_ranks(setting, one) for one in ranks) else []
    with_headed = set(ranks)  # those headed like positions, and yet with the ranks' own cells
    with_headed.update(
        one
        for one in (set(numeric) - with_headed if ranks else ())
        if (verdicts[one] is not False or one.key not in {*COUNTER_KEYS, *SUMMARY_KEYS, "rank"})
        and _are_ranks(setting, one)
    )
    for part, support in (
        (perhaps if len(perhaps) > len(lists) else lists, Support.USUAL),
        # Beside their effects, perhaps, which rank the other way.
        ([column for column in lists if names_raw_p(column.name)], Support.USUAL),
        *((family, Support.GUESS) for family in families.likeliest),
        ([column for column in lists if not column.has_words], Support.GUESS),
        (ranks, Support.GUESS),
        ([column for column in numeric if column in with_headed], Support.GUESS),
        ([column for column in others if column.holds_times], Support.GUESS),
    ):
        if len(part) > 1 and part not in offered:
            offered.append(part)
            yield _of_columns(usual, part, support)
    # Measures may differ in scale, as an accuracy and a time do.
    measures = [
        column
        for column in lists
        if (column not in families.describing and column not in families.strangers)
        or (
            usual_end(column.name)
            and not mentions_rank(column.name)
            and len(lists) <= _FEW_MEASURES
        )
    ]
    if families.strangers and len(measures) > 1:
        yield _of_columns(usual, measures)
    if not are_all_ranks and len(alike := Families(usual.table, numeric).despite_headings()) > 1:
        yield _of_columns(usual, alike)


def _doubted(reading: Reading) -> Reading:
    """Only a guess, if some column may be a statistic of one study or may count the rows."""
    if statistics := [column.name for column in reading.values if column.key in STATISTIC_KEYS]:
        doubt = f"{examples(statistics)} may only describe the items of one study"
        return replace(reading, support=Support.GUESS, doubt=doubt)
    item = reading.item
    before = (one for one in reading.values[:1] if item and one.position < item.position)
    if any(counts_rows(reading.table, column) for column in before):
        return replace(reading, support=Support.GUESS)
    return reading


def _with_strangers(reading: Reading, families: Families) -> Reading:
    """The reading with its doubt, if some of its columns are unlike the rest and no option names them."""
    setting, keys = reading.setting, reading.setting.options.best_keys()
    strangers = [column for column in families.strangers if column.name not in keys]
    has_family = bool(families.likeliest) and (
        len(families.columns) > 2 or families.on_one_scale(*families.columns)
    )
    has_attribute = any(not usual_end(one.name) for one in families.describing)
    if not has_family and (has_attribute or len(families.columns) > _FEW_MEASURES):
        return replace(reading, doubt="the columns of numbers are unlike each other")
    if not strangers:
        return reading
    doubt = (
        f"{examples(column.name for column in strangers)} {'is' if len(strangers) == 1 else 'are'} "
        f"unlike {examples(column.name for column in families.likeliest[0])}"
    )
    is_no_list = families.is_plain(families.likeliest[0]) and any(
        column in families.describing
        and not families.on_one_scale(column, families.likeliest[0][0])
        and usual_end(column.name) != setting.best(column.name)
        for column in strangers
    )
    warning = (
        f"{reading.table.label}: {doubt}, but all were read as lists. Leave columns out with "
        f"{as_typed('ignore_columns')}, or name the lists with {as_typed('columns')}."
    )
    is_confirmed = setting.options.layout or setting.options.ignore_columns or not setting.best()
    return replace(
        reading,
        support=Support.GUESS if is_no_list and not is_confirmed else reading.support,
        doubt=doubt,
        warnings=(*reading.warnings, warning),
    )


def _is_list(
    setting: Setting, item: Column | None, column: Column, plain: list[Column]
) -> bool | None:
    """Whether a column headed like a position or a summary is a list. None if the cells cannot say."""
    table, values = setting.table, setting.table.values(column)
    if not plain:
        return False
    if column.key in COUNTER_KEYS:  # `no` may be Norway
        is_like = all(_are_ranks(setting, other) for other in [column, *plain])
        if is_like and item and column.position > item.position:
            if all(len(other.name) == len(column.name) for other in plain):
                return True
            return (
                None
                if column.position > plain[0].position and not counts_rows(table, column)
                else False
            )
        return False
    if column.key in SUMMARY_KEYS:
        return None if _is_no_summary(values, [table.values(other) for other in plain]) else False
    if not all(_are_ranks(setting, other) for other in plain):
        has_fractions = bool((np.nan_to_num(values, posinf=0, neginf=0) % 1 > 0).any())
        return has_fractions and not _are_ranks(setting, column)
    if not _are_ranks(setting, column):
        return False
    is_overall = column.key == "rank"
    if column is table.columns[0] and counts_rows(table, column):
        return False if is_overall or column.key not in (*RANK_KEYS, "start", "end") else None
    follows_the_lists = not conflict(
        values, np.mean([table.values(other) for other in plain], axis=0)
    )
    if is_overall:
        return False if follows_the_lists else None
    is_among_the_lists = plain[-1].position > column.position > (item.position if item else -1)
    return (
        None if follows_the_lists and column.key in RANK_KEYS and not is_among_the_lists else True
    )


def _is_no_summary(values: Floats, lists: list[Floats]) -> bool:
    """Whether numbers are on the lists' scale, and yet neither amid each row's nor their total."""
    rows = np.column_stack([values, *lists]).astype(float)
    rows = rows[np.isfinite(rows).all(axis=1)]
    if not len(rows):
        return False
    own, low, high = rows[:, 0], rows[:, 1:].min(axis=1), rows[:, 1:].max(axis=1)
    margin = _ROUNDING * (high.max() - low.min())
    is_amid = (low - margin <= own) & (own <= high + margin)
    is_total = np.allclose(own, rows[:, 1:].sum(axis=1), rtol=_ROUNDING)
    return bool(low.min() <= np.median(own) <= high.max() and not is_amid.all() and not is_total)


def _are_ranks(setting: Setting, column: Column) -> bool:
    table = setting.table
    return (
        not np.isnan(table.values(column)[:1000]).all()
        and table.numbers(column).intervals is not None
    )


def _wide_warnings(
    setting: Setting, item: Column | None, lists: list[Column], others: list[Column]
) -> tuple[str, ...]:
    label, remedy = (
        setting.table.label,
        f"Name the lists with {as_typed('columns')} to settle this.",
    )
    warnings, chosen = [], set(lists)
    is_typed = any(column.is_measurement for column in others)
    if (left_out := [column.name for column in others if column not in chosen]) and not is_typed:
        warnings.append(f"{label}: left out {examples(left_out)}, which seemed no list. {remedy}")
    if (
        item
        and list_heading(item.name) == ListHeading.LIKELY
        and not setting.options.layout
        and not _are_ranks(setting, lists[0])
    ):
        warnings.append(
            f"{label}: each {quoted(item.name)} was read as an item. If each is a list, pass "
            f"{as_typed(transpose=True)}; if not, {as_typed(layout='wide')} confirms this reading."
        )
    ranks = [column for column in lists if _are_ranks(setting, column)]
    if setting.options.best and 0 < len(ranks) < len(lists):
        odd = min(ranks, [column for column in lists if column not in ranks], key=len)
        warnings.append(
            f"{label}: some columns hold ranks and some do not, yet "
            f"{examples(column.name for column in odd)} "
            f"and the others were all read as lists. {remedy}"
        )
    return tuple(warnings)


LAYOUT = Layout(
    name="wide",
    option="wide",
    words="a list{items} in each of {values}",
    propose=for_each_item_column(_of_items),
    lists=lists_in_columns,
    ignores=frozenset({"count_column"}),
)
