"""Manifests of schema 1, which ranktool 0.1.0 to 0.3.0 wrote.

They leave out what was then the default. Spelt out as options, it holds in a rerun, and `diff` can
name it as a cause.
"""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

# Copies and categories counted in full in these, and once in the other commands and methods.
_TESTS = ("null", "changepoint", "contrast", "report")
_TESTS_OF_AGGREGATE = ("rra", "stuart", "rank-product")
# These kept only the items that every list scored.
_DROPPING = ("sra", "null", "changepoint", "overlap")
_READING_NO_LISTS = ("rank", "simulate", "diff")
_PAIR_OPTIONS = ("pair_columns", "winner_column", "pair_scores", "order_effect", "neutral_column")


def migrated(record: Any) -> Any:
    """The record, with the options that give its settings today."""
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
    return record | {"options": options, "automatic": sorted(automatic)}


def _old_defaults(record: Any) -> Iterator[tuple[str, Any]]:
    """`method` and `order_effect` were always recorded, and need no entry."""
    command, options = record["command"], record["options"]
    if command == "changepoint":
        yield "rule", ["jump", "null"]
    if command in _READING_NO_LISTS or options.get("outcome"):
        return
    yield "exact_names", True
    if _is_of_pairs(record):
        yield "independent", not options.get("category_column")
        return
    is_test = options.get("method") in _TESTS_OF_AGGREGATE
    if not is_test:  # which already asked for the total
        yield "total", 0
    if direction := _direction(record):
        yield "direction", direction
    if missing := _missing(record):
        yield "missing", missing
    if command in _TESTS or is_test:
        # With a background, categories already counted once.
        yield "independent", not options.get("background")


def _direction(record: Any) -> str | None:
    """Results were ranked by their evidence alone, but a .rnk file by its signed score."""
    is_rnk = any(".rnk" in PurePath(path).suffixes for path in record["arguments"])
    if not is_rnk or record["options"].get("best") == "abs":
        return "any"
    is_signed_now = record["command"] == "report" or record["options"].get("export") == "rnk"
    return "up" if is_signed_now and record["options"].get("best") != "low" else None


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
