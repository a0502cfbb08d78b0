"""A row for each item: with a column of ranks or scores for each list, or as one list in all."""

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.read.cells import headings
from ranktool.read.cells.table import Column
from ranktool.read.recognise.items import beside, check_repeats, item_columns, without_empty
from ranktool.read.recognise.list_columns import list_columns
from ranktool.read.recognise.reading import ONE_LIST, WIDE, Reading, Setting
from ranktool.read.recognise.scores import numbers_among, p_value_end, score_of


def recognise(setting: Setting, columns: list[Column]) -> Reading:
    table, options, tool = setting.table, setting.options, setting.tool
    item = next(iter(item_columns(setting, columns)), None)
    if item is None and options.layout != "wide":
        remedy = f"If the rows are items with no names, pass {as_typed(layout='wide')}"
        raise setting.unclear(f"no column names the items. {remedy}")
    others = beside(setting, columns, item) if item else columns
    if item and not options.item_column and not tool:
        check_repeats(setting, item, others)
        _check_end_rows(setting, item, numbers_among(others))
    if not setting.score and numbers_among(others):
        if options.columns is not None:
            chosen = table.all_chosen(options.columns, "columns")
            lists = without_empty([one for one in chosen if one is not item] or chosen)
            return Reading(WIDE, setting, tuple(lists), item)
        if tool and not table.find(*tool.scores) and (contrasts := tool.contrasts(table)):
            return Reading(WIDE, setting, tuple(contrasts), item)
        if _holds_several_lists(setting, numbers_among(others)):
            return Reading(WIDE, setting, tuple(list_columns(setting, item, others)), item)
    score = score_of(setting, others, [np.arange(len(table))])
    return Reading(ONE_LIST, setting, (score,) if score else (), item)


def _holds_several_lists(setting: Setting, numeric: list[Column]) -> bool:
    """Whether the numbers are lists, and not what one study says of each item."""
    table, options = setting.table, setting.options
    ranks = [one for one in numeric if one.key in headings.RANK_KEYS or one.holds_places]
    if len(numeric) == 2 and ranks:
        (score,) = (column for column in numeric if column is not ranks[0])
        are_ranked = ranks[0].key in headings.RANK_KEYS and ranks[0].holds_ranks
        is_whole = not (np.floor(places := ranks[0].values) < places).any()
        is_score = is_whole and table.find(*headings.SCORE_HEADERS) is score
        if is_score or (are_ranked and not score.holds_ranks):
            return False
    if options.layout == "wide" or not setting.alone or setting.tool:
        return options.layout == "wide"
    p_values = [column for column in numeric if p_value_end(column)]
    of_a_study = headings.STATISTIC_KEYS | headings.ANNOTATION_KEYS
    company = [column for column in numeric if column in p_values or column.key in of_a_study]
    is_one_study = len(p_values) == 1 and len(company) >= min(2, len(numeric))
    return options.best is not None or not is_one_study


def _check_end_rows(setting: Setting, item: Column, numeric: list[Column]) -> None:
    """A first row may count the lists, and a last row may sum them up in some other way."""
    table, first, last = setting.table, item.packed[0], item.packed[len(item.packed) - 1]
    name = first if headings.names_count(first) else last if headings.names_summary(last) else ""
    is_in_doubt = name and not setting.options.layout
    if is_in_doubt and not all(column.holds_ranks for column in numeric):
        raise table.error(
            f"the row {quoted(name)} may be no item. Delete it, or pass "
            f"{as_typed(item_column=item.name)} if it is one."
        )
