"""Signed evidence, and the categories of lists."""

import numpy as np
import pytest

import ranktool

HEADER = '"",baseMean,log2FoldChange,pvalue / '
STUDY = HEADER + "a,5,2,1e-8 / b,5,-3,1e-400 / c,5,1,0.01 / d,5,-1,0.1 / e,5,-2,1e-500"
MIRROR = HEADER + "a,5,-2,1e-8 / b,5,3,1e-400 / c,5,-1,0.01 / d,5,1,0.1 / e,5,2,1e-500"
OPPOSITE = {"x.csv": STUDY, "y.csv": MIRROR}


def test_opposite_studies_agree_only_on_request(read):
    assert "5 of them move in opposite directions" in read.refusal(OPPOSITE)
    assert read(OPPOSITE, direction="any") == {"x": "e b a c d", "y": "e b a c d"}
    assert read.rankings.signed_evidence[[0, 2, 3], 0] == pytest.approx([8, 2, -1])
    read({"x.csv": STUDY, "y.csv": STUDY})
    assert not read.warnings


def test_direction_ranks_by_signed_evidence(read):
    assert read(OPPOSITE, direction="up") == {"x": "a c d b e", "y": "e b d c a"}
    assert not read.warnings
    assert read(OPPOSITE, direction="down") == {"x": "e b d c a", "y": "a c d b e"}
    assert read(OPPOSITE, direction="down", cutoff=0.05) == {"x": "e b", "y": "a c"}


def test_the_wrong_way_is_no_better_than_absent(read):
    assert read(OPPOSITE, direction="up", missing="below", total=99)["x"] == "a c"


def test_an_effect_column_may_be_a_ratio(read):
    files = dict.fromkeys(["x.csv", "y.csv"], "id,OR,q / a,0.5,.001 / b,1.1,.2 / c,3,.01")
    assert "effect" in read.refusal(files, score_column="q", best="low", direction="up")
    assert read(files, best="low", effect_column="OR", direction="up")["x"] == "c b a"


@pytest.mark.parametrize(
    ("score", "effect"),
    [(score, effect) for score in ("fold_change", "signed_ratio") for effect in (score, "logFC")],
)
def test_the_strongest_fall_is_the_ratio_nearest_zero(read, score, effect):
    text = (
        "id,fold_change,logFC,signed_ratio / a,8,3,8 / b,2,1,2 / c,0.8,-0.3,-1.25 / d,0.5,-1,-2 / "
        "e,0,-9,-500"
    )
    files = dict.fromkeys(["x.csv", "y.csv"], text)
    options = {"score_column": score, "effect_column": effect, "best": "high"}
    assert read(files, direction="down", **options)["x"] == "e d c b a"
    assert read(files, direction="up", **options)["x"] == "a b c d e"
    assert not read.warnings
    assert read(files, direction="down", cutoff=2, **options)["x"] == "e d"


def test_a_signed_statistic_as_the_score_keeps_its_order(read):
    text = '"",baseMean,log2FoldChange,stat,pvalue / a,5,1,3,.01 / b,5,-2,-1,.3 / c,5,-1,-5,1e-6'
    files = dict.fromkeys(["x.csv", "y.csv"], text)
    assert read(files, score_column="stat", best="high", direction="down")["x"] == "c b a"


def test_a_ratio_that_is_not_the_effect_is_only_strength(read):
    text = "id,likelihood_ratio,beta / a,9,-1 / b,0.5,-1 / c,0.1,1 / d,3,1"
    options = {"score_column": "likelihood_ratio", "effect_column": "beta", "best": "high"}
    assert read({"x.csv": text, "y.csv": text}, direction="up", **options)["x"] == "d c b a"


@pytest.mark.parametrize(
    ("heading", "effects", "order", "warning"),
    [
        ("Effect", (0.5, 1.4, 0.8), "b c a", "read as ratios"),
        ("Effect", (0.5, 0.4, 0.8), "a b c", "read as differences"),
        ("Effect", (0.5, 1.4, -0.8), "a b c", None),
        ("BETA", (0.5, 1.4, 0.8), "a b c", None),
        ("OR", (0.5, 0.4, 0.8), "c b a", None),
    ],
)
def test_effects_that_may_be_ratios_or_differences(read, heading, effects, order, warning):
    rows = "Name,Chr,Ref,{},Pval / a,1,A,{},0.001 / b,1,A,{},0.01 / c,1,A,{},0.04"
    files = dict.fromkeys(["x.csv", "y.csv"], rows.format(heading, *effects))
    assert read(files, direction="up")["x"] == order
    assert warning in read.warnings if warning else not read.warnings


@pytest.mark.parametrize(
    "layout",
    [
        "CHROM,POS,ID,REF,ALT,A1,BETA,P / 1,5,u,A,G,{0},2,.001 / 1,6,v,C,T,T,-1,.01",
        "CHROM,GENPOS,ID,ALLELE0,ALLELE1,BETA,LOG10P / 1,5,u,{1},{0},2,3 / 1,6,v,C,T,-1,2",
        "CHR,MarkerID,Allele1,Allele2,BETA,p.value / 1,u,{1},{0},2,.001 / 1,v,C,T,-1,.01",
        "MarkerName,Allele1,Allele2,Effect,P-value / u,{0},{1},2,.001 / v,t,c,-1,.01",
        "rsid,effect_allele,other_allele,beta,p_value / u,{0},{1},2,.001 / v,NA,C,-1,.01",
    ],
    ids=["PLINK 2", "regenie", "SAIGE", "METAL", "GWAS-SSF"],
)
def test_a_sign_is_turned_where_the_alleles_are_swapped(read, layout):
    other = "SNP,A1,BETA,P / u,G,1,.002 / v,T,-1,.3"
    assert read({"x.csv": other, "y.csv": layout.format("g", "a")}, direction="up")["y"] == "u v"
    assert not read.warnings
    files = {"x.csv": other, "y.csv": layout.format("A", "G")}
    assert read(files, direction="up")["y"] == "v u"
    assert read(files)["y"] == "u v" and "turned the sign of 1 variant" in read.notes


def test_signed_scores_are_their_own_evidence(read):
    files = dict.fromkeys(["x.rnk", "y.rnk"], "a\t-2 / b\t3.5 / c\t1")
    read(files)
    assert read.rankings.signed_evidence[:, 0].tolist() == [-2, 3.5, 1]
    assert read(files, direction="down")["x"] == "a c b"
    read("gene,x,y / a,1,2 / b,2,1")
    assert read.rankings.signed_evidence is None


def test_categories_from_a_column_a_file_or_a_mapping(read):
    long = "list,item,rank,lab / x,a,1,p / x,b,2,p / y,a,2,p / y,b,1,p / z,a,1, / z,b,2,"
    read(long, category_column="lab")
    assert read.rankings.categories == ("p", "p", "z")
    for text in "name,lab / x,p / y,q / z,q", "x,p / y,q / z,q":
        read(long, categories=read.write("labs.csv", text))
        assert read.rankings.categories == ("p", "q", "q")
    read(long, categories={"x": "z", "y": "z", "z": ""})
    assert read.rankings.categories == ("z", "z", "z#2")
    assert "several categories" in read.refusal(long.replace("2,p", "2,q"), category_column="lab")


def test_categories_that_a_command_ignores_get_a_warning():
    result = ranktool.sra(np.array([[1, 2], [2, 1]]), categories={"list1": "p", "list2": "p"})
    assert "categories does nothing" in result.warnings[0]
