import shutil
from itertools import count
from pathlib import Path

import pytest
from lxml import html

from lexforge import Project
from lexforge.languages import Pair
from lexforge.project.runs import record
from lexforge.records import Clip, Evidence, Run, SignRecord
from lexforge.web.app import create_app

# On the annotations' clock, which starts 2 s into the video.
STORY = {
    "O gato come peixe.": [("GATO", 1000, 1600), ("PEIXE", 2200, 2800), ("COMER", 3000, 3400)],
    "O cão vê o gato.": [("CÃO", 7000, 7400), ("GATO", 8400, 9000), ("VER", 9400, 9800)],
    "O amigo come.": [("AMIG@", 11000, 11500), ("COMER", 12000, 12500)],
}
CLIPS = {
    "CASA": Clip("media/dictionary.webm", 5000, 5500),
    "GRANDE": Clip("media/dictionary.webm", 1000, 1500),
    "SOL": Clip("https://signs.example/sol.mp4"),
    "LUA": Clip("media/lua.mpg"),
    "MAR": Clip("../elsewhere/mar.webm"),
    "RIO": Clip("media/rio.mp4"),
    "CHAVE": Clip("lexforge.toml"),
}


@pytest.fixture(scope="session")
def elan():
    """The story as an ELAN file, with these names for its two tiers."""

    def elan(text_tier="Tradução", gloss_tier="Glosas"):
        texts = [(text, signs[0][1], signs[-1][2]) for text, signs in STORY.items()]
        glosses = [sign for signs in STORY.values() for sign in signs]
        times = sorted({time for _, *both in glosses for time in both})
        ids = count(1)

        def tier(name, rows):
            annotations = "".join(
                f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a{next(ids)}"'
                f' TIME_SLOT_REF1="t{start}" TIME_SLOT_REF2="t{end}">'
                f"<ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>"
                for value, start, end in rows
            )
            return f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="plain">{annotations}</TIER>'

        slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{t}" TIME_VALUE="{t}"/>' for t in times)
        return (
            '<?xml version="1.0" encoding="UTF-8"?><ANNOTATION_DOCUMENT FORMAT="3.0">'
            '<HEADER TIME_UNITS="milliseconds"><MEDIA_DESCRIPTOR MIME_TYPE="video/webm"'
            ' MEDIA_URL="file:///D:/filmes/story.webm" TIME_ORIGIN="2000"/></HEADER>'
            f"<TIME_ORDER>{slots}</TIME_ORDER>{tier(text_tier, texts)}{tier(gloss_tier, glosses)}"
            "</ANNOTATION_DOCUMENT>"
        ).encode()

    return elan


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The sample's store."""
    project = Project(tmp_path_factory.mktemp("built"))
    project.build()
    return project.db


@pytest.fixture
def project(run, built):
    shutil.copy(built, "lexforge.duckdb")
    return Project()


@pytest.fixture(scope="session")
def story(tmp_path_factory, elan):
    folder = tmp_path_factory.mktemp("story")
    (folder / "lexforge.toml").write_text('pair = "pt-lgp"\n')
    (folder / "story.eaf").write_bytes(elan())
    (folder / "media").mkdir()
    for name in ("story.webm", "dictionary.webm", "lua.mpg", "rio.mp4", "unnamed.webm"):
        (folder / "media" / name).write_bytes(b"0123456789")
    project = Project(folder)
    project.align(folder / "story.eaf")
    listed = [Evidence(gloss.lower(), gloss, "import", 0.95) for gloss in CLIPS]
    signs = [SignRecord("lgp", gloss, listed=True, clips=[clip]) for gloss, clip in CLIPS.items()]
    record(project, Run("import", Pair("pt", "lgp"), "clips"), listed, records=signs)
    return folder


@pytest.fixture
def filmed(run, story, monkeypatch):
    """A project of the story and the clips. Its videos hold ten digits and no picture."""
    monkeypatch.chdir(shutil.copytree(story, Path("project").absolute()))
    return Project()


class Visitor:
    """A reviewer at a browser that runs no script."""

    def __init__(self, project, name=""):
        self.client = create_app(project).test_client()
        self.get, self.post = self.client.get, self.client.post
        if name:
            self.post("/reviewer", data={"name": name})

    def page(self, path, **query):
        response = self.get(path, query_string=query or None)
        assert response.status_code == 200, response.text
        return html.fromstring(response.text)

    @staticmethod
    def texts(tree, path="//main"):
        return [" ".join(node.text_content().split()) for node in tree.xpath(path)]

    def read(self, path, part="//main", **query):
        return self.texts(self.page(path, **query), part)

    def decide(self, action, source="", target="", status=303, **more):
        data = {"action": action, "source": source, "target": target, **more}
        response = self.post("/decisions", data=data)
        assert response.status_code == status, response.text
        return response

    def press(self, tree, label, **typed):
        """Send the form of the first button whose text starts so."""
        buttons = tree.xpath("//button")
        button = next(b for b in buttons if self.texts(b, ".")[0].startswith(label))
        [form] = button.xpath("ancestor::form")
        data = {}
        for name, value in [*form.form_values(), (button.get("name"), button.get("value"))]:
            data.setdefault(name or "", []).append(value or "")
        response = self.post(form.get("action"), data=data | typed, follow_redirects=True)
        return html.fromstring(response.text)


@pytest.fixture
def visitor():
    return Visitor


@pytest.fixture
def ana(project):
    return Visitor(project, "Ana")
