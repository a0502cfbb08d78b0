"""No table hangs on the processor's vector instructions, which order equal keys in their own way."""

import pytest

from benchmarks import processors
from tests.cli.runs import RUNS


@pytest.mark.slow
def test_every_command_without_vector_instructions(tmp_path):
    tied = [processors.write_tied_lists(tmp_path / "tied.tsv"), "--missing", "below"]
    runs = RUNS | {f"tied {name}": [name, *tied] for name in ("signal", "sra", "aggregate")}
    verdicts = processors.verdicts(runs, processors.NO_VECTORS, tmp_path)
    assert verdicts.keys() == runs.keys()
    assert [name for name in runs if verdicts[name] == processors.DIFFERENT] == []
