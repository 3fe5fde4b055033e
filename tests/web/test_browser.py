"""The workbench in real Chromium, by keyboard, with controls found by role and name."""

import re
import runpy
import shutil
import threading
from pathlib import Path

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect, sync_playwright

from lexforge.web.app import create_app
from lexforge.web.server import HOST, listen

LATE = 0.55  # seconds by which a busy machine may stop a video too late

DRAW = "(pen, second) => { pen.fillStyle = 'white'; pen.fillText(second.toFixed(1), 20, 28); }"
PLAYED = """() => {
  const {played} = document.querySelector("video");
  return Array.from({length: played.length}, (_, n) => [played.start(n), played.end(n)]);
}"""


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])


@pytest.fixture(scope="module")
def film(browser):
    return runpy.run_path(Path(__file__).with_name("filming.py"))["film"](browser, DRAW, 16)


@pytest.fixture
def visit(browser):
    """Open a project's workbench. No script may fail, and no request may leave it."""
    opened, problems = [], []

    def visit(project, **options):
        server = listen(create_app(project), 0)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://{HOST}:{server.port}"
        page = browser.new_page(base_url=address, **{"locale": "en-GB", **options})
        page.on("pageerror", lambda error: problems.append(error))
        page.on(
            "request", lambda sent: sent.url.startswith((address, "data:")) or problems.append(sent)
        )
        page.set_default_timeout(60_000)
        opened.append((page, server))
        return page

    expect.set_options(timeout=30_000)
    yield visit
    for page, server in opened:
        page.close()
        server.shutdown()
    assert not problems


@pytest.fixture
def page(visit, project):
    return visit(project)


@pytest.fixture
def screened(filmed, film):
    """The story's project, with videos that play."""
    for name in ("story", "dictionary"):
        Path(f"media/{name}.webm").write_bytes(film)
    return filmed


def press(page, key, said):
    page.keyboard.press(key)
    expect(page.get_by_role("status")).to_contain_text(said)


def plays(page, *stretches):
    """Wait for these stretches of the video to have been played, and see that nothing else was."""
    for _ in range(600):
        played = page.evaluate(PLAYED)
        if all(any(a <= start + 0.01 and b >= end for a, b in played) for start, end in stretches):
            break
        page.wait_for_timeout(100)
    assert len(played) == len(stretches), played
    for (a, b), (start, end) in zip(played, sorted(stretches), strict=True):
        assert a == pytest.approx(start, abs=0.01) and end <= b < end + LATE, played


def test_just_the_sign_loops_with_keys_for_the_next_use_the_sentence_and_slow_motion(
    visit, screened
):
    page = visit(screened)
    page.goto("/sign?gloss=GATO")
    uses = [((3, 3.6), (3, 5.4)), ((10.4, 11), (9, 11.8))]
    cat_first = "O gato come" in page.locator(".takes li").first.inner_text()
    (first, _), (second, sentence) = uses if cat_first else uses[::-1]
    video = page.locator("video")
    for _ in range(2):
        restart = (
            "v => new Promise(done => v.addEventListener('seeking', () => done(v.currentTime)))"
        )
        assert video.evaluate(restart) == pytest.approx(first[0])
    plays(page, first)
    page.keyboard.press("v")
    expect(page.get_by_text("Video 2 of 2")).to_be_visible()
    plays(page, first, second)
    page.keyboard.press("f")
    plays(page, first, sentence)
    page.keyboard.press("l")
    expect(video).to_have_js_property("playbackRate", 0.4)
    page.keyboard.press("p")
    page.wait_for_timeout(500)
    expect(video).to_have_js_property("paused", True)


def test_a_sentences_clips_play_in_order_as_dictionary_forms(visit, screened):
    page = visit(screened)
    page.goto("/translate?text=A casa é grande.")
    expect(page.locator("samp")).to_have_text("CASA GRANDE")
    page.evaluate("""() => {
      window.sought = [];
      addEventListener("seeking", ({target}) => sought.push(target.currentTime), true);
    }""")
    page.keyboard.press("v")
    expect(page.get_by_role("dialog")).to_contain_text(
        "Dictionary forms, one after another. This is not signing."
    )
    plays(page, (5, 5.5), (1, 1.5))
    assert page.evaluate("sought")[:2] == [5, 1]
    page.keyboard.press("Escape")
    expect(page.locator("video")).to_have_count(0)
    page.goto("/sign?gloss=RIO")
    expect(page.get_by_text("This browser cannot play rio.mp4.")).to_be_visible()
    page.goto("/sign?gloss=SOL")
    expect(page.get_by_role("link", name="signs.example")).to_be_visible()


def test_one_key_accepts_rejects_skips_and_undoes(page, lexicon):
    page.goto("/review?method=pivot")
    subject, seen = page.locator("#subject"), []
    for key, said in [("a", "Accepted {}"), ("s", ""), ("r", "Rejected {}"), ("r", "Rejected {}")]:
        seen.append(shown := " ".join(subject.inner_text().split()))
        press(page, key, said.format(shown))
        expect(subject).not_to_have_text(shown)
    press(page, "u", f"Undone: Rejected {seen[3]}")
    expect(subject).to_have_text(seen[3])
    statuses = {" → ".join(k): status for k, status in lexicon().items() if status != "candidate"}
    assert statuses == {seen[0]: "accepted", seen[2]: "rejected"} and len(set(seen)) == 4


