from dataclasses import dataclass

from ranktool.options.declaration import option
from ranktool.options.running import SeedOptions


@dataclass(frozen=True, kw_only=True)
class DiffOptions(SeedOptions):
    """What changed between two saved results?

    OLD and NEW are folders that --out wrote, or their manifests. It says which inputs, options and
    verdicts differ, and which items entered, left or moved by more than their uncertainty. The
    exit code is 1 if a verdict or an item changed; with --quiet, nothing else is said.
    """

    question = "Checking"
    example = "ranktool diff results/sra.manifest.json results/sra.manifest.json"
    argument = "OLD NEW"
    gives_news = True

    top: int = option(
        20, "Watch this many leading items, where the result selects none.", at_least=1
    )
