import os
import shutil

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks.studies import expression_studies

HOSTILE = ["</script><b>x</b>", "=1+1", "שלום עולם", '"><img src=x onerror=alert(1)>', "{{ 7*7 }}"]
TITLE = "</title><b>x</b> & more"
QUICK = {"permutations": 39, "resamples": 20, "seed": 3}


def awkward_scores():
    """Six lists of 120 items with a tie and a gap. Hostile names are on top, and name lists."""
    rng = np.random.default_rng(0)
    truth = np.linspace(6, 0, 120) ** 2 / 6
    names = [*HOSTILE, *(f"gene{number}" for number in range(115))]
    values = np.abs(truth[:, None] + rng.normal(0, 0.4, (120, 6))).round(2)
    scores = pd.DataFrame(values, index=pd.Index(names, name="item"), columns=[*HOSTILE, "last"])
    scores.loc["gene7", "last"] = np.nan
    return scores


def studies():
    """Five tables with effects, whose first 60 genes truly move."""
    return expression_studies(np.random.default_rng(0), 5, genes=400, true=60, size=4)


def saved(tables, folder):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.tsv", sep="\t", index=False)
    return [folder / f"{name}.tsv" for name in tables]


@pytest.fixture(scope="session")
def report():
    return ranktool.report(awkward_scores(), best="high", title=TITLE, **QUICK)


@pytest.fixture(scope="session")
def browser():
    executable = shutil.which("chromium") or shutil.which("google-chrome")
    if executable is None:
        assert not os.environ.get("RANKTOOL_REQUIRE_BROWSER"), "Chromium is not installed"
        pytest.skip("neither chromium nor google-chrome is on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens a page from its file. At the end, it must have asked for no other and logged nothing."""
    noise, contexts = [], []

    def open_(html, **settings):
        path = tmp_path / "report.html"
        path.write_text(html, encoding="utf-8")
        contexts.append(browser.new_context(**settings))
        page = contexts[-1].new_page()
        for event in "console", "pageerror", "dialog":
            page.on(event, lambda happening: noise.append(str(happening)))
        own = ("data:", path.as_uri())
        page.on("request", lambda asked: asked.url.startswith(own) or noise.append(asked.url))
        page.goto(path.as_uri())
        return page

    yield open_
    for context in contexts:
        context.close()
    assert noise == []
