"""What is known about other tools' result files. A new tool is one new row."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ranktool.rankings import Best
from ranktool.read.table import Column, Table, header_key


@dataclass(frozen=True)
class Tool:
    name: str
    signature: tuple[str, ...]  # headers that must all be there
    scores: Mapping[str, Best]  # the first that the file has is the default
    items: tuple[str, ...] = ()  # likewise; none means the row names
    lists: str | None = None  # a column that splits the file into several lists
    lists_the_top: bool = False  # so an absent item lies below
    statistic: str | None = None  # what to rank by where p-values reach zero
    ranks: Mapping[str, str] = field(default_factory=dict)  # a score's own rank column
    also: str | None = None  # another ranking in the same file
    effects: tuple[str, ...] = ()  # the first that the file has gives the sign

    def best(self, column: Column) -> Best | None:
        return {header_key(name): best for name, best in self.scores.items()}.get(column.key)


def _low(*names: str) -> dict[str, Best]:
    return dict.fromkeys(names, "low")


_MAGECK = [f"{end}|{score}" for end in ("neg", "pos") for score in ("score", "p-value", "fdr")]
_VARIANTS = ("rsid", "SNP", "ID", "variant_id")
_SIZES = ("BETA", "OR", "odds_ratio", "hazard_ratio")
_GWAS: dict[str, Best] = {
    **_low("P", "p_value"),
    "neg_log_10_p_value": "high",
    "LOG10_P": "high",
}

TREC_HEADER = ("query", "Q0", "doc", "rank", "score", "tag")
TREC = Tool(
    "TREC run", TREC_HEADER, {"score": "high"}, ("doc",), "query", True, ranks={"score": "rank"}
)
TOOLS = (
    Tool(
        "DESeq2",
        ("baseMean", "log2FoldChange"),
        _low("pvalue", "padj"),
        statistic="stat",
        effects=("log2FoldChange",),
    ),
    Tool("edgeR", ("logFC", "logCPM"), _low("PValue", "FDR"), statistic="F", effects=("logFC",)),
    Tool(
        "limma",
        ("AveExpr",),
        {**_low("P.Value", "adj.P.Val"), "B": "high"},
        statistic="t",
        effects=("logFC", "t"),
    ),
    Tool(
        "Seurat",
        ("pct.1", "pct.2"),
        _low("p_val", "p_val_adj"),
        ("gene",),
        lists="cluster",
        lists_the_top=True,
        statistic="avg_log2FC",
        effects=("avg_log2FC", "avg_logFC"),
    ),
    Tool(
        "MAGeCK",
        ("id", "num"),
        _low(*_MAGECK, "neg|rank", "pos|rank"),
        ("id",),
        ranks={"neg|score": "neg|rank", "pos|score": "pos|rank"},
        also="pos|score",
    ),
    *(
        Tool("PLINK or GWAS-SSF", (item,), _GWAS, _VARIANTS, effects=_SIZES)
        for item in _VARIANTS
        if item != "ID"
    ),
    Tool("PLINK 2", ("CHROM", "ID"), _GWAS, ("ID",), effects=_SIZES),
    Tool("feature importances", ("feature",), {"importance": "high"}, ("feature",)),
    TREC,
)


def recognise(table: Table) -> Tool | None:
    """The tool that wrote a table. A TREC run has no header, so it is given one here."""
    if _is_trec(table):
        for column, name in zip(table.columns, TREC_HEADER, strict=False):
            column.name, column.named = name, True
    for tool in TOOLS:
        if all(map(table.find, tool.signature)) and table.find(*tool.scores):
            return tool
    return None


def _is_trec(table: Table) -> bool:
    if table.how.get("header") or len(table.columns) < len(TREC_HEADER):
        return False
    _, iteration, _, rank, score, tag = table.columns[: len(TREC_HEADER)]
    marks = set(map(str.upper, iteration.sample))
    is_marked = marks == {"Q0"} or (marks == {"0"} and tag.has_words)
    return is_marked and rank.is_numeric and score.is_numeric
