"""Faults.

Each trial runs one command with `--out` into a folder that holds an earlier, different result.
The commands take turns. The run is sent a signal after a random time, or just before a random one
of its changes to the folder. Or its writes fail: the kernel refuses to let a file grow past a
random size, or a random one of its calls to make or rename a file raises "no space left".

| fault found | meaning |
| --- | --- |
| torn file | a table, plot or page is neither the earlier one nor the later one |
| false manifest | the manifest does not list just the files in the folder, with their hashes |
| process left | a worker is still there ten seconds after the command has ended |
| wrong ending | the exit code or the one-line message is not the documented one |
| no recovery | after `ranktool rerun`, the folder holds anything but one whole result |
"""

from collections import Counter
from collections.abc import Iterator

from benchmarks.faults import FAULTS, trials
from benchmarks.report import Report

TRIALS, SEED = 200, 0
LEFT = ["earlier", "later", "no manifest"]


def _row(fault: str, moment: str, records: list[dict]) -> list[object]:
    left = Counter(record["left"] for record in records)
    found = Counter(name for record in records for name in record["faults"])
    listed = ", ".join(f"{name}: {count}" for name, count in found.items()) or "none"
    return [fault, moment, len(records), *(left[state] for state in LEFT), listed]


def measure() -> Iterator[Report]:
    records = trials(TRIALS, SEED, True)
    rows = [
        _row(*kind, [record for record in records if (record["fault"], record["moment"]) == kind])
        for kind in sorted(FAULTS)
    ]
    yield Report(
        "What the runs left",
        [
            "fault",
            "when",
            "trials",
            "earlier result",
            "later result",
            "no manifest",
            "faults found",
        ],
        [*rows, _row("all", "", records)],
        "A folder has no manifest if the run ended in the moment when it renames its files: see "
        "[the output folder](../reproducing.md#the-output-folder).",
    )
