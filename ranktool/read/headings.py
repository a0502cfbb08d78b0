"""What a column's heading says of it."""

import re

from ranktool.read.table import header_key

ITEM_HEADERS = (
    *("item", "gene", "gene_id", "feature", "drug", "treatment", "symbol", "gene_symbol"),
    *("gene_name", "id", "name", "item_id", "genes", "items", "entrez", "entrez_id", "probe"),
    *("probe_id", "ensembl", "ensembl_id", "protein", "snp", "rsid", "doc", "object", "variable"),
    *("candidate", "alternative", "sample", "sample_id", "subject", "patient", "identifier"),
    *("compound", "names", "features", "hgnc_symbol", "external_gene_name", "ensembl_gene_id"),
    *("entrez_gene", "entrez_gene_id"),
)
LIST_HEADERS = (
    *("list", "list_id", "list_name", "study", "study_id", "trial", "ranker", "ranking", "judge"),
    *("assessor", "rater", "voter", "respondent", "participant", "method", "model", "dataset"),
    *("experiment", "source", "cluster", "query", "contrast", "comparison"),
)
RANK_HEADERS = ("rank", "position", "place", "pos")
SCORE_HEADERS = ("score", "value", "importance", "pvalue", "p")

ITEM_KEYS = frozenset(map(header_key, ITEM_HEADERS))
HEADER_WORDS = ITEM_KEYS | frozenset(map(header_key, LIST_HEADERS))
# Numbers that describe an item and rank nothing, and those that one study gives of each item.
ANNOTATION_KEYS = {
    *("id", "geneid", "entrez", "entrezid", "entrezgene", "entrezgeneid"),
    *RANK_HEADERS,
    *("chr", "chrom", "chromosome", "start", "end", "bp", "length", "strand"),
    *("mean", "average", "median", "sum", "total", "no", "nr", "number", "row", "index"),
}
STATISTIC_KEYS = frozenset({
    *("pvalue", "pval", "padj", "adjpval", "fdr", "qvalue", "qval"),
    *("logfc", "log2fc", "log2foldchange", "foldchange"),
})  # fmt: skip

# What R, readr and pandas call a column that had no heading.
NO_HEADING = re.compile(r"X|\.\.\.\d+|Unnamed: \d+(\.\d+)?|index|level_0")