def test_a_key_never_acts_on_a_card_that_is_not_yet_shown(page, project):
    page.goto("/review")
    held = []
    page.route("**/decisions", lambda route: held.append(route), times=1)
    for key in ("a", "a", "r", "Enter"):
        page.keyboard.press(key)
    while not held:
        page.wait_for_timeout(20)
    held[0].continue_()
    expect(page.get_by_role("status")).to_contain_text("Accepted")
    page.wait_for_timeout(300)
    expect(page.get_by_role("main")).not_to_have_attribute("aria-busy", "true")
    assert project.query("SELECT action FROM decisions") == [{"action": "accept"}]


def test_a_name_a_colleagues_word_and_a_list_by_keyboard(page, project):
    project.accept("casa", "CASA", reviewer="Rui", note="vi na aula")
    page.goto("/entry?source=casa&target=CASA")
    page.get_by_role("textbox", name="Your name").fill("Ana")
    press(page, "Enter", "carry the name Ana")
    page.keyboard.press("r")
    expect(page.get_by_role("dialog")).to_contain_text(
        re.compile("Rui accepted it.*vi na aula", re.S)
    )
    page.keyboard.press("Tab")
    press(page, "Enter", "Rejected casa")
    page.goto("/review?view=list&method=pivot&max=0.49")
    listed = page.get_by_role("main").get_by_role("checkbox").count()
    page.keyboard.press("x")
    press(page, "r", f"Rejected {listed} entries")
    by_ana = project.query("SELECT 1 FROM decisions WHERE reviewer = 'Ana' AND action = 'reject'")
    assert len(by_ana) == listed + 1


def test_a_dropped_file_is_previewed_and_its_build_is_cancelled(visit, screened, elan):
    page = visit(screened)
    page.goto("/files")
    carry = """text => {
      const carried = new DataTransfer();
      carried.items.add(new File([text], "nova.eaf"));
      return carried;
    }"""
    carried = page.evaluate_handle(carry, elan().decode())
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": carried})
    expect(page.get_by_role("checkbox", name="Glosses: Glosas")).to_be_checked()
    page.get_by_role("button", name="Confirm").focus()
    press(page, "Enter", "")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Cancel").focus()
    press(page, "Enter", "The build was cancelled")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").press("Enter")
    assert download.value.suggested_filename == "pt-lgp.xlsx"


def test_a_gloss_opens_its_entry_and_a_correction_shows_in_the_next_translation(page, lexicon):
    page.goto("/translate")
    page.get_by_label("PT text").fill("O gato come peixe.")
    page.keyboard.press("Control+Enter")
    page.get_by_role("link", name="PEIXE").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("peixe")
    page.wait_for_load_state()
    page.keyboard.press("c")
    page.keyboard.type("PESCADO")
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


PAGES = [
    "/", "/search", "/search?q=gato", "/search?q=gatx", "/search?side=target", "/entry",
    "/entry?source=gato", "/review?source=gato&target=GATO&min=0", "/review?view=list",
    "/review?skipped=1", "/disputes", "/duplicates", "/sign?gloss=GATO", "/sign?gloss=MAR",
    "/sign?gloss=NADA", "/watch?gloss=CASA&gloss=LUA", "/concordance?q=gato",
    "/translate?text=O gato não vê a casa do xilofone?", "/files", "/reviewer", "/nowhere",
]  # fmt: skip
AXE = """axe.run({resultTypes: ["violations"]}).then(({violations}) =>
  violations.map(fault => `${fault.impact} ${fault.id}: ${fault.nodes[0].html}`))"""


@pytest.mark.parametrize(
    ("width", "scheme", "locale"), [(1280, "light", "en-GB"), (320, "dark", "pt-PT")]
)
def test_axe_finds_no_fault_and_no_page_scrolls_sideways(
    visit, screened, elan, width, scheme, locale
):
    screened.accept("gato", "GATA", reviewer="Rui", note="uma nota")
    screened.reject("gato", "GATA", reviewer="Eva")
    screened.accept("gato", "GATO_2", reviewer="Eva")
    screened.annotate_sign("GATO", words=["gato"], note="o animal")
    page = visit(
        screened, viewport={"width": width, "height": 800}, color_scheme=scheme, locale=locale,
        reduced_motion="reduce",
    )  # fmt: skip
    file = {"name": "nova.eaf", "mimeType": "text/xml", "buffer": elan()}
    upload = page.request.post("/uploads", multipart={"file": file}).url
    faults = []

    def check(name):
        # The other colours need no second look at every page, and axe is slow.
        if scheme == "light" or name.startswith(("/review", "/translate", "/sign?gloss=MAR")):
            page.evaluate(AXE_SCRIPT)
            faults.extend((name, fault) for fault in page.evaluate(AXE))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append((name, "too wide"))

    for path in [*PAGES, upload]:
        page.goto(path)
        check(path)
    page.goto("/entry?source=gato&target=GATA")
    for key, opened in (("c", "details"), ("a", "dialog"), ("?", "dialog")):
        page.keyboard.press(key)
        expect(page.locator(f"{opened}[open]")).to_have_count(1)
        check(key)
        page.keyboard.press("Escape")
    assert not faults
