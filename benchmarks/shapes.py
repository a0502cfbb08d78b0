"""Made-up files of the shapes that users bring. Each writer returns the command's arguments."""

import numpy as np
import pandas as pd
from scipy.special import ndtr


def _two_sided(z):
    return 2 * ndtr(-abs(z))


def expression(folder, genes, rng):
    """Eight tables of DESeq2, which each lack some of the weakly expressed genes."""
    level = rng.lognormal(4, 2, genes)
    change = rng.normal(0, 1.2, genes) * (rng.random(genes) < 0.1)
    paths = [folder / f"study{number}.csv" for number in range(8)]
    for path in paths:
        counts = level * rng.lognormal(0, 0.8, genes)
        error = 0.2 + (counts + 1) ** -0.5
        z = change / error + rng.normal(size=genes)
        table = pd.DataFrame({"baseMean": counts, "log2FoldChange": z * error, "lfcSE": error})
        table = table.assign(stat=z, pvalue=_two_sided(z))
        table["padj"] = (table.pvalue * genes / table.pvalue.rank()).clip(upper=1)
        is_kept = table.baseMean.rank(pct=True) > rng.uniform(0.02, 0.3)
        table[is_kept].add_prefix("gene", axis=0).to_csv(path, float_format="%.8g")
    return paths


def _scores(folder, scores, item, column):
    table = pd.DataFrame(scores).add_prefix(column).add_prefix(item, axis=0)
    table.to_csv(path := folder / "scores.csv", index_label=item, float_format="%.3g")
    return [path, "--best", "high"]


def leaderboard(folder, models, rng):
    """Percentages on 50 benchmarks, of which a model was run on 40%."""
    ability = rng.normal(rng.normal(size=(models, 1)), 0.6, (models, 50))
    is_run = rng.random(ability.shape) < 0.4
    return _scores(folder, np.where(is_run, 100 * ndtr(ability / 2), np.nan), "model", "bench")


def lasso(folder, resamples, rng):
    """The sizes of 2,000 coefficients, nearly all of them zero."""
    true = np.maximum(4 - np.arange(2000) / 10, 0) + rng.normal(0, 0.4, 2000)
    sizes = abs(rng.normal(true[:, None], 1, (2000, resamples))) - 2.3
    return _scores(folder, sizes.clip(0), "feature", "boot")


def ballots(folder, voters, rng):
    """Five choices among 30 candidates."""
    appeal = rng.gumbel(-np.arange(30) / 12, size=(voters, 30))
    choices = np.char.add("candidate", (-appeal).argsort()[:, :5].astype(str))
    table = pd.DataFrame(choices, columns=["1st", "2nd", "3rd", "4th", "5th"])
    table.add_prefix("v", axis=0).to_csv(path := folder / "ballots.csv", index_label="voter")
    return [path]


def gwas(folder, variants, rng):
    """Three tables as PLINK 2 writes them, each with 95% of the variants."""
    paths = [folder / f"cohort{j}.glm.linear" for j in range(3)]
    true = rng.normal(0, 4, variants) * (rng.random(variants) < 0.002)
    for path in paths:
        kept = np.flatnonzero(rng.random(variants) < 0.95)
        z = rng.normal(true[kept])
        locus = {"#CHROM": kept * 22 // variants + 1, "POS": 10_000 + 100 * kept}
        variant = {"ID": [f"rs{one + 1}" for one in kept], "REF": "A", "ALT": "G", "A1": "G"}
        test = {"TEST": "ADD", "OBS_CT": 10_000, "BETA": (0.02 * z).round(6), "SE": 0.02}
        table = pd.DataFrame(locus | variant | test | {"T_STAT": z, "P": _two_sided(z)})
        table.to_csv(path, sep="\t", index=False, float_format="%.6g")
    return paths


def survey(folder, respondents, rng):
    """One to five stars for 15 products, a row for each respondent, who skips a fifth."""
    stars = rng.normal(np.linspace(4, 2.5, 15), 1, (respondents, 15)).round().clip(1, 5)
    stars[rng.random(stars.shape) < 0.2] = np.nan
    return [*_scores(folder, stars, "respondent", "product"), "--transpose"]


def hit_lists(folder, genes, rng):
    """Twelve files of names, each a screen's top 1%."""
    true = rng.normal(3, 1, genes) * (rng.random(genes) < 0.01)
    paths = [folder / f"screen{j}.txt" for j in range(12)]
    for path in paths:
        hits = (-rng.normal(true)).argsort()[: genes // 100]
        path.write_text("".join(f"gene{one}\n" for one in hits))
    return [*paths, "--total", genes]


# Of each writer's second argument.
USUAL_SIZES = {
    expression: 6000,
    leaderboard: 100,
    lasso: 100,
    ballots: 5000,
    gwas: 200_000,
    survey: 2000,
    hit_lists: 20_000,
}
