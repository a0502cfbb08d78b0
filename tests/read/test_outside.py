"""Real files that other people wrote."""

import pandas as pd
import pytest

import ranktool


@pytest.mark.parametrize(
    ("name", "options", "lists", "first"),
    [
        ("00024-00000001.soc", {}, 795, "200, 203, 206"),
        ("00025-00000001.soc", {}, 793, "11, 14, 17"),
        ("Fortney30_input.csv", {}, 21, None),
        ("Fortney30_groundtruth_median.csv", {"best": "low"}, 1, "quinostatin, dexverapamil"),
        ("antidepressants.tsv", {"score_column": "rate", "best": "high"}, 111, "escitalopram"),
        ("breast_lists.tsv", {}, 3, "ESR1, TBC1D9, SCUBE2"),
        ("cell_cycle_known_genes.txt", {}, 1, "YAL022C, YAL040C"),
        ("cell_cycle_lists.tsv", {}, 12, "YLR286C, YHR143W"),
        ("cell_cycle_rra_top200.tsv", {"best": "low"}, 1, "YJR148W, YMR034C"),
        ("de_GSE11352.top10000.rnk", {}, 1, "EGR3, IL20"),
        ("de_GSE11506.top10000.rnk", {}, 1, "EGR3, MYBL1"),
        ("de_GSE11791.top10000.rnk", {}, 1, "GREB1, AGR3"),
        ("excel_dates_mds.top10000.rnk", {}, 1, "RP11-1134I14.2, COL4A5"),
        ("limma_GSE101929.head2000.csv", {}, 1, "AGER, SH3GL3"),
        ("mageck_demo.gene_summary.txt", {}, 1, "ACTR8, ACIN1"),
    ],
)
def test_read_with_at_most_one_question(outside, name, options, lists, first):
    if options:
        with pytest.raises(ranktool.InputError) as question:
            ranktool.inspect(outside / name)
        assert all(f"{name}=" in str(question.value) for name in options)
    table = ranktool.inspect(outside / name, **options).table
    assert len(table) == lists
    assert first is None or table.first_items[0].startswith(first)


def test_tied_ranks_are_kept(outside):
    path = outside / "Fortney30_input.csv"
    assert (ranktool.read_rankings(path).mid_ranks == pd.read_csv(path, index_col=0)).all(axis=None)


def test_spreadsheet_dates_are_noticed(outside):
    assert "dates" in " ".join(ranktool.inspect(outside / "excel_dates_mds.top10000.rnk").warnings)
