"""What is known about other tools' result files. A new tool is one new row."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Best
from ranktool.read.cells.headings import header_key, names_log_p, names_raw_p
from ranktool.read.cells.table import Column, Table
from ranktool.read.formats.delimited import TREC_HEADER

_EFFECT_ALLELES = ["effect_allele", "EA", "A1", "ALLELE1", "ALT"]


@dataclass(frozen=True)
class Tool:
    name: str
    signature: tuple[str, ...]  # headers that must all be there; "A or B" takes either
    scores: Mapping[str, Best]  # the first that the file has is the default, else its p-value
    items: tuple[str, ...] = ()  # likewise; none means the row names
    effects: tuple[str, ...] = ()  # likewise: what gives the sign
    statistics: tuple[str, ...] = ()  # likewise: what to rank by where p-values reach zero
    lists: tuple[str, ...] = ()  # likewise: a column that splits the file into several lists
    lists_the_top: bool = False  # so an absent item lies below
    may_list_all: bool = False  # which it does, if some score is negative
    each_against_rest: bool = False  # so two lists are one comparison, seen from either side
    sides: tuple[str, str] | None = None  # one-sided scores, for a fall and for a rise
    per_contrast: tuple[str, str] | None = None  # a p-value's and an effect's heading around "{}"
    tests: str | None = None  # a column by which some rows are about covariates
    locus: tuple[tuple[str, ...], ...] = ()  # the columns that name an item which has no id

    def best(self, column: Column) -> Best | None:
        return {header_key(name): best for name, best in self.scores.items()}.get(column.key)

    def default_score(self, table: Table) -> Column | None:
        p_values = [one for one in table.columns if names_raw_p(one.name) or names_log_p(one.name)]
        return table.find(*self.scores) or (p_values[0] if len(p_values) == 1 else None)

    def effect_allele(self, table: Table) -> Column | None:
        """In association results. SAIGE's effects are for Allele2, and others' for Allele1."""
        names = ["Allele2"] if self._is_saige(table) else _EFFECT_ALLELES
        return table.find(*names) if self.locus else None

    def statistic(self, table: Table) -> Column | None:
        """What orders the p-values that reach zero. SAIGE's `Tstat` is not standardised."""
        if self._is_saige(table):
            has_both = table.find("BETA") and table.find("SE")
            return table.chosen("BETA/SE", "score_column") if has_both else None
        return table.find(*self.statistics)

    def shows_only_tops(self, table: Table) -> bool:
        score = table.find(*self.effects) if self.may_list_all else None
        return self.lists_the_top and not (score and (score.values < 0).any())

    def _is_saige(self, table: Table) -> bool:
        return self.name == "SAIGE" or bool(table.find("AF_Allele2", "AC_Allele2"))

    def contrasts(self, table: Table) -> dict[Column, Column | None]:
        """Each contrast's column of p-values, with its column of effects."""
        if self.per_contrast is None:
            return {}
        before, _, after = self.per_contrast[0].casefold().partition("{}")
        pattern = f"(?s){re.escape(before)}(?!adj\\.)(.*){re.escape(after)}"
        found = {one: re.fullmatch(pattern, one.name.casefold()) for one in table.columns}
        effect = self.per_contrast[1]
        return {one: table.find(effect.format(name[1])) for one, name in found.items() if name}


def _low(*names: str) -> dict[str, Best]:
    return dict.fromkeys(names, "low")


def _association(name: str, *signature: str, items: tuple[str, ...] = ()) -> Tool:
    return Tool(
        name,
        signature,
        _low("P", "p_value", "P_BOLT_LMM", "P_BOLT_LMM_INF", "p_wald")
        | dict.fromkeys(("neg_log_10_p_value", "LOG10_P", "NEG_LOG10_P"), "high"),
        items
        or ("rsid", "SNP", "ID", "variant_id", "rsids", "rs", "MarkerID", "MarkerName", "SNPID"),
        effects=("BETA", "OR", "odds_ratio", "hazard_ratio", "Effect", "b", "Zscore"),
        statistics=("T_STAT", "Z_STAT", "STAT", "CHISQ", "Zscore"),
        tests="TEST",
        locus=(
            ("CHROM", "CHR", "chromosome"),
            ("POS", "BP", "GENPOS", "base_pair_location", "position"),
            ("REF", "other_allele", "ALLELE0", "A2", "Allele1"),
            ("ALT", "effect_allele", "A1", "Allele2", "ALLELE1"),
        ),
    )


_MAGECK = [f"{end}|{of}" for end in ("neg", "pos") for of in ("score", "p-value", "fdr", "rank")]
_LIMMA: dict[str, Best] = {**_low("P.Value", "adj.P.Val"), "B": "high"}

