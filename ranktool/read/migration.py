"""Manifests of schema 1, which ranktool 0.1.0 to 0.3.0 wrote.

They leave out what was then the default. Spelt out as options, it holds in a rerun, and `diff` can
name it as a cause.
"""

from collections.abc import Iterator
from typing import Any

from ranktool.read.cells.headings import usual_end
from ranktool.read.line_up.attributes import name_one_data_set

# Copies and categories counted once in these, and with a background.
_FITS = ("signal", "bootstrap", "impute", "groups")
# They counted in full in these.
_TESTS = ("null", "changepoint", "contrast", "report")
_TESTS_OF_AGGREGATE = ("rra", "stuart", "rank-product")
# These kept only the items that every list scored.
_DROPPING = ("sra", "null", "changepoint", "overlap")
_READING_NO_LISTS = ("rank", "simulate", "diff")
_LAYOUTS = ("wide", "lists", "long", "packed")
_WITH_DOUBTFUL_HEADERS = ("delimited", "xlsx", "ods")
_PAIR_OPTIONS = ("pair_columns", "winner_column", "pair_scores", "order_effect", "neutral_column")


def migrated(record: Any) -> Any:
    """The record, with the options that give its settings today.

    `detected` names those that only spell out how the files were read, which `diff` needs to know.
    """
    if record["schema_version"] > 1:
        return record
    options, automatic = dict(record["options"]), set(record["automatic"])
    if not _is_of_pairs(record):  # for lists, these are refused or warned of
        options = {
            name: value for name, value in options.items() if value or name not in _PAIR_OPTIONS
        }
    for name, value in _old_defaults(record):
        if name in automatic or not options.get(name):
            options[name] = value
            automatic.discard(name)
    reading = dict(_old_reading(record)) if _reads_lists(record) else {}
    detected = [name for name in reading if name in automatic or not options.get(name)]
    options, automatic = options | reading, automatic - reading.keys()
    arguments = record["arguments"]
    if _counted_copies_once(record):  # a file that is named twice is now refused
        arguments = list(dict.fromkeys(arguments))
    return record | {
        "arguments": arguments,
        "options": options,
        "automatic": sorted(automatic),
        "detected": detected,
    }


def _old_defaults(record: Any) -> Iterator[tuple[str, Any]]:
    """`method` and `order_effect` were always recorded, and need no entry."""
    command, options = record["command"], record["options"]
    if command == "changepoint":
        yield "rule", ["jump", "null"]
    if command == "contrast" and options.get("test"):  # recorded for one set of lists
        yield "test", options["test"]
    if not _reads_lists(record):
        return
    yield "exact_names", True
    if _is_of_pairs(record):
        yield "independent", not options.get("category_column")
        return
    is_test = options.get("method") in _TESTS_OF_AGGREGATE
    if not is_test:  # which already asked for the total
        yield "total", 0
    yield "direction", "any"
    if missing := _missing(record):
        yield "missing", missing
    names_a_file_twice = len({*record["arguments"]}) < len(record["arguments"])
    if name_one_data_set([name for how in _readings(record) for name in how.get("columns") or ()]):
        yield "independent", True
    elif command in _TESTS or is_test or names_a_file_twice:
        yield "independent", not _counted_copies_once(record)


def _old_reading(record: Any) -> Iterator[tuple[str, Any]]:
    """What was detected in all the files alike. Today's reader might ask, where that one guessed."""
    options, readings = record["options"], _readings(record)

    def shared(key: str) -> Any:
        values = [how.get(key) for how in readings]
        return values[0] if values and values.count(values[0]) == len(values) else None

    layout, is_transposed = shared("layout"), shared("transposed")
    if layout in _LAYOUTS and not options.get("layout") and not shared("tool"):
        yield "layout", layout
        if is_transposed:
            yield "transpose", True
    if layout == "pairs" and not options.get("layout"):
        yield "layout", layout
    if layout in (*_LAYOUTS, "one list") and not is_transposed:
        if shared("format") in _WITH_DOUBTFUL_HEADERS and shared("header") is not None:
            yield "header", shared("header")
        roles = ["item_column", "list_column", "score_column"] if layout != "packed" else []
        roles += ["columns"] if layout in ("wide", "lists") and not options.get("by") else []
        for role in roles if not any(how.get("tool") for how in readings) else ():
            if shared(role) and not options.get(role):
                yield role, shared(role)
    if layout == "pairs" and (columns := shared("columns")):
        if shared("values") == "scores":
            yield "pair_scores", columns[2:]
        elif shared("values") == "outcome":
            yield "winner_column", columns[2]
    best = options.get("best")  # recorded if all the lists had the same end on top
    if best in ("low", "high") and layout != "pairs" and shared("values") in ("ranks", "scores"):
        columns = dict.fromkeys(name for how in readings for name in how.get("columns") or ())
        contrary = [f"{name}={best}" for name in columns if usual_end(name) not in (None, best)]
        yield "best", [best, *contrary] if contrary and not is_transposed else best


def _reads_lists(record: Any) -> bool:
    return record["command"] not in _READING_NO_LISTS and not record["options"].get("outcome")


def _counted_copies_once(record: Any) -> bool:
    options = record["options"]
    is_fitted = record["command"] in _FITS or options.get("method") == "ensemble"
    return not _is_of_pairs(record) and bool(is_fitted or options.get("background"))


def _missing(record: Any) -> str | None:
    """What an absent score meant. Absent names lay below the cut, as they still do."""
    options = record["options"]
    if options.get("missing"):
        return None if options["missing"] == "below" else str(options["missing"])
    # A run on several sets did not record it.
    are_scores = all(
        how.get("values") == "scores" and not how.get("tool") for how in _readings(record)
    )
    is_dropped = record["command"] in _DROPPING and are_scores and not options.get("total")
    return "drop" if is_dropped else None


def _is_of_pairs(record: Any) -> bool:
    return any(how.get("layout") == "pairs" for how in _readings(record))


def _readings(record: Any) -> list[Any]:
    return [one["read"] for one in record["inputs"] if one["path"] in record["arguments"]]
