"""Other tools' result files need no options."""

import pytest

DESEQ2 = (
    '"",baseMean,log2FoldChange,lfcSE,stat,pvalue,padj / '
    "a,5,1,1,1,0.3,NA / b,9,-3,1,-3,1e-9,1e-7 / c,7,2,1,2,0.04,0.1"
)
MAGECK = (
    "id\tnum\tneg|score\tneg|rank\tpos|score\tpos|rank / "
    "a\t4\t0.9\t3\t0.01\t1 / b\t4\t1e-5\t1\t0.99\t3 / c\t4\t0.2\t2\t0.5\t2"
)
PREFLIB = (
    "# DATA TYPE: toi / # NUMBER ALTERNATIVES: 4 / # NUMBER VOTERS: 3 / # ALTERNATIVE NAME 1: a / "
    "# ALTERNATIVE NAME 2: b / # ALTERNATIVE NAME 3: c / # ALTERNATIVE NAME 4: d: e / "
    "2: 1, {2, 3}, 4 / 1: 3,1"
)
TREC = "7 Q0 x#1 2 0.5 run / 7 Q0 y 1 0.9 run / 8 Q0 y 2 1 run / 8 Q0 x#1 1 3 run"

# Each ranks b, c, a.
FILES = {
    "deseq2.csv": DESEQ2,
    "deseq2_write_table.txt": '"baseMean" "log2FoldChange" "lfcSE" "stat" "pvalue" "padj" / '
    '"a" 5 1 1 1 0.3 NA / "b" 9 -3 1 -3 1e-9 1e-7 / "c" 7 2 1 2 0.04 0.1',
    "deseq2_tibble.csv": '"",gene,baseMean,log2FoldChange,pvalue / 1,a,5,1,.3 / 2,b,9,3,.001 / 3,c,7,2,.04',
    "edger_f.csv": '"",logFC,logCPM,F,PValue,FDR / a,1,1,1,.5,.5 / b,1,1,9,.001,.01 / c,1,1,4,.1,.2',
    "edger_lr.csv": '"",logFC,logCPM,LR,PValue,FDR / a,1,1,1,.5,.5 / b,1,1,9,.001,.01 / c,1,1,4,.1,.2',
    "edger_exact.csv": '"",LOGFC,LOGCPM,PVALUE,FDR / a,1,1,.5,.5 / b,1,1,.001,.01 / c,1,1,.1,.2',
    "limma.csv": '"",logFC,AveExpr,t,P.Value,adj.P.Val,B / '
    "a,1,1,1,.5,.5,-4 / b,1,1,9,.001,.01,5 / c,1,1,4,.1,.2,0",
    "seurat.csv": '"",p_val,avg_log2FC,pct.1,pct.2,p_val_adj / '
    "a,.5,1,1,1,1 / b,.001,1,1,1,.1 / c,.1,1,1,1,1",
    "mageck.txt": MAGECK,
    "plain.rnk": "a\t-2 / b\t3.5 / c\t0",
    "headed.rnk": "gene\trank / a\t1 / b\t3 / c\t2",
    "commented.rnk": "# made by hand / #gene\tstat / a\t-2 / b\t3.5 / c\t0",
    "plink.assoc": " CHR  SNP   BP  A1      P /    1    a  100   A    0.5 / "
    "   1    b  200   C  1e-08 /   10    c  300   G   0.01",
    "plink2.glm": "#CHROM\tPOS\tID\tP / 1\t5\ta\t0.5 / 1\t6\tb\t1e-8 / X\t7\tc\t0.01",
    "ssf.tsv": "chromosome\teffect_allele\tp_value\tvariant_id\trsid / "
    "1\tA\t0.5\t1_5\ta / 1\tC\t1e-8\t1_6\tb / 2\tA\t0.01\t2_7\tc",
    "ssf_log.tsv": "chromosome\tneg_log_10_p_value\tvariant_id\trsid / "
    "1\t0.3\ta\t#NA / 1\t8\tb\t#NA / 2\t2\tc\t#NA",
    "importances.csv": ",feature,importance / 2,b,0.7 / 0,c,0.2 / 1,a,0.1",
    "run.trec": "1 Q0 a 3 0.1 t / 1 Q0 b 1 9.5 t / 1 Q0 c 2 4 t",
    "names.txt": "b / c / a",
    "edger_several.csv": '"",logFC.u,logFC.v,logCPM,F,PValue / a,1,1,1,1,.5 / b,1,1,1,9,.001 / c,1,1,1,4,.1',
    "seurat_roc.csv": '"",myAUC,avg_diff,power,pct.1,pct.2 / a,.6,1,.2,1,1 / b,.05,-1,.9,1,1 / c,.8,1,.6,1,1',
    "mle.txt": "Gene\tsgRNA\tt|beta\tt|p-value\tt|wald-p-value / "
    "a\t4\t1\t.5\t.1 / b\t4\t2\t.01\t.2 / c\t4\t1\t.1\t.3",
    "fgsea.tsv": "pathway\tpval\tpadj\tES\tNES / a\t.5\t1\t1\t1 / b\t.001\t1\t1\t2 / c\t.1\t1\t1\t1",
    "gseapy.csv": "Name,Term,ES,NES,NOM p-val / pre,a,1,1,.5 / pre,b,1,2,.001 / pre,c,1,1,.1",
    "ora.csv": "ID,Description,GeneRatio,pvalue / a,x,1/9,.5 / b,y,5/9,.001 / c,z,2/9,.1",
    "a.regenie": "CHROM GENPOS ID TEST LOG10P / 1 5 a ADD 0.3 / 1 6 b ADD 8 / 1 7 c ADD 2",
}


