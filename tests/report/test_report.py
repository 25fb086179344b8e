"""The pages, in a real browser."""

import math
import os
import re
from pathlib import Path

import needs
import numpy as np
import pytest

from tcdcheck import oracle, reference, theorem_checks
from tcdcheck.invariants import Violation, Witness
from tcdcheck.invariants.catalogue import REPLAYABLE
from tcdcheck.report import pages
from tcdcheck.report.story import directions, readable

HOSTILE = "<img src=x onerror=document.title=1></script>{{7*7}}"
FUNCTIONS = """
def front(x):
    return ~((x[:, None] >= x).all(2) & (x[:, None] > x).any(2)).any(0)
def by_memory(x):
    return front(x.ravel("K").reshape(x.shape))
def last(x, pairs):
    return pairs[:, -1]
def first(x, size):
    return list(range(size))
"""


@pytest.fixture(scope="module")
def browser():
    webdriver = needs.module("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = needs.program("chromium", "chromium-browser", "google-chrome")
    for flag in (
        "headless",
        "disable-gpu",
        "disable-background-networking",
        "disable-component-update",
        "disable-dev-shm-usage",
    ):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(needs.program("chromedriver"))) as driver:
        yield driver


def opened(browser, width=360, scheme="light"):
    """Opens p.html, and holds it to what every page must do."""
    assert not re.search(r"https?://", Path("p.html").read_text())
    metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.execute_cdp_cmd(
        "Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
    )
    browser.get(Path("p.html").resolve().as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    return lambda selector: browser.find_elements("css selector", selector)


def texts(elements):
    return [element.text for element in elements]


def checked(cli, browser, function, *flags):
    Path("mine.py").write_text(FUNCTIONS)
    assert cli("check", f"mine.py:{function}", *flags, "--max-points", 6, "--effort", 0.1, "--html", "p.html").code == 1
    return opened(browser, 900)


def test_stepping_through_a_witness(cli, browser):
    assert cli("replay", needs.SAMPLES / "witness-1.json", "--html", "p.html").code == 1
    find = opened(browser)
    assert find(".event")[0].text.startswith("Removal 3 of 3")
    assert [cross.is_displayed() for cross in find(".cross")].count(True) == 1
    assert "lost" in texts(find("tspan"))
    for _ in range(4):
        find("button")[0].click()
    assert (find(".event")[0].text, find("g.gone"), sum(int(cell.text) for cell in find("td.left"))) == (
        "Before any removal.",
        [],
        6,
    )
    assert all(re.fullmatch(r"(\d) of \1 left", text) for text in texts(find("tspan:first-child")))
    find("button")[1].click()
    assert (len(find("g.now")), len(find("s"))) == (1, 1)


def test_parallel_coordinates_and_dark_mode(cli, browser):
    cli("hunt", "theorem-2", "--distance", "classic", "--problem", "omm", "--m", 4, "--html", "p.html", "--workers", 1)
    backgrounds = set()
    for scheme in ("light", "dark"):
        find = opened(browser, scheme=scheme)
        backgrounds.add(find("body")[0].value_of_css_property("background-color"))
    assert {len(line.get_attribute("points").split()) for line in find("polyline")} == {4}
    assert (len(backgrounds), "reachable with bitwise" in find("dl")[0].text) == (2, True)


def test_verify_and_audit(cli, browser):
    cli("verify", "mei-bound", "lemma-1-classic", "--html", "p.html", "--workers", 1)
    rows = [row.text for row in opened(browser, 900)(".summary tbody tr")]
    assert rows == ["mei-bound ✓ pass proved for all sizes", "lemma-1-classic ✗ refuted, as expected witness"]
    assert [h.text.split()[0] for h in browser.find_elements("css selector", "h2")] == ["lemma-1-classic", "mei-bound"]
    browser.find_element("link text", "mei-bound").click()
    assert browser.find_element("css selector", ":target h2").text.startswith("mei-bound")
    cli("run", "omm", "--n", 8, "--m", 4, "--distance", "classic", "--trace", "t.jsonl")
    cli("audit", "t.jsonl", "--html", "p.html")
    find = opened(browser)
    assert (len(find("figure")), len(find("section:nth-of-type(-n+2) figure"))) == (2, 2)
    assert "“classic” takes the place of tCD" in find(".changes")[0].text


def test_users_text_stays_text(cli, browser):
    Path("mine.py").write_text(f"def f(points):\n    raise ValueError({HOSTILE!r})\n")
    cli("check", "mine.py:f", "--role", "ranks", "--html", "p.html")
    find = opened(browser)
    assert (HOSTILE in find(".reason")[0].text, find("img"), browser.title) == (True, [], "Check of mine.py:f")


def test_a_changed_claim_is_shown_as_changed(cli, browser):
    verdict = theorem_checks.hunt("lemma-11", constants={"c": 2}, workers=1)
    pages.save("p.html", "Hunt", [pages.of_hunt("lemma-11", verdict.details["question"], verdict)])
    hunted = texts(opened(browser)(".changes, .statement"))
    assert ("c is 2 instead of 4" in hunted[0], "tCD > 2/(N-1)" in hunted[1]) == (True, True)
    verdict.witness.save("w.json")
    cli("replay", "w.json", "--html", "p.html")
    assert texts(opened(browser)(".changes, .statement")) == hunted


@pytest.mark.parametrize("invariant", [i for i in REPLAYABLE.values() if i.constants], ids=lambda i: i.id)
def test_each_constant_has_its_place_in_the_statement(invariant):
    same = {"name": "it", "statement": invariant.statement, "changes": []}
    assert pages.as_tested("it", invariant, "truthful", True) == same
    changed = pages.as_tested("it", invariant.variant(constants={"c": 3.5}), "truthful", True)["statement"]
    assert changed.replace("(7/2)", str(invariant.constants["c"])) == invariant.statement != changed


def test_a_dropped_hypothesis_is_spelt_out():
    claim = pages.as_tested("it", REPLAYABLE["theorem-2"].variant(drop=["width"]), "truthful", True)
    assert claim["changes"] == ["it is not assumed that N is at least the width"]


def test_guarantees_begin_with_their_witnesses(cli, browser):
    Path("mine.py").write_text(FUNCTIONS)
    cli("guarantees", "mine.py:first", "--m", 2, "--budget", 2, "--html", "p.html")
    drawn = [bool(section.find_elements("tag name", "figure")) for section in opened(browser)("section")]
    assert drawn[0]
    assert drawn == sorted(drawn, reverse=True)


def test_a_filter_with_mixed_directions(cli, browser):
    find = checked(cli, browser, "front", "--role", "filter", "--minimise-only", 3)
    assert texts(find(".rows th")) == ["Row", "Vector", "Actual answer", "One legal answer"]
    assert sorted(texts(find("tr.blamed td"))[2:4]) == ["dropped", "kept"]
    assert "f3 is minimised; f1 and f2 are maximised" in find("figcaption")[0].text
    assert find(".statement")[0].text == "The claim that was tested: Every answer of mine.py:front is legal."
    assert not re.search("truthful|survives|removed|Bounds|×", find("body")[0].text)
    axis, picture = find(".axis")[-1].rect, find("svg")[0].rect
    assert find(".tag")
    for tag in find(".tag"):
        assert axis["x"] + axis["width"] < tag.rect["x"] < picture["x"] + picture["width"] - tag.rect["width"]


def test_a_memory_layout_is_named(cli, browser):
    assert "a column-major array" in checked(cli, browser, "by_memory", "--role", "filter")("figcaption")[0].text


def test_a_tournament_names_its_entrants(cli, browser):
    cells = texts(checked(cli, browser, "last", "--role", "tournament", "--entrants", 3)(".contests td"))
    assert re.fullmatch(r"0 rows \d, \d and (\d) row \1 wins row (?!\1)\d wins", " ".join(cells[:4]))


@pytest.mark.parametrize("width", [360, 900])
@pytest.mark.usefixtures("cli")
def test_floats_leave_the_last_column_in_sight(browser, width):
    points = np.random.default_rng(0).dirichlet([1] * 4, 6)
    wrong = oracle.judge_distances(points, [1 / 3] * 6).witness
    step = reference.select_step(points.tolist(), 3, seed=0)
    violation = Violation(f"it has {max(d for d in step.distances if d < math.inf)}", 0, step.combined[0])
    witnesses = (wrong, Witness.of("theorem-2", violation, step))
    entries = [pages.Entry("it", "", "fail", "fail", "", violation.message, witness=found) for found in witnesses]
    pages.save("p.html", "Floats", entries)
    find = opened(browser, width)
    assert [box.get_property("scrollWidth") - box.get_property("clientWidth") for box in find(".rows")] == [0, 0]
    assert not re.search(r"\d{9}/", find("body")[0].text)
    assert repr(float(points[0, 0])) in find(".vector")[0].text


def test_long_fractions_become_decimals_that_still_differ():
    big = 10**30
    assert readable(f"{big}/{3 * big + 1} > 4/3, in a/123456789/123456") == "≈0.333333 > 4/3, in a/123456789/123456"
    assert readable("-1000000001/1000000000 < -1000000001/1000000001") == "≈-1.000000001 < ≈-1"


def test_directions_in_words():
    assert directions(False) == directions([False, False]) == "every objective is minimised"
    assert directions([False, True, False, False]) == "f1, f3 and f4 are minimised; f2 is maximised"
