import numpy as np
import pandas as pd


def test_items_reproducible_one_by_one_are_saved_where_the_sentence_says(cli, tmp_path):
    # Five items lie at places 41 to 45 of every list, under tops that share nothing.
    rng = np.random.default_rng(0)
    shared = [f"shared{i}" for i in range(5)]
    others = [f"gene{i}" for i in range(2000)]
    lists = {f"study{j}": np.insert(rng.permutation(others), 40, shared) for j in range(6)}
    path = tmp_path / "lists.tsv"
    pd.DataFrame(lists).to_csv(path, sep="\t", index=False)
    arguments = ["changepoint", path, "--rule", "fdr", "--depth", 100]

    said = cli(*arguments).stderr
    assert "Taken one by one" in said
    assert "--out saves their p-values" in said

    cli(*arguments, "--out", tmp_path / "results")
    saved = pd.read_csv(tmp_path / "results" / "changepoint_p_values.tsv", sep="\t")
    assert set(saved.nsmallest(5, "p_value")["item"]) == set(shared)
