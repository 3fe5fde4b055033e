"""Take the manual's screenshots, of the sample project.

python docs/screenshots.py [FOLDER]

The sample has no video, so a drawing that says so stands in for one. Needs Chromium.
"""

import runpy
import shutil
import sys
import tempfile
import threading
from pathlib import Path

from playwright.sync_api import sync_playwright

from lexforge import Project
from lexforge.project.commands.init import init
from lexforge.web.app import create_app
from lexforge.web.server import HOST, listen

DOCS = Path(__file__).resolve().parent
STAND_IN = """pen => {
  const shape = (colour, ...ellipse) => {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.ellipse(...ellipse, 0, 0, 7);
    pen.fill();
  };
  shape("#27404a", 320, 240, 600, 600);
  shape("#5b7782", 320, 170, 62, 74);
  shape("#5b7782", 320, 480, 170, 220);
  Object.assign(pen, {fillStyle: "white", font: "22px sans-serif", textAlign: "center"});
  pen.fillText("O seu vídeo aparece aqui · Your video plays here", 320, 48);
}"""
VIDEO = '<MEDIA_DESCRIPTOR MEDIA_URL="sample.webm" MIME_TYPE="video/webm"/><PROPERTY'


def sample(folder, browser):
    """The sample project, with its ELAN file given a video."""
    settings = init(folder, sample=True)
    film = runpy.run_path(DOCS.parent / "tests/web/filming.py")["film"]
    (folder / "parallel/sample.webm").write_bytes(film(browser, STAND_IN, 200, 0.05, (640, 480)))
    elan = folder / "parallel/sample.eaf"
    elan.write_text(elan.read_text("utf-8").replace("<PROPERTY", VIDEO, 1), "utf-8")
    with settings.open("a") as file:
        file.write('\n[[corpus]]\nfile = "parallel/sample.eaf"\n')
    Project(folder).build()
    return Project(folder)


def shoot(browser, address, project, out):
    def opened(path, locale="en-GB"):
        page = browser.new_page(
            base_url=address, locale=locale, viewport={"width": 1280, "height": 800}
        )
        page.request.post("/reviewer", form={"name": "Ana"})
        page.goto(path)
        page.wait_for_load_state("networkidle")
        return page

    page = opened("/review")
    cards = (link.get_attribute("href") for link in page.locator(".queue li a").all())
    filmed = next(card for card in cards if "<video" in page.request.get(card).text())
    opened(filmed).screenshot(path=out / "workbench.png")
    opened(filmed, "pt-PT").screenshot(path=out / "bancada.png")
    project.annotate_sign("COMER", words=["comer"], note="ingerir alimentos", reviewer="Ana")
    opened("/sign?gloss=COMER").screenshot(path=out / "sign.png")
    page = opened("/files")
    files = [project.folder / f"parallel/sample.{kind}" for kind in ("eaf", "webm")]
    page.locator("[type=file]").set_input_files(files)
    page.get_by_role("button", name="Confirm").wait_for()
    page.screenshot(path=out / "upload.png")


def main(out):
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        project = sample(Path(folder), browser)
        server = listen(create_app(project), 0)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        shoot(browser, f"http://{HOST}:{server.port}", project, out)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else DOCS)
