"""Command-line arguments for real lists of every shape. The files are other people's."""

from pathlib import Path

from benchmarks.known import GENES, TREC_DOCUMENTS, YEAST_GENES, tasks_in

_LONG = "--list-column list --item-column item --score-column rank --best low --missing below"


def studies(outside: Path) -> list[Path]:
    return sorted(outside.glob("de_GSE*.rnk"))


def real_sets(outside: Path, scratch: Path) -> dict[str, list[object]]:
    """Each set's name, with its lists × items, and the arguments that read it."""
    known = outside / "known"

    def first_task(name: str) -> list[object]:
        rows, _ = next(tasks_in(known / name))
        path = scratch / f"{name}.tsv"
        rows[["list", "item", "rank"]].fillna({"rank": 1}).to_csv(path, sep="\t", index=False)
        return [path, *_LONG.split()]

    cell_cycle = [outside / "cell_cycle_lists.tsv", "--duplicates", "best"]
    ucr = [known / "ucr/accuracy.tsv", "--list-column", "dataset", "--item-column", "classifier"]
    return {
        "expression studies, 3 × 15,014": [*studies(outside)],
        "cell cycle, 12 × 6,206": [*cell_cycle, "--total", YEAST_GENES],
        "SARS genes, 32 × 20,000": [*first_task("sars"), "--total", GENES],
        "macrophage genes, 6 × 22,953": first_task("macrophage"),
        "a TREC query, 17 × 528,155": [*first_task("trec"), "--total", TREC_DOCUMENTS],
        "a crowd task, 26 × 44": first_task("crowd"),
        "APA ballots, 15,449 × 5": [known / "groups/apa.tsv", "--transpose", "--missing", "below"],
        "UCR classifiers, 85 × 9": [*ucr, "--best", "high"],
    }
