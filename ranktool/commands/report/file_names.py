"""The page is meant to be sent on, so it names files without their folders."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath

from ranktool.messages.wording import quoted


class FileNames:
    def __init__(self, paths: Iterable[str]) -> None:
        """Files of one name keep as many folders as tell them apart, as their lists do."""
        steps = {path: PurePath(path).parts for path in paths}
        endings = Counter(own[start:] for own in {*steps.values()} for start in range(len(own)))
        self._short = {}
        for path, own in steps.items():
            unique = (own[-count:] for count in range(1, len(own)) if endings[own[-count:]] == 1)
            if ending := next(unique, None):
                self._short[path] = "/".join(ending)
            elif len(own) == 1:  # such as ./scores.csv
                self._short[path] = own[0]
        # Messages abridge a long path that they quote.
        self._short |= {quoted(path): quoted(short) for path, short in self._short.items()}
        longest_first = sorted(self._short, key=len, reverse=True)
        self._paths = re.compile("|".join(map(re.escape, longest_first)))

    def shortened(self, text: str) -> str:
        return self._paths.sub(lambda path: self._short[path[0]], text) if self._short else text