@pytest.mark.parametrize("name", FILES)
def test_each_tool_beside_another(read, name):
    assert list(read({name: FILES[name], "other.csv": DESEQ2}).values()) == ["b c a"] * 2


def test_all_tools_in_one_call(read):
    assert list(read(FILES).values()) == ["b c a"] * len(FILES)


def test_seurat_gives_a_list_for_each_cluster(read):
    markers = (
        '"",p_val,avg_log2FC,pct.1,pct.2,p_val_adj,cluster,gene / a,.001,1,1,1,1,0,a / '
        "b,.01,1,1,1,1,0,b / b1,.001,1,1,1,1,1,b / c,.02,1,1,1,1,1,c"
    )
    assert read(markers) == {"0": "a b", "1": "b c"}
    assert read.rankings.below_cut.sum() == 2


def test_mageck_names_its_other_ranking(read):
    read({"a.txt": MAGECK, "b.txt": MAGECK})
    assert "pos|score" in read.notes
    assert read(MAGECK, columns="neg|score,pos|score") == {
        "neg|score": "b c a",
        "pos|score": "a c b",
    }


def test_another_column_of_a_known_tool(read):
    files = {"x.csv": DESEQ2, "y.csv": DESEQ2}
    assert "--best" in read.refusal(files, score_column="stat")
    assert read(files, score_column="stat", best="high")["x"] == "c a b"
    assert read(files, score_column="padj")["x"] == "b c"


def test_best_against_a_known_direction_warns(read):
    assert read({"x.csv": DESEQ2, "y.csv": DESEQ2}, best="high")["x"] == "a c b"
    assert "usually the top" in read.warnings


def test_preflib(read):
    assert read(PREFLIB) == {"voter1": "a b=c d: e", "voter2": "a b=c d: e", "voter3": "c a"}
    assert read.rankings.below_cut.sum() == 2
    assert not read.warnings


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1: 3,1", "1: 3,3", "twice"),
        ("1: 3,1", "1: 3,9", "alternative 9"),
        ("1: 3,1", "1: 3,{1", "not a PrefLib order"),
        ("1: 3,1", "1: 3 1", "not a PrefLib order"),
        ("1: 3,1", "5: 3,1", "NUMBER VOTERS"),
        ("1: 3,1", "99999999999: 3,1", "--max-lists"),
        ("toi", "soi", "has a tie"),
        ("toi", "toc", "lacks an alternative"),
        ("NAME 2: b", "NAME 2: a", "same name"),
        ("toi", "cat", "holds no orders"),
    ],
)
def test_preflib_against_its_specification(read, old, new, cause):
    assert cause in read.refusal(PREFLIB.replace(old, new))


def test_trec(read):
    assert read(TREC) == {"7": "y x#1", "8": "x#1 y"}
    runs = {"a.run": TREC, "b.run": TREC}
    assert "--query" in read.refusal(runs)
    assert read(runs, query="8") == {"a": "x#1 y", "b": "x#1 y"}


def test_variants_without_ids_are_named_by_position_and_alleles(read):
    plink = "#CHROM\tPOS\tID\tREF\tALT\tP / 1\t100\t.\tA\tG\t.01 / 1\t200\trs2\tC\tT\t.5"
    minimal = (
        "chromosome\tbase_pair_location\teffect_allele\tother_allele\tp_value / "
        "1\t100\tG\tA\t.2 / 2\t7\tT\tC\t.1"
    )
    found = read({"x.glm": plink, "y.tsv": minimal}, missing="unknown")
    assert found == {"x": "1:100:A:G rs2", "y": "2:7:C:T 1:100:A:G"}


def test_a_list_for_each_contrast_with_its_own_sign(read):
    fit = '"",AveExpr,Coef.u,Coef.v,P.value.u,P.value.v,F.p.value / a,1,2,-1,.01,.2,.1 / b,1,-2,-1,.001,.1,.1'
    assert list(read(fit, direction="up").values()) == ["a b", "a b"]
    assert list(read(fit).values()) == ["b a", "b a"]


def test_mageck_takes_its_direction_from_its_two_sides(read):
    assert read({"x.txt": MAGECK, "y.txt": MAGECK}, direction="up")["x"] == "a c b"


def test_two_clusters_mirror_each_other(read):
    read("group,names,scores / 0,a,5 / 0,b,-5 / 1,b,5 / 1,a,-5")
    assert "mirror" in read.warnings


def test_naming_the_tool_or_none(read):
    files = dict.fromkeys(["x.csv", "y.csv"], "feature,importance / a,.1 / b,.9")
    assert "--best" in read.refusal(files, tool="none")
    trimmed = dict.fromkeys(["x.csv", "y.csv"], '"",lfcSE,padj / a,1,.5 / b,2,.1')
    assert read(trimmed, tool="DESeq2")["x"] == "b a"
    assert "deseq2, edger" in read.refusal(files, tool="other")


def test_p_values_of_zero_follow_the_statistic_if_there_is_one(read):
    table = '"",baseMean,log2FoldChange,pvalue / a,1,1,0 / b,1,1,0 / c,1,1,.5'
    read({"x.csv": table, "y.csv": table})
    assert "exactly 0" in read.warnings
    table = '"",baseMean,log2FoldChange,stat,pvalue / a,1,1,40,0 / b,1,-1,-50,0 / c,1,1,1,.5'
    assert read({"x.csv": table, "y.csv": table})["x"] == "b a c"
    assert not read.warnings
