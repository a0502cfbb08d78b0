"""What a column's heading suggests. It counts only if the cells agree."""

import re
from enum import IntEnum

from ranktool.rankings import Best


def header_key(name: str) -> str:
    """The heading without the letter case and punctuation that programs change."""
    return re.sub(r"[\W_]", "", name.casefold())


def words_in(name: str) -> list[str]:
    """The words of `dataset_name`, `datasetName` or `Dataset name`."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"([a-z])([A-Z])", r"\1 \2", name).casefold())


ITEM_HEADERS = (
    *("item", "gene", "gene_id", "feature", "drug", "treatment", "symbol", "gene_symbol"),
    *("gene_name", "id", "name", "item_id", "genes", "items", "entrez", "entrez_id", "probe"),
    *("probe_id", "ensembl", "ensembl_id", "protein", "snp", "rsid", "doc", "object", "variable"),
    *("candidate", "alternative", "sample", "sample_id", "subject", "patient", "identifier"),
    *("compound", "names", "features", "hgnc_symbol", "external_gene_name", "ensembl_gene_id"),
    *("entrez_gene", "entrez_gene_id"),
)
ITEM_KEYS = frozenset(map(header_key, ITEM_HEADERS))
# Without the ones that head the lists of a long table just as often.
SURE_ITEM_KEYS = ITEM_KEYS - {"sample", "sampleid", "subject", "patient", "id", "name", "variable"}


class ListHeading(IntEnum):
    """How firmly a heading says that its column names the lists."""

    NO = 0
    EITHER = 1  # a method ranks genes, but data sets rank methods
    LIKELY = 2
    SURE = 3


_LIST_WORDS = {
    **dict.fromkeys(("list", "ranker", "judge", "assessor", "rater"), ListHeading.SURE),
    **dict.fromkeys(("voter", "respondent", "ballot"), ListHeading.SURE),
    **dict.fromkeys(("study", "trial", "participant", "dataset", "experiment"), ListHeading.LIKELY),
    **dict.fromkeys(("cluster", "query", "contrast", "comparison"), ListHeading.LIKELY),
    **dict.fromkeys(("task", "benchmark"), ListHeading.LIKELY),
    **dict.fromkeys(("ranking", "method", "model", "source"), ListHeading.EITHER),
}
_GIVERS = ("from", "voting", "giving", "giver", "jury")  # of points, as a heading's first word
HEADER_WORDS = ITEM_KEYS | {*_LIST_WORDS, "listid", "listname", "studyid"}

RANK_KEYS = ("rank", "position", "place", "pos", "ranking", "rk", "placing", "rang", "platz")
SCORE_HEADERS = ("score", "value", "importance", "pvalue", "p")
# Whole numbers that may be in any order, and yet rank nothing.
COUNTER_KEYS = frozenset({
    *("id", "geneid", "entrez", "entrezid", "entrezgene", "entrezgeneid"),
    *("no", "nr", "number", "row", "index", "chr", "chrom", "chromosome"),
})  # fmt: skip
# Whole numbers that describe an item.
ANNOTATION_KEYS = COUNTER_KEYS | {*RANK_KEYS[:4], "start", "end", "bp", "length", "strand"}
SUMMARY_KEYS = frozenset({"mean", "average", "avg", "median", "sum", "total", "grandtotal"})
# What one study gives of each item.
STATISTIC_KEYS = frozenset({
    *("pvalue", "pval", "padj", "adjpval", "fdr", "qvalue", "qval"),
    *("logfc", "log2fc", "log2foldchange", "logfoldchange", "foldchange", "lfc"),
    *("adjustedpvalue", "adjpvalue", "adjp", "padjust", "pvaladj"),
})  # fmt: skip
_REMARK_WORDS = frozenset({
    *("note", "notes", "comment", "comments", "remark", "remarks", "description"),
    *("timestamp", "date", "email", "url"),
})  # fmt: skip
# Words in the heading of what describes an item, or sums up its scores.
_DESCRIBING_WORDS = frozenset({
    *("year", "month", "week", "day", "date", "age", "bye", "round", "tier", "version"),
    *("size", "length", "height", "weight", "mass", "population", "price", "salary", "cost", "co"),
    *("param", "params", "parameters", "flops", "memory", "time", "duration", "seed", "epochs"),
    *("layers", "context", "tokens"),
    *("count", "rows", "likes", "hearts", "stars", "downloads", "votes", "metadata", "meta"),
    *("mean", "average", "avg", "median", "overall", "consensus", "total", "sum", "min", "max"),
    *("best", "worst", "std", "sd", "stdev", "se", "sem", "ci"),
})  # fmt: skip
RESPONDENT_KEYS = frozenset({"respondentid", "responseid"})
SURVEY_KEYS = RESPONDENT_KEYS | {"timestamp", "starttime", "startdate", "completiontime"}
WEIGHT_KEYS = frozenset({"weight", "weights", "wt", "w"})
VAGUE_COUNT_KEYS = frozenset({"n", "num", "number", "nombre", "times", "people", "responses"})
_COUNT = re.compile(
    r"((n|no|num|number|total)(of)?)?(counts?|votes|voters|ballots|people|respondents|responses)"
    r"|(vote|voter|ballot)(count|total)s?|cnt|freq|frequency|tally|multiplicity"
    r"|qty|quantity|anzahl|stimmen|voix|votos|voti|aantal"
)
# What R, readr and pandas call a column that had no heading.
NO_HEADING = re.compile(r"X|\.\.\.\d+|Unnamed: \d+(\.\d+)?|index|level_0")

_LOG_P = re.compile(r"(neg|minus|m|n)?(log(10|2)?|ln)p(val(ue)?)?|lp")
_ADJUSTED = re.compile(r"adj|fdr|bonf|holm|correct|^q(val(ue)?s?)?$")
_ADJUSTED_P = re.compile(r"(adj(usted)?p|fdrq?|[qs])(val(ue)?)?|p(val(ue)?s?)?adj(ust(ed)?)?")
_LOW_WORDS = frozenset({
    *("error", "err", "loss", "rmse", "mse", "mae", "mape", "msle", "rmsle",
    "smape", "wer", "cer", "fid", "perplexity"),
    *("ppl", "time", "runtime", "seconds", "latency", "cost", "aic", "bic", "brier", "logloss"),
    *("distance", "fdr", "padj", "qvalue", "rank"),
})  # fmt: skip
_HIGH_WORDS = frozenset({
    *("accuracy", "acc", "auc", "auroc", "precision", "recall", "bleu", "importance", "rating"),
    *("points", "pts", "votes", "score", "elo", "wins"),
})  # fmt: skip


def list_heading(name: str) -> ListHeading:
    word = re.sub(r"(?<=..)(name|id|no|number|s)$", "", header_key(name))
    is_giver = word.startswith(_GIVERS) and words_in(name)[0] in _GIVERS
    return _LIST_WORDS.get(word, ListHeading.LIKELY if is_giver else ListHeading.NO)


def names_lists(name: str) -> bool:
    return list_heading(name) > ListHeading.EITHER


def mentions_rank(name: str) -> bool:
    return header_key(name) in RANK_KEYS or bool({"rank", "ranking"} & {*words_in(name)})


def names_no_list(name: str) -> bool:
    """Whether a heading suggests numbers that describe an item, or that sum up the lists."""
    is_code = words_in(name)[-1:] in (["id"], ["code"]) or header_key(name) == "year"
    return is_code or header_key(name) in ANNOTATION_KEYS or header_key(name) in SUMMARY_KEYS


def describes_item(name: str) -> bool:
    """The same for any word of a heading, which is weaker evidence."""
    is_headed = names_no_list(name) or header_key(name) in RANK_KEYS
    is_amount = words_in(name)[:2] in (["no", "of"], ["num", "of"], ["number", "of"])
    return is_headed or is_amount or not _DESCRIBING_WORDS.isdisjoint(words_in(name))


def names_count(name: str) -> bool:
    return _COUNT.fullmatch(header_key(name)) is not None


def names_identifier(name: str) -> bool:
    is_code = words_in(name)[-1:] in (["id"], ["code"], ["index"])
    return is_code or bool(list_heading(name)) or header_key(name) in ITEM_KEYS


def names_query(name: str) -> bool:
    return re.fullmatch(r"(query|topic)(id|no|number)?|qid|qry", header_key(name)) is not None


def names_summary(name: str) -> bool:
    """Whether a row's name is one that tables give to their totals and averages."""
    is_overall = re.fullmatch(r"(average|avg|mean)(rank|score)s?|wins|overall", header_key(name))
    return header_key(name) in SUMMARY_KEYS or is_overall is not None


def names_remarks(name: str) -> bool:
    return bool(_REMARK_WORDS.intersection(words_in(name)))


def names_log_p(name: str) -> bool:
    return _LOG_P.fullmatch(header_key(name)) is not None


def names_raw_p(name: str) -> bool:
    """Whether a heading names p-values that were neither adjusted nor logged."""
    key = header_key(name)
    is_p = key == "p" or re.search(r"(^| )p ?val(ue)?s?( |$)", " ".join(words_in(name)))
    return bool(is_p) and "log" not in key and not _ADJUSTED.search(key)


def names_p(name: str) -> bool:
    """Whether a heading names p-values that were not logged. They may have been adjusted."""
    return names_raw_p(name) or _ADJUSTED_P.fullmatch(header_key(name)) is not None


def usual_end(name: str) -> Best | None:
    """The end that is usually the top of such a measure. It never decides the end."""
    words = {*words_in(name), header_key(name)}
    is_p = names_raw_p(name) or ("adj" in header_key(name) and header_key(name) in STATISTIC_KEYS)
    if "↓" in name or is_p or (words & _LOW_WORDS and "neg" not in words):
        return "low"
    return "high" if "↑" in name or words & _HIGH_WORDS else None
