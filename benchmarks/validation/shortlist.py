"""The shortlist.

It is that of `changepoint --rule fdr`, and of `report`, at a rate of 0.1 and with 99 shuffles.
Planted lists have 2,000 items with standard normal scores, of which 100 true ones are shifted
towards the top. The false share is 0 where there is no shortlist. Figures are means ± their Monte
Carlo errors.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks import known
from benchmarks.noise import noisy_items, yeast_studies
from benchmarks.peers import outside_data, r_peer
from benchmarks.planted import KINDS
from benchmarks.released import VERSION, answers_of_the_release
from benchmarks.report import Report, mean_with_error
from ranktool import Rankings

ITEMS, TRUE = 2000, 100
FOUND = ["true items found", "false share"]
IDR = """{
    fit <- est.IDR(x, mu = 2.6, sigma = 1.3, rho = 0.5, p = 0.05)
    as.numeric(fit$IDR <= 0.1)
}"""  # started at the true share: from its example's 0.7, it calls every item reproducible
OF_THE_RELEASE = "list(ranktool.changepoint(one, rule='fdr', fills=1, jobs=1).tables['items'].item)"


def _result(lists, **options):
    return ranktool.changepoint(lists, rule="fdr", permutations=99, jobs=1, **options)


def _chosen(lists, **options):
    shortlist = _result(lists, **options).shortlist
    return list(shortlist.items[shortlist.rows])


def _means(shortlists, true=TRUE):
    hits = np.array([sum(int(item[4:]) <= true for item in one) for one in shortlists])
    sizes = np.array([len(one) for one in shortlists])
    return [mean_with_error(hits, 1), mean_with_error((sizes - hits) / np.maximum(sizes, 1))]


def _keys(rng, lists, shift, *, sharing=None, bottom=0):
    keys = rng.normal(size=(ITEMS, lists))
    keys[:TRUE, :sharing] -= shift
    keys[ITEMS - bottom :] += 2
    return keys


def _sets(count, make):
    return [make(np.random.default_rng(seed)) for seed in range(count)]


def _planted_rows():
    def row(name, lists, shift, count, make=KINDS["full"], **more):
        sets = _sets(count, lambda rng: make(_keys(rng, lists, shift, **more), rng))
        means = (
            _means(one, TRUE if shift else 0)
            for one in ([*map(_chosen, sets)], answers_of_the_release(OF_THE_RELEASE, sets))
        )
        return [name, lists, shift, count, *(cell for pair in means for cell in pair)]

    for name, make in KINDS.items():
        yield from (row(name, lists, 3, 20, make) for lists in (2, 3, 10))
    yield from (row("full", lists, 2, 20) for lists in (3, 5, 12, 30))
    yield row("full", 200, 0.5, 4)
    yield row("cut off at 100 to 400", 1000, 0.5, 3, KINDS["cut off at 100 to 400"])
    yield from (row("600 items share the bottom", lists, 2, 20, bottom=600) for lists in (5, 30))
    yield row("only 3 lists see the true items", 6, 3, 20, sharing=3)
    yield row(
        "one list given twice", 3, 3, 20, lambda keys, _: Rankings.from_keys(keys[:, [0, 1, 2, 0]])
    )
    yield from (row("no true items", lists, 0, 100) for lists in (2, 3))


def _noise_row(name, make, lists, count):
    def lifted(rng):
        keys = make(rng, lists)[rng.permutation(ITEMS)]
        keys[:TRUE] -= 3 * keys.std()
        return Rankings.from_keys(keys)

    results = [
        _result(Rankings.from_keys(keys)) for keys in _sets(count, lambda rng: make(rng, lists))
    ]
    agree = mean_with_error([one.summary["p_any"] <= 0.05 for one in results], 2)
    listed = mean_with_error([one.shortlist.size > 0 for one in results], 2)
    return [name, lists, count, agree, listed, *_means([*map(_chosen, _sets(20, lifted))])]


def _noise_rows(outside):
    yield from (_noise_row("simulated", noisy_items, lists, 100) for lists in (3, 6))
    for name, standardised in (
        (("yeast", False), ("yeast, as t statistics", True)) if outside else ()
    ):

        def make(rng, lists, standardised=standardised):
            return yeast_studies(outside, rng, lists, standardised=standardised)

        yield from (
            _noise_row(name, make, lists, 100 if standardised else 200) for lists in (3, 4, 6)
        )


def _real_rows(outside):
    studies = sorted(outside.glob("obesity/GSE*"))
    rises, falls = (_chosen(studies, direction=way) for way in ("up", "down"))
    places = ", ".join(
        f"{gene} is {rises.index(gene) + 1}" for gene in ("PALLD", "MMP9") if gene in rises
    )
    yield [
        "obesity: five studies",
        f"{len(rises)} rises, {len(falls)} falls",
        f"among the rises, {places}",
    ]

    _, (rows, truth) = known.tasks_in(outside / "known" / "llm")
    models = _chosen(known.rankings_of(rows, is_patchy=True))
    upper = (truth[models] <= len(truth) / 2).sum()
    yield ["llm, task mar24", len(models), f"{upper} are in the true upper half"]

    [(rows, truth)] = known.tasks_in(outside / "known" / "docking")
    ligands = _chosen(known.rankings_of(rows))
    yield [
        "docking",
        len(ligands),
        f"{truth.index.isin(ligands).sum()} are among the {len(truth)} actives",
    ]

    [(rows, truth)] = known.tasks_in(outside / "known" / "crispr")
    screens = known.rankings_of(rows)
    genes = _chosen(screens)
    yield [
        "crispr",
        len(genes),
        f"{truth.index.isin(genes).sum()} of the {len(truth)} core genes are on it",
    ]
    sizes = np.array([len(_chosen(screens.take(lists=np.delete(range(8), j)))) for j in range(8)])
    change = np.abs(sizes / len(genes) - 1).max()
    yield [
        "crispr, less each screen in turn",
        f"{sizes.min():,} to {sizes.max():,}",
        f"at most {change:.0%} from the whole",
    ]


def _beside_idr():
    sets = _sets(10, lambda rng: _keys(rng, 2, 3))
    yield ["the shortlist", *_means([_chosen(Rankings.from_keys(keys)) for keys in sets])]
    if all(peers := [r_peer("idr", -keys, IDR) for keys in sets]):
        chosen = [[f"item{row + 1}" for row in np.flatnonzero(peer.answer)] for peer in peers]
        yield ["`idr`", *_means(chosen)]


def measure() -> Iterator[Report]:
    outside = outside_data()
    yield Report(
        "Planted items",
        [
            "lists",
            "number",
            "shift (SD)",
            "data sets",
            *FOUND,
            *(f"{VERSION}: {one}" for one in FOUND),
        ],
        [*_planted_rows()],
        f"The last two columns have the rule of {VERSION} on the same lists. With no true items, the "
        "false share is how often there is a shortlist.",
    )
    yield Report(
        "Studies of noise",
        ["noise", "studies", "sets", "`null` finds agreement", "a shortlist appears", *FOUND],
        [*_noise_rows(outside)],
        "Simulated items each have their own noise, the same in every study. A yeast study is the "
        "mean of three replicates of one strain less that of three others (Gierlinski et al. 2015). "
        "For the last two columns, 100 items were shifted by 3 SD in 20 such sets.",
    )
    if outside:
        yield Report("Real lists", ["set", "shortlist", "check"], [*_real_rows(outside)])
    yield Report(
        "Two full lists, beside the irreproducible discovery rate",
        ["method", *FOUND],
        [*_beside_idr()],
        "Ten data sets with a shift of 3 SD. The R package `idr` runs at a global rate of 0.1, and "
        "starts from the true share of true items. It fits a mixture, where the shortlist fits none.",
    )
