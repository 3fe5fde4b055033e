"""The workbench in real Chromium, by keyboard, with controls found by role and name."""

import re
import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

from lexforge.web.app import create_app
from lexforge.web.server import HOST, listen


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser, project):
    server = listen(create_app(project), 0)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address, problems = f"http://{HOST}:{server.port}", []
    page = browser.new_page(base_url=address)
    page.on("pageerror", problems.append)
    page.on("request", lambda request: request.url.startswith(address) or problems.append(request))
    expect.set_options(timeout=20_000)
    yield page
    page.close()
    server.shutdown()
    assert not problems


def press(page, key, said):
    page.keyboard.press(key)
    expect(page.get_by_role("status")).to_contain_text(said)


def test_one_key_accepts_rejects_skips_and_undoes(page, lexicon):
    page.goto("/review?method=pivot")
    queued = page.get_by_role("navigation", name="Queue").get_by_role("listitem").all_inner_texts()
    first, second, third, fourth = (item.split()[0] for item in queued[:4])
    press(page, "a", "Accepted")
    press(page, "s", third)
    press(page, "r", "Rejected")
    press(page, "r", f"Rejected {fourth}")
    press(page, "u", "Undone")
    statuses = {
        source: status for (source, _), status in lexicon().items() if status != "candidate"
    }
    assert statuses == {first: "accepted", third: "rejected"} and second not in statuses


def test_a_gloss_opens_its_entry_and_a_correction_shows_in_the_next_translation(page, lexicon):
    page.goto("/translate")
    page.get_by_label("PT text").fill("O gato come peixe.")
    page.keyboard.press("Control+Enter")
    page.get_by_role("link", name="PEIXE").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("peixe")
    page.wait_for_load_state()
    page.keyboard.press("c")
    page.keyboard.type("pescado")
    press(page, "Enter", "Corrected")
    page.goto("/translate?text=O gato come peixe.")
    expect(page.locator("samp")).to_have_text("GATO PESCADO COMER")
    assert lexicon()["peixe", "PEIXE"] == "rejected"


def test_an_entry_is_added_with_a_note(page, lexicon):
    page.goto("/entry")
    page.get_by_label("PT word").fill("rainha")
    page.get_by_label("LGP translation").fill("MULHER REI")
    page.get_by_label("Note (optional)").fill("a compound")
    press(page, "Enter", "Added")
    assert lexicon("status, note")["rainha", "MULHER REI"] == ("accepted", "a compound")


@pytest.mark.parametrize(
    "path", ["/", "/search?q=casa", "/entry?source=casa", "/review", "/translate?text=Sim"]
)
def test_every_control_has_a_name_and_a_narrow_window_needs_no_sideways_scrolling(page, path):
    page.set_viewport_size({"width": 420, "height": 800})
    page.goto(path)
    outline = page.locator("body").aria_snapshot()
    assert outline.count("[level=1]") == 1 and "- main" in outline
    assert not re.findall(
        r"- (?:link|button|textbox|combobox|searchbox|spinbutton|img):?$", outline, re.M
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 420
