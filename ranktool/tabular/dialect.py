"""What the reader and the writer agree on: numbers, escaped formulas and distinct headers."""

import re
from collections import Counter
from collections.abc import Sequence

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_FORMULA = re.compile(r"'*[=+\-@]")


def escaped(name: str) -> str:
    """Lead with an apostrophe where a spreadsheet would otherwise run the name as a formula."""
    return "'" + name if _FORMULA.match(name) and not NUMBER.fullmatch(name) else name


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def distinct(names: Sequence[str]) -> list[str]:
    """The names, with "#2", "#3" and so on after those that repeat."""
    taken, seen = set(names), Counter[str]()
    if len(taken) == len(names):
        return list(names)
    result = []
    for name in names:
        seen[name] += 1
        unique = name
        if seen[name] > 1:
            while (unique := f"{name}#{seen[name]}") in taken:
                seen[name] += 1
            taken.add(unique)
        result.append(unique)
    return result
