"""The pages, in a real browser."""

import os
import re
from pathlib import Path

import needs
import pytest

HOSTILE = "<img src=x onerror=document.title=1></script>{{7*7}}"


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


def test_stepping_through_a_witness(cli, browser):
    assert cli("replay", needs.SAMPLES / "witness-1.json", "--html", "p.html").code == 1
    find = opened(browser)
    assert find(".event")[0].text.startswith("Removal 3 of 3")
    assert [cross.is_displayed() for cross in find(".cross")].count(True) == 1
    for _ in range(4):
        find("button")[0].click()
    assert (find(".event")[0].text, find("g.gone"), sum(int(cell.text) for cell in find("td.left"))) == (
        "Before any removal.",
        [],
        6,
    )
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
    cli("run", "omm", "--n", 8, "--m", 4, "--distance", "classic", "--trace", "t.jsonl")
    cli("audit", "t.jsonl", "--html", "p.html")
    assert len(opened(browser)("figure")) == 2


def test_users_text_stays_text(cli, browser):
    Path("mine.py").write_text(f"def f(points):\n    raise ValueError({HOSTILE!r})\n")
    cli("check", "mine.py:f", "--role", "ranks", "--html", "p.html")
    find = opened(browser)
    assert (HOSTILE in find(".reason")[0].text, find("img"), browser.title) == (True, [], "Check of mine.py:f")