TREC = Tool(
    "TREC run", TREC_HEADER, {"score": "high"}, ("doc",),
    lists=("query",), lists_the_top=True,
)  # fmt: skip
# In the order in which a table is tried against them.
TOOLS = {
    "deseq2": Tool(
        "DESeq2", ("baseMean", "log2FoldChange"), _low("pvalue", "svalue", "padj"),
        effects=("log2FoldChange",), statistics=("stat",),
    ),
    "edger": Tool(
        "edgeR", ("logCPM", "logFC or PValue"), _low("PValue", "FDR"),
        effects=("logFC",), statistics=("F", "LR"),
    ),
    "limma": Tool(
        "limma", ("AveExpr",), _LIMMA,
        effects=("logFC", "t"), statistics=("t", "F"), per_contrast=("P.value.{}", "Coef.{}"),
    ),
    "geo2r": Tool(
        "GEO2R", ("ID", "adj.P.Val", "P.Value"), _LIMMA, ("ID",),
        effects=("logFC", "t"), statistics=("t", "F"),
    ),
    "seurat": Tool(
        "Seurat", ("pct.1", "pct.2"), {**_low("p_val", "p_val_adj"), "power": "high"}, ("gene",),
        effects=("avg_log2FC", "avg_logFC", "avg_diff"), statistics=("avg_log2FC", "avg_logFC"),
        lists=("cluster",), lists_the_top=True, each_against_rest=True,
    ),
    "scanpy": Tool(
        "scanpy", ("names", "scores", "group or pvals or logfoldchanges"),
        {"scores": "high", **_low("pvals", "pvals_adj")}, ("names",),
        effects=("scores",), statistics=("scores",),
        lists=("group",), lists_the_top=True, may_list_all=True, each_against_rest=True,
    ),
    "mageck": Tool(
        "MAGeCK", ("id", "num", " or ".join(_MAGECK)),
        _low(*_MAGECK), ("id",), sides=("neg|score", "pos|score"),
    ),
    "mageck-sgrna": Tool(
        "MAGeCK, by guide", ("sgrna", "p.twosided"), _low("p.twosided", "p.low", "p.high", "FDR"),
        ("sgrna",), effects=("LFC",), statistics=("score",),
    ),
    "mageck-mle": Tool(
        "MAGeCK MLE", ("Gene", "sgRNA"), {}, ("Gene",), per_contrast=("{}|p-value", "{}|beta")
    ),
    "enrichr": Tool(
        "Enrichr", ("Term or Term name", "Combined Score or Overlap"),
        {**_low("P-value", "Adjusted P-value"), "Combined Score": "high"}, ("Term", "Term name"),
        statistics=("Combined Score",), lists_the_top=True,
    ),
    "clusterprofiler": Tool(
        "clusterProfiler", ("ID or Description", "GeneRatio or setSize"),
        _low("pvalue", "p.adjust", "qvalue"), ("ID", "Description"),
        effects=("NES",), statistics=("NES",), lists=("Cluster",), lists_the_top=True,
    ),
    "fgsea": Tool(
        "fgsea", ("pathway", "NES"), _low("pval", "padj"), ("pathway",),
        effects=("NES",), statistics=("NES",),
    ),
    "gsea": Tool(
        "GSEA or GSEApy", ("Term or NAME", "NES"), _low("NOM p-val", "pval", "FDR q-val", "fdr"),
        ("Term", "NAME"), effects=("NES",), statistics=("NES",),
    ),
    "saige": _association("SAIGE", "MarkerID", "Allele1"),
    "regenie": _association("regenie", "GENPOS", "ID", items=("ID",)),
    "regenie-htp": _association("regenie --htp", "Name", "LCI_Effect", items=("Name",)),
    "plink": _association("PLINK or GWAS-SSF", "rsid or SNP or variant_id"),
    "plink2": _association("PLINK 2", "CHROM", "ID", items=("ID",)),
    "gwas": _association(
        "association results",
        "CHROM or CHR or chromosome or MarkerName",
        "REF or effect_allele or A1 or Allele1 or MarkerID or rsids",
    ),
    "importances": Tool(
        "feature importances", ("feature", "importance"), {"importance": "high"}, ("feature",)
    ),
    "trec": TREC,
}  # fmt: skip


def tool_of(table: Table, named: str | None) -> Tool | None:
    """The tool that wrote a table: the one that is named, or else the first whose headers it has."""
    if named is None:
        return next((tool for tool in TOOLS.values() if _has_headers_of(table, tool)), None)
    for name, tool in {**TOOLS, "none": None}.items():
        if header_key(name) == header_key(named):
            return tool
    raise InputError(f"{as_typed(tool=named)} is unknown. Name one of {', '.join(TOOLS)}, or none.")


def _has_headers_of(table: Table, tool: Tool) -> bool:
    has_headers = all(table.find(*names.split(" or ")) for names in tool.signature)
    return has_headers and bool(tool.default_score(table) or tool.contrasts(table))
