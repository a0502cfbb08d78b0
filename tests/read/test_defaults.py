"""The plain command gives the right answer, or stops and names the option that settles it."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm, spearmanr

import ranktool

GENES = 2000


def top_lists(count=3, length=100, total=20_000):
    rng = np.random.default_rng(0)
    truth = rng.normal(size=total)
    tops = (np.argsort(-truth - 0.5 * rng.normal(size=total))[:length] for _ in range(count))
    return {f"list{j}": [f"g{row}" for row in top] for j, top in enumerate(tops)}


def true_changes():
    return np.concatenate([np.full(100, 4.0), np.full(100, -4.0), np.zeros(GENES - 200)])


def study(seed, sign=1, changes=None):
    """A DESeq2 table, in which the first 100 genes rise and the next 100 fall."""
    changes = true_changes() if changes is None else changes
    z = sign * changes + np.random.default_rng(seed).normal(size=GENES)
    columns = {"baseMean": 50.0, "log2FoldChange": z / 3, "pvalue": 2 * norm.sf(np.abs(z))}
    return pd.DataFrame(columns, index=[f"g{row}" for row in range(GENES)])


def studies(choose=lambda table: table, count=3):
    return {f"study{seed}": choose(study(seed)) for seed in range(count)}


def exported(result):
    (text,) = result.exported.values()
    return pd.Series({item: float(score) for item, score in map(str.split, text.splitlines())})


@pytest.mark.parametrize("command", ["sra", "null", "changepoint", "overlap", "signal", "report"])
def test_top_lists_of_a_larger_universe_need_the_total(command):
    for data in top_lists(), ranktool.read_rankings(top_lists()):
        with pytest.raises(ranktool.InputError, match="that number as total"):
            getattr(ranktool, command)(data)


def test_the_total_is_asked_for_only_where_it_matters():
    lists = top_lists()
    with pytest.raises(ranktool.InputError, match="that number as total"):
        ranktool.aggregate(lists, method="rra")
    assert not ranktool.inspect(lists).warnings
    for method in "ensemble", "mean", "rrf":
        without, given = (
            ranktool.aggregate(lists, method=method, total=total).table.set_index("item")["rank"]
            for total in (None, 20_000)
        )
        assert spearmanr(without, given[without.index]).statistic > 0.95
    assert ranktool.sra(lists, total=0).summary["items"] == len(without)


def test_ballots_and_lists_within_a_full_one_need_no_total():
    rng = np.random.default_rng(1)
    ballots = {f"v{j}": list(rng.permutation(list("abcdefg"))[:3]) for j in range(400)}
    write_ins = {f"w{j}": ["a", f"friend{j}"] for j in range(6)}
    nested = {**top_lists(2, 20, 500), "all": top_lists(1, 500, 500)["list0"]}
    for lists in ballots, ballots | write_ins, nested:
        assert ranktool.read_rankings(lists).total_known


@pytest.mark.parametrize(
    "choose",
    [
        lambda table: table[table.pvalue < 0.05],
        lambda table: table[table.pvalue < 0.001],
        lambda table: table[table.log2FoldChange.abs() > 0.4],
    ],
    ids=["p", "strict p", "fold change"],
)
def test_what_a_table_of_hits_lacks_lies_below(choose):
    tables = studies(choose)
    with pytest.raises(ranktool.InputError, match="that number as total"):
        ranktool.null(tables)
    found = ranktool.aggregate(tables, method="rra", total=GENES)
    assert found.resolved["missing"] == "below"
    assert len(found.table) == len(set().union(*(table.index for table in tables.values())))


def test_other_tables_with_gaps_did_not_assess_the_rest():
    tables = {f"study{seed}": study(seed).sample(1500, random_state=seed) for seed in range(3)}
    assert ranktool.aggregate(tables).resolved["missing"] == "unknown"
    errors = pd.DataFrame(np.random.default_rng(0).uniform(0.01, 0.09, (20, 3)), columns=[*"xyz"])
    errors = errors.mask(np.eye(20, 3, dtype=bool)).rename(index="model{}".format)
    assert ranktool.aggregate(errors, best="low").resolved["missing"] == "unknown"


def test_scores_of_one_length_that_share_little_may_be_tops():
    scores = np.linspace(9.5, 0.5, 100)
    tables = {
        name: pd.DataFrame({"gene": top, "score": scores}) for name, top in top_lists().items()
    }
    with pytest.raises(ranktool.InputError, match="top 100 of more"):
        ranktool.sra(tables, best="high")
    assert ranktool.sra(tables, best="high", total=20_000).resolved["missing"] == "below"


@pytest.mark.parametrize("command", ["null", "aggregate", "signal"])
def test_opposite_studies_need_a_direction(command):
    with pytest.raises(ranktool.InputError, match=r"opposite directions.*direction=.any."):
        getattr(ranktool, command)({"x": study(0), "y": study(1, sign=-1)})


def test_concordant_or_unrelated_studies_need_no_direction():
    noise = {f"study{seed}": study(seed, changes=np.zeros(GENES)) for seed in range(12)}
    for tables in studies(), noise:
        assert ranktool.read_rankings(tables).has_effects


@pytest.mark.parametrize("method", ["ensemble", "mean", "geometric", "rra", "stuart", "rrf"])
def test_a_rnk_file_runs_from_rises_to_falls(method):
    scores = exported(ranktool.aggregate(studies(), method=method, export="rnk"))
    changes = pd.Series(true_changes(), study(0).index)[scores.index]
    assert (np.diff(scores.to_numpy(np.float32)) < 0).all()
    assert (changes[:100] > 0).sum() >= 95 and (changes[-100:] < 0).sum() >= 95
    assert (scores[changes > 0] > 0).all() and (scores[changes < 0] < 0).all()
    assert abs(scores[changes == 0].median()) < 0.05 * scores[changes > 0].median()


@pytest.mark.parametrize("method", ["ensemble", "mean", "rra"])
@pytest.mark.parametrize("falls", [0, 10, 100])
def test_hits_keep_their_signs_in_a_rnk_file(method, falls):
    def choose(table):
        rises = table.index[table.log2FoldChange > 0]
        return table[
            (table.pvalue < 0.001) & table.index.isin([*rises, *table.index[100:][:falls]])
        ]

    tables = studies(choose)
    scores = exported(ranktool.aggregate(tables, method=method, total=GENES, export="rnk"))
    changes = pd.concat(tables.values()).log2FoldChange.groupby(level=0).mean()
    assert np.sign(scores).to_dict() == np.sign(changes).to_dict()


def test_lists_whose_lower_end_is_cut_off_have_no_sure_falls(read):
    files = []
    for name, table in studies().items():
        top = (3 * table.log2FoldChange).nlargest(GENES // 2 + 50)
        files.append(read.write(f"{name}.rnk", top.to_csv(sep="\t", header=False).encode()))
    scores = exported(ranktool.aggregate(files, missing="unknown", export="rnk"))
    assert -0.01 * scores.max() < scores.min() < 0


def test_a_column_of_log_fold_changes_gives_the_signs(read):
    table = "Symbol,Log2FC,pvalue / a,-2,.001 / b,1,.01 / c,.1,.9"
    assert read({"x.csv": table, "y.csv": table}, direction="up")["x"] == "b c a"


def test_each_set_has_a_signed_rnk_file_and_any_has_none():
    sets = ranktool.signal({"a": studies(), "b": studies(count=2)}, each=True, export="rnk")
    for text in sets.exported.values():
        assert 100 <= int(text.splitlines()[-1].split()[0][1:]) < 200
    unsigned = exported(ranktool.aggregate(studies(), direction="any", export="rnk"))
    assert int(unsigned.index[-1][1:]) >= 200


@pytest.mark.parametrize(
    ("usual", "other", "name"),
    [
        ("TP53", "Tp53", "TP53"),
        ("ENSG00000141510.18", "ENSG00000141510.16", "ENSG00000141510"),
        ("NM_000546", "NM_000546.6", "NM_000546"),
        ("AB", "\uff21\uff22.", "AB"),
    ],
)
def test_spellings_of_one_name_are_one_item(usual, other, name):
    lists = {"z": [other, "b"], "x": [usual, "b"], "y": ["b", usual]}
    result = ranktool.aggregate(lists, method="mean")
    assert result.table["item"].tolist() == [name, "b"]
    assert any("as one item" in note for note in result.notes)
    assert len(ranktool.read_rankings(lists, exact_names=True).items) == 3


def test_names_stay_apart_if_a_list_holds_both_or_the_version_is_a_models():
    assert len(ranktool.read_rankings({"x": ["Dl", "dl", "b"], "y": ["b", "DL"]}).items) == 4
    models = {"x": ["gpt-3.5", "llama3.1", "b"], "y": ["gpt-3.0", "llama3.2", "b"]}
    assert len(ranktool.read_rankings(models).items) == 5


def test_spellings_are_matched_in_joined_tables_and_in_pairs(read):
    table = "gene,x,y / TP53,1, / MYC,2,1 / Tp53,,2"
    assert read(table) == {"x": "TP53 MYC", "y": "MYC TP53"}
    games = pd.DataFrame({"winner": ["Ann", "bo", "ann", "cy"], "loser": ["bo", "cy", "cy", "Ann"]})
    assert set(ranktool.signal(games).table["item"]) == {"Ann", "bo", "cy"}


@pytest.mark.parametrize(("flag", "lists"), [("--columns", "yz"), ("--ignore-columns", "wx")])
def test_chosen_columns_add_up(cli, read, flag, lists):
    path = read.write("ranks.csv", "item,w,x,y,z / a,1,2,1,3 / b,2,1,3,1 / c,3,3,2,2")
    done = cli("inspect", path, flag, "y", flag, "z")
    assert done.table["list"].tolist() == list(lists) and "more than once" not in done.stderr


def test_a_file_is_not_taken_twice(cli, read, tmp_path):
    first, second = read.write("x.txt", "a / b / c"), read.write("y.txt", "b / a / c")
    (tmp_path / "link.txt").symlink_to(first)
    for again in first, f"{tmp_path}/./x.txt", tmp_path / "link.txt":
        done = cli("aggregate", first, second, again)
        assert done.returncode == 2 and "Name it once" in done.stderr


@pytest.mark.parametrize(
    "table",
    [
        "Email Address,Rank [fig],Rank [kiwi],Rank [lime] / ann@example.org,1,2,3 / "
        "bo@example.org,2,1,3 / cy@example.org,1,3,2 / di@example.org,1,2,3",
        "item,ann@example.org,bo@example.org / fig,1,2 / kiwi,2,1 / lime,3,3",
        "judge,item,rank / ann@example.org,fig,1 / ann@example.org,kiwi,2 / "
        "bo@example.org,kiwi,1 / bo@example.org,fig,2",
    ],
    ids=["form", "wide", "long"],
)
def test_no_address_reaches_the_output(cli, read, tmp_path, table):
    out = tmp_path / "out"
    done = cli("inspect", read.write("form.csv", table), "--out", out, "--plot-format", "none")
    assert pd.read_csv(out / "inspect.tsv", sep="\t")["list"].tolist()[:2] == ["list1", "list2"]
    manifest = json.loads((out / "inspect.manifest.json").read_text())
    assert "@" not in done.stderr + json.dumps(manifest) + (out / "inspect.tsv").read_text()


@pytest.mark.parametrize("flag", ["--by", "--known", "--category-column"])
@pytest.mark.parametrize("source", ["table", "sheet", "pairs"])
def test_no_address_of_a_set_group_or_voter_reaches_the_output(cli, read, tmp_path, flag, source):
    rng, out = np.random.default_rng(0), tmp_path / "out"
    owners = {f"v{j}": f"p{j % 2}@example.org" for j in range(8)}
    rows = [
        f"{name},{item},{rank}" + f",{owner}" * (source == "table")
        for name, owner in owners.items()
        for rank, item in enumerate(rng.permutation([*"abcde"]), 1)
    ]
    header, more = "list,item,rank" + ",owner" * (source == "table"), []
    if source == "sheet":
        sheet = " / ".join(["list,owner", *map(",".join, owners.items())])
        more = ["--attributes", read.write("sheet.csv", sheet)]
    if source == "pairs":
        header = "winner,loser,owner"
        rows = [",".join([*rng.permutation([*"abc"])[:2], one]) for one in [*owners.values()] * 9]
    path = read.write("data.csv", " / ".join([header, *rows]))
    command = "groups" if flag == "--known" else "signal"
    done = cli(command, path, flag, "owner", *more, "--out", out, "--plot-format", "none")
    assert done.returncode == 0, done.stderr
    assert "@" not in done.stderr + "".join(one.read_text() for one in out.iterdir())


def test_measures_at_a_depth_are_no_addresses(read):
    assert list(read("run,P@10,mAP@0.5 / a,1,2 / b,2,1")) == ["P@10", "mAP@0.5"]


def test_a_bad_effect_is_a_bad_cell(read):
    table = "gene,baseMean,log2FoldChange,pvalue / a,5,2,.001 / b,5,{},.2 / c,5,-1,.7"
    refusal = read.refusal({"x.csv": table.format(1), "y.csv": table.format("#NUM!")})
    assert "y.csv, line 3, column 'log2FoldChange': '#NUM!' is not a number" in refusal


@pytest.mark.parametrize(
    ("alleles", "signs"),
    [
        (["G,A", "T,A", "A,C"], [-1, -1, 1]),
        (["T,C", "T,A", "G,T"], [1, np.nan, -1]),
        (["A,C", "A,T", "C,A"], [np.nan, 1, -1]),
    ],
    ids=["swapped", "other strand", "other alleles"],
)
def test_effects_are_for_the_first_files_alleles(read, alleles, signs):
    table = "rsid,effect_allele,other_allele,beta,p_value / u,{},1,.1 / v,{},1,.5 / w,{},1,.9"
    files = {"x.csv": table.format("A,G", "A,T", "A,C"), "y.csv": table.format(*alleles)}
    read(files)
    np.testing.assert_array_equal(np.sign(read.rankings.signed_evidence[:, 1]), signs)


def test_an_empty_beta_gives_way_to_the_odds_ratio(read):
    table = "rsid,beta,odds_ratio,p_value / u,NA,0.5,.001 / v,NA,2,.01 / w,NA,1.1,.9"
    assert read({"x.csv": table, "y.csv": table}, direction="up")["x"] == "v w u"


@pytest.mark.parametrize("header", ["", "list,weight / "])
def test_categories_and_weights_follow_the_sheets_rules(read, header):
    files = [read.write(f"{name}.txt", "a / b / c") for name in "xy"]
    sheet = read.write("sheet.csv", f"{header}data/x.txt,3 / y,1 / other,unknown")
    assert ranktool.read_rankings(files, categories=sheet).categories == ("3", "1")
    assert ranktool.aggregate(files, weights=sheet).ranked.rankings.weights[0].tolist() == [3, 1]
    short = read.write("short.csv", f"{header}x,3 / z,1")
    assert ranktool.read_rankings(files, categories=short).categories == ("3", "y")
    with pytest.raises(ranktool.InputError, match="no row for 'y'"):
        ranktool.aggregate(files, weights=short)
    with pytest.raises(ranktool.InputError, match="0 of 2 lists matched"):
        ranktool.read_rankings(files, categories=read.write("none.csv", f"{header}v,3 / z,1"))


@pytest.mark.parametrize(
    ("table", "options", "remedy"),
    [
        ("b,a / a,c / c,b", {}, "--no-header"),
        ("film,ann,bo / a,1,1 / b,1,3 / c,3,1", {}, "--best high"),
        (
            "model,auc,f1,error / a,.9,.8,.1 / b,.8,.7,.2 / c,.7,.6,.35",
            {"best": "high"},
            "--best error=low",
        ),
        (
            {"x.rnk": "a\t1 / b\t2 / c\t3 / d\t4", "y.rnk": "a\t2 / b\t1 / c\t3 / d\t4"},
            {},
            "--best",
        ),
    ],
    ids=["a first line of items", "ratings", "an error among scores", "ranks in a .rnk file"],
)
def test_a_list_is_not_beheaded_or_turned_over_on_a_guess(read, table, options, remedy):
    assert remedy in read.refusal(table, **options)
