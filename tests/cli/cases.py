"""A quick run of each command, for the tests that hold for all of them."""

from tests.conftest import ROOT, SAMPLES

BOTTLES = SAMPLES / "bottles.csv"
TRIALS = [SAMPLES / "smoking_trials.tsv", "--score-column", "rate", "--best", "high"]
TOP_20 = [SAMPLES / "golub_top20.tsv", "--total", 3051]
RAW = [SAMPLES / "golub_expression.tsv", "--outcome", SAMPLES / "golub_classes.tsv"]
STORED_SIGNAL = ROOT / "tests" / "manifests" / "1" / "signal.manifest.json"

# For each command: its arguments, the columns that its table starts with, and its other tables.
CASES = {
    "report": (
        [*TOP_20, "--independent", "--permutations", 19, "--resamples", 20],
        "question answer reason analysis",
        {"shortlist": "item rank", "null": "depth sra", "bootstrap_lists": "list noise"},
    ),
    "sra": (
        [*TOP_20, "--depth", 25, "--fills", 50],
        "depth sra items",
        {"items": "item entry_depth mean_rank spread"},
    ),
    "null": (
        [BOTTLES, "--top", 5, "--permutations", 19],
        "depth sra lower median upper p_value envelope",
        {},
    ),
    "changepoint": (
        [BOTTLES, "--permutations", 19, "--resamples", 20],
        "rule depth items",
        {"items": "rule item entry_depth"},
    ),
    "overlap": (
        TOP_20,
        "depth shared overlap average_overlap expected",
        {"pairs": "list_a list_b rbo_extrapolated rbo_min rbo_max"},
    ),
    "compare": (
        [SAMPLES / "golub_ranks.tsv"],
        "list_a list_b pearson spearman kendall kendall_distance footrule footrule_normalised euclidean",
        {},
    ),
    "signal": (
        [BOTTLES, "--method", "ga", "--steps", 100, "--runs", 4],
        "item rank signal se",
        {"lists": "list noise"},
    ),
    "bootstrap": (
        [BOTTLES, "--show", 4],
        "item rank signal se lower upper rank_lower rank_upper",
        {"stability": "item F J K I"},
    ),
    "impute": (
        [*TRIALS, "--imputations", 4, "--resamples", 5, "--keep-tables"],
        "item rank signal se lower upper missing_information",
        {"tables": "imputation list item score imputed"},
    ),
    "aggregate": ([BOTTLES, "--method", "rra"], "item rank score p_value q_value", {}),
    "contrast": (
        [BOTTLES],
        "item_a item_b wins ties losses p_value p_adjusted",
        {"items": "item mean_rank groups"},
    ),
    "groups": (
        [BOTTLES],
        "list group probability",
        {"signal": "group item rank signal"},
    ),
    "rank": (
        [*RAW, "--resample", "bootstrap", "--times", 4],
        "item welch_1",
        {"scores": "item welch_1"},
    ),
    "simulate": (["--items", 5], "item list1", {"truth": "item signal"}),
    "inspect": ([BOTTLES], "list source column best ranked tied missing", {}),
    "diff": ([STORED_SIGNAL, STORED_SIGNAL], "item change rank_old rank_new", {}),
}
RESAMPLING = ["null", "changepoint", "signal", "bootstrap", "impute", "rank"]
