"""The page, driven in Chromium."""

import re

import numpy as np
import pandas as pd
import pytest

import ranktool
from tests.report.conftest import HOSTILE, QUICK, TITLE, awkward_scores, saved, studies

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
    assert page.text_content("#status") == "6 items of 120."

    page.fill("#search", "")
    heading(page, "last").click()
    page.click("#more")
    scores = awkward_scores()["last"]
    assert scores[names(page)[:-1]].is_monotonic_decreasing
    heading(page, "last").click()
    page.click("#more")
    assert scores[names(page)[:-1]].is_monotonic_increasing
    assert names(page)[-1] == "gene7"  # which that list did not assess


def test_a_depth_is_a_position_in_the_consensus_and_the_keyboard_sorts(open_page, report):
    page = open_page(report.html)
    page.fill("#depth-number", "20")
    assert names(page) == report.tables["bootstrap"]["item"].tolist()[:20]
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
    for part in "#headline", "#glance img", "#leaders":
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 650, part
    assert page.eval_on_selector("#item-box", "box => box.scrollWidth <= box.clientWidth")
    ground = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert (int(re.findall(r"\d+", ground)[0]) < 50) == (theme == "dark")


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


def test_rounded_columns_sort_by_their_values(open_page, tied):
    page = open_page(tied.html)
    heading(page, "Signal").click()
    page.click("#more")
    signal = tied.tables["bootstrap"].set_index("item")["signal"][names(page)]
    assert signal.is_monotonic_increasing
    assert signal.map("{:.3g}".format).nunique() < signal.nunique()


QUESTION = "Please rate how much you like each of the following places for a long holiday"


@pytest.fixture(scope="module")
def survey():
    places = [f"{QUESTION} [{name}]" for name in ("Curaçao", "Réunion", "Malta")]
    lists = {f"study_GSE{1234567 + n}": [*places, *map(str, range(80))] for n in range(4)}
    return ranktool.report(lists, **QUICK)


def test_a_search_needs_no_accents_and_a_question_hides_no_item(open_page, survey):
    page = open_page(survey.html)
    page.fill("#search", "curacao")
    assert names(page) == [f"{QUESTION} [Curaçao]"]
    assert "[Curaçao]' comes first" in page.text_content("#on-consensus .answer")


@pytest.mark.parametrize("media", ["screen", "print"])
def test_a_name_does_not_break_inside_a_number(open_page, survey, media):
    page = open_page(survey.html, viewport={"width": 718, "height": 900})
    page.emulate_media(media=media)
    lines_of_the_number = """name => {
        const range = document.createRange();
        range.selectNode([...name.childNodes].find(node => node.textContent.startsWith("GSE")));
        return range.getClientRects().length;
    }"""
    assert heading(page, "GSE1234567").locator("bdi").evaluate(lines_of_the_number) == 1


def test_rises_falls_and_a_reversed_study_fit_the_first_screen(open_page, tmp_path):
    tables = {
        name: table.assign(gene=table.gene.str.replace("gene", "NIPSNAP"))
        for name, table in studies().items()
    }
    tables["study2"]["logFC"] *= -1
    report = ranktool.report(saved(tables, tmp_path), **QUICK)
    page = open_page(report.html, viewport={"width": 1280, "height": 650})
    assert page.text_content("#headline p").startswith("'study2' looks reversed.")
    order = report.tables["items"]["item"].tolist()
    for part, items in ("#leaders", order), ("#other-end", order[::-1]):
        assert page.locator(f"{part} tbody th").all_text_contents() == items[:8]
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 650, part
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
