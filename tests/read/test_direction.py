"""Signed evidence, and the categories of lists."""

import numpy as np
import pytest

import ranktool

HEADER = '"",baseMean,log2FoldChange,pvalue / '
STUDY = HEADER + "a,5,2,1e-8 / b,5,-3,1e-400 / c,5,1,0.01 / d,5,-1,0.1 / e,5,-2,1e-500"
MIRROR = HEADER + "a,5,-2,1e-8 / b,5,3,1e-400 / c,5,-1,0.01 / d,5,1,0.1 / e,5,2,1e-500"
OPPOSITE = {"x.csv": STUDY, "y.csv": MIRROR}


def test_opposite_studies_agree_only_with_a_warning(read):
    assert read(OPPOSITE) == {"x": "e b a c d", "y": "e b a c d"}
    assert "5 of them move in opposite directions" in read.warnings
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
    read(long, categories={"x": "z", "y": "z"})
    assert read.rankings.categories == ("z", "z", "z#2")
    assert "no category for 'z'" in read.warnings
    assert "several categories" in read.refusal(long.replace("2,p", "2,q"), category_column="lab")


def test_categories_that_a_command_ignores_get_a_warning():
    result = ranktool.sra(np.array([[1, 2], [2, 1]]), categories={"list1": "p", "list2": "p"})
    assert "categories does nothing" in result.warnings[0]
