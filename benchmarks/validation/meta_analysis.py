"""A meta-analysis of studies with effects.

The real studies are five of gene expression in obesity. The rates are those of the report's answer
to "Does each list replicate the others?", each ± its Monte Carlo error.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import ranktool
from benchmarks.noise import yeast_studies
from benchmarks.peers import outside_data
from benchmarks.report import Report, mean_with_error
from benchmarks.studies import expression_studies
from ranktool import Rankings
from ranktool.engine.shortlist.confirmation import confirmation

RUNS, REAL_RUNS, SET_SIZE = 60, 4, 50


def _obesity():
    return sorted((outside_data() / "obesity").glob("GSE*"))


def _verdicts(evidence, rng):
    """From signed evidence, as items × studies."""
    return confirmation(Rankings.from_keys(-evidence), evidence, 2, rng)


def _simulated(rng, studies, size, unequal):
    tables = expression_studies(rng, studies, size=size, unequal=unequal)
    return np.column_stack([table.logFC / table.SE for table in tables.values()])


def _beside_metafor() -> Report:
    theirs = pd.read_csv(outside_data() / "obesity/metafor.tsv", sep="\t", index_col="item")
    ours = ranktool.report(_obesity()).tables["items"].set_index("item").loc[theirs.index]
    rows = [
        [name, f"{(ours[name] - theirs[name]).abs().max():.1e}"]
        for name in ("effect", "effect_se", "i_squared")
    ]
    title = f"`report_items.tsv` beside metafor 4.8.0, on {len(theirs)} genes"
    return Report(title, ["column", "largest difference"], rows)


def _spoiled_real_studies() -> Report:
    real = ranktool.read_rankings(_obesity()).signed_evidence

    def yeast(own, rng):
        """Its 2,000 genes stand for as many of the study's, drawn at random."""
        noise = yeast_studies(outside_data(), rng, 1, standardised=True)[:, 0]
        return rng.permutation(np.r_[noise, np.full(len(own) - len(noise), np.nan)])

    changes = {
        "none": (lambda own, _: own, 1),
        "its signs are flipped": (lambda own, _: -own, 1),
        "its genes are shuffled": (lambda own, rng: rng.permutation(own), REAL_RUNS),
        "replaced by differences between replicates of yeast": (yeast, REAL_RUNS),
    }
    rows, rng = [], np.random.default_rng(0)
    for name, (change, runs) in changes.items():
        said = []
        for j in np.repeat(np.arange(real.shape[1]), runs):
            evidence = real.copy()
            evidence[:, j] = change(real[:, j], rng)
            found = _verdicts(evidence, rng)
            others = np.delete(found.is_reversed | found.fails, j).any()
            said.append([found.replicates[j], found.is_reversed[j], found.fails[j], others])
        rows.append([name, len(said), *np.sum(said, axis=0)])
    header = ["change", "runs", "replicates", "reversed", "not replicating", "another is blamed"]
    return Report("Each real study in turn", header, rows)


def _simulated_studies() -> Report:
    rows = []
    kinds = {"strong": (3, False), "weak": (1.5, False), "unequal": (2, True)}
    for studies in 3, 5, 10:
        for kind, (size, unequal) in kinds.items():
            alarms, flipped, noise = [], [], []
            for seed in range(RUNS):
                rng = np.random.default_rng([studies, seed])
                evidence = _simulated(rng, studies, size, unequal)
                found = _verdicts(evidence, rng)
                alarms.append((found.is_reversed | found.fails).any())
                if seed < RUNS // 3:
                    evidence[:, 0] *= -1
                    flipped.append(_verdicts(evidence, rng).is_reversed[0])
                    evidence[:, 0] = rng.normal(size=len(evidence))
                    noise.append(_verdicts(evidence, rng).fails[0])
            rows.append([studies, kind, *(mean_with_error(x, 2) for x in (alarms, flipped, noise))])
    header = ["studies", "effects", "all concordant: any is blamed"]
    header += ["a flipped one is called reversed", "one of noise is called not replicating"]
    remark = (
        "Of 2,000 genes, 200 are moved by about 3 standard errors (strong), 1.5 (weak), or 2 in "
        f"studies whose sizes differ up to sixteenfold (unequal). There are {RUNS} concordant runs "
        f"and {RUNS // 3} of each other kind. A study cannot be judged if the others find too little."
    )
    return Report("Simulated studies", header, rows, remark)


def _enrichment() -> Report:
    import gseapy

    tables = expression_studies(np.random.default_rng(0), 4)
    genes = tables["study1"].gene
    signs = np.sign(sum(table.logFC for table in tables.values())[:200])  # of the planted genes
    sets = {
        "planted rises": list(genes[:200][signs > 0][:SET_SIZE]),
        "planted falls": list(genes[:200][signs < 0][:SET_SIZE]),
        "unchanged genes": list(genes[-SET_SIZE:]),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.tsv") for name in tables]
        for path, table in zip(paths, tables.values(), strict=True):
            table.to_csv(path, sep="\t", index=False)
        for command in "signal", "aggregate":
            result = getattr(ranktool, command)(paths, export="rnk")
            exported = Path(folder, "consensus.rnk")
            exported.write_text(result.exported[f"{command}.rnk"])
            found = gseapy.prerank(rnk=str(exported), gene_sets=sets, threads=1, seed=0).res2d
            found = found.set_index("Term").loc[[*sets]]
            rows += [
                [f"`{command} --export rnk`", name, float(row["NES"]), float(row["FDR q-val"])]
                for name, row in found.iterrows()
            ]
    header = ["file", f"set of {SET_SIZE}", "normalised enrichment", "q"]
    return Report("GSEApy on the consensus of four simulated studies", header, rows)


def measure() -> Iterator[Report]:
    if not outside_data():
        return
    yield _enrichment()
    yield _beside_metafor()
    yield _spoiled_real_studies()
    yield _simulated_studies()
