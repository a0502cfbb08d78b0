"""Lists take the names of their files."""

from collections.abc import Sequence

from ranktool.dialect import distinct
from ranktool.read.source import STANDARD_INPUT, plain_path


def file_names(paths: Sequence[str]) -> list[str]:
    """Each file's stem, with as many of its folders as it takes to tell equal stems apart."""
    plain = [plain_path("stdin" if path == STANDARD_INPUT else path) for path in paths]
    parts = [(*path.parent.parts, path.stem) for path in plain]
    names = [each[-1] for each in parts]
    for depth in range(2, max(map(len, parts)) + 1):
        owners: dict[str, set[tuple[str, ...]]] = {}
        for name, each in zip(names, parts, strict=True):
            owners.setdefault(name, set()).add(each)
        names = [
            "/".join(each[-depth:]) if len(owners[name]) > 1 else name
            for name, each in zip(names, parts, strict=True)
        ]
    return distinct(names)
