"""The page, driven in Chromium."""

import re

import numpy as np
import pandas as pd
import pytest

import ranktool
from tests.report.conftest import HOSTILE, QUICK, TITLE, awkward_scores

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("report")]


def names(page):
    return page.locator("#item-table tbody th").all_text_contents()


def heading(page, text):
    return page.locator("#item-table thead").get_by_role("button", name=text).first


def test_search_sort_and_more(open_page, report):
    page = open_page(report.html)
    consensus = report.tables["bootstrap"]["item"].tolist()
    assert names(page) == consensus[:50]
    page.click("#more")
    assert names(page) == consensus
    page.fill("#search", "GENE11")
    assert names(page) == [name for name in consensus if "gene11" in name]
    assert page.text_content("#status") == "6 items matched the search."

    page.fill("#search", "")
    heading(page, "last").click()
    page.click("#more")
    scores = awkward_scores()["last"]
    assert scores[names(page)[:-1]].is_monotonic_decreasing
    heading(page, "last").click()
    page.click("#more")
    assert scores[names(page)[:-1]].is_monotonic_increasing
    assert names(page)[-1] == "gene7"  # which that list did not assess


def test_the_depth_shows_the_items_that_have_entered_by_keyboard(open_page, report):
    page = open_page(report.html)
    entries = report.tables["sra_items"].set_index("item")["entry_depth"]
    page.focus("#shortlist")
    page.keyboard.press("Tab")
    page.keyboard.press("Home")
    for depth in range(1, 4):
        assert set(names(page)) == set(entries.index[entries <= depth])
        page.keyboard.press("ArrowRight")
    page.fill("#depth-number", "20")
    assert len(names(page)) == (entries <= 20).sum()
    assert page.input_value("#depth") == "20"
    page.fill("#depth-number", "")
    assert page.text_content("#status").startswith("120 items.")
    heading(page, "Item").focus()
    page.keyboard.press("Enter")
    assert [name for name in names(page) if "gene" in name][:11] == [f"gene{n}" for n in range(11)]


@pytest.mark.parametrize("scripts", [True, False])
def test_names_stay_text_with_scripts_on_or_off(open_page, report, scripts):
    page = open_page(report.html, java_script_enabled=scripts)
    assert page.title() == page.text_content("h1") == TITLE
    assert set(HOSTILE) <= set(names(page))
    assert set(HOSTILE) <= set(page.locator("#item-table thead th").all_text_contents())
    assert page.locator("b, img:not([src^='data:image/png'])").count() == 0
    assert page.locator("#controls").is_visible() == scripts
    assert report.table["answer"].tolist() == page.locator(".answer").all_text_contents()


def test_it_fits_a_phone_and_a_sheet_of_paper(open_page, report):
    page = open_page(report.html, viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert all(page.eval_on_selector_all("img", "all => all.map(i => i.naturalWidth && i.alt)"))
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 718, "height": 1000})  # A4, less its margins
    assert page.evaluate("document.documentElement.scrollWidth") == 718
    assert not page.locator("#controls").is_visible()
    assert page.eval_on_selector_all(
        ".scrolls", "all => all.every(s => s.scrollHeight <= s.clientHeight)"
    )


def test_every_one_of_many_lists_can_be_seen(open_page, no_pictures):
    rng = np.random.default_rng(0)
    ballots = {f"voter{n}": list(rng.permutation(list("abc"))) for n in range(90)}
    page = open_page(ranktool.report(ballots, **QUICK).html)
    page.select_option("#lists", label="81 to 90")
    assert page.locator("#item-table thead th").last.text_content() == "voter89"
    places = page.locator("#item-table tbody td:last-child").all_text_contents()
    assert places == [str(ballots["voter89"].index(name) + 1) for name in names(page)]


@pytest.fixture(scope="module")
def tied():
    """Three studies with coarse scores and long names. One lacks a tenth of the genes."""
    rng = np.random.default_rng(0)
    names = [f"{start}AR{n}" for n in range(400) for start in ("", "B")] + ["AR"]
    scores = (np.linspace(3, 0, 801)[:, None] ** 2 + rng.normal(0, 0.7, (801, 3))).round(1)
    scores[rng.random(801) < 0.1, 0] = np.nan
    table = pd.DataFrame(scores, names).add_prefix("expression_study_number_")
    return ranktool.report(table, best="high", **QUICK)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_small_laptop_shows_the_whole_answer_at_once(open_page, tied, theme):
    page = open_page(tied.html, viewport={"width": 1280, "height": 650}, color_scheme=theme)
    for part in "#headline", "#cautions", "#glance img", "#leaders":
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 650, part
    assert "are missing from some list" in page.text_content("#cautions")
    assert page.eval_on_selector("#item-box", "box => box.scrollWidth <= box.clientWidth")
    ground = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert (int(re.findall(r"\d+", ground)[0]) < 50) == (theme == "dark")


def test_the_depth_control_gives_the_figures_of_the_tables(open_page, tied):
    page = open_page(tied.html)
    curve, overlap = (tied.tables[name].set_index("depth") for name in ("sra", "overlap"))
    entries = tied.tables["sra_items"]["entry_depth"]
    open_depth = next(d for d in curve.index if (entries <= d).sum() < curve["items"][d] - 1)
    for depth in open_depth, curve.index[-1]:
        page.fill("#depth-number", str(depth))
        said = page.text_content("#at-depth")
        figures = {float(one.replace(",", "")) for one in re.findall(r"\d[\d,]*\.?\d*", said)}
        expected = *curve.loc[depth, ["items", "sra"]], 100 * overlap["pair_overlap"][depth]
        assert {round(value, 1) for value in expected} <= figures
        assert ("that surely did" in said) == (depth == open_depth)
        assert "that some list lacks" in said
    page.click("#own-depth")
    assert page.input_value("#depth-number") == str(tied.summary["depth"])
    stops, width = int(page.get_attribute("#depth", "max")), page.locator("#depth").bounding_box()
    assert width["width"] > 2 * stops  # so a mouse reaches each
    page.fill("#depth-number", "")
    page.check("#shortlist")
    assert names(page) == tied.tables["shortlist"]["item"].tolist()[:50]


def test_the_table_keeps_the_readers_place(open_page, tied):
    page = open_page(tied.html)
    page.fill("#search", "ar")
    assert names(page)[0] == "AR"
    page.goto("about:blank")
    page.go_back()
    page.wait_for_function("document.querySelector('#item-table tbody th').textContent === 'AR'")
    assert page.input_value("#search") == "ar"

    page.fill("#search", "AR1")
    page.click("#more")
    assert page.evaluate("document.activeElement.id") == "item-box"
    page.eval_on_selector("#item-box", "box => box.scrollTop = 500")
    heading(page, "Item").click()
    assert page.eval_on_selector("#item-box", "box => box.scrollTop") == 0
