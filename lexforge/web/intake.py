"""Files in and out: uploads, the build, and exports."""

from __future__ import annotations

import io

from flask import Blueprint, flash, redirect, render_template, request, send_file, url_for
from werkzeug.wrappers import Response

from lexforge.project.workbench import arrivals, handouts, sources, surveys, uploads
from lexforge.project.workbench.arrivals import Arrival, Reading
from lexforge.records import USABLE
from lexforge.web import fields, guards
from lexforge.web.locales import gettext

blueprint = Blueprint("intake", __name__)

_PARTS = ("text", "gloss", "sheet")


def _to(endpoint: str = "files", **values: str) -> Response:
    return redirect(url_for(f".{endpoint}", pair=fields.text("pair") or None, **values), 303)  # type: ignore[arg-type]


@blueprint.get("/files")
def files() -> str:
    """This page never waits for the store, which a build may be holding."""
    project, builder = fields.project(), fields.builder()
    pair = fields.pair(fresh=not builder.running)
    return render_template(
        "files.html", build=builder.build, sources=sources.listed(project),
        waiting=uploads.waiting(project), stored=project.db.exists(), formats=handouts.FORMATS,
        is_project=project.root == project.folder, taken=arrivals.extensions(pair),
        limit=guards.MAX_UPLOAD // 10**6, most=guards.MAX_FILES,
    )  # fmt: skip


@blueprint.post("/uploads")
def upload() -> Response:
    sent = ((file.filename or "", file.stream) for file in request.files.getlist("file"))
    return _to("preview", token=uploads.receive(fields.project(), fields.pair(fresh=False), sent))


def _previews(token: str) -> list[Arrival]:
    given = request.form.getlist
    readings = {
        name: Reading(fields.text(f"kind-{n}"), *(tuple(given(f"{part}-{n}")) for part in _PARTS))
        for n, name in enumerate(given("name"))
    }
    return uploads.previews(fields.project(), fields.pair(), token, readings)


@blueprint.get("/uploads/<token>")
def preview(token: str) -> str:
    return render_template("upload.html", token=token, arrivals=_previews(token))


@blueprint.post("/uploads/<token>")
def settle(token: str) -> Response | str:
    """Discard the files, preview them with other choices, or take them in and build."""
    project, action = fields.project(), fields.choice("action", ("preview", "confirm", "discard"))
    if action == "discard":
        uploads.discard(project, token)
        return _to()
    found = _previews(token)
    if action == "preview" or any(arrival.problem for arrival in found):
        return render_template("upload.html", token=token, arrivals=found)
    fields.builder().check_idle()
    uploads.take_in(project, fields.pair(), token, found, fields.reviewer())
    kinds = {arrival.reading.kind for arrival in found}
    if kinds & {"corpus", "dictionary", "clip"}:
        fields.builder().start(surveys.as_it_stands(project))
    elif "review" in kinds:
        flash(gettext("The sheet's decisions are applied."), "none")
    elif "recording" in kinds:
        flash(gettext("The videos are in the project."), "none")
    return _to()


@blueprint.post("/files")
def change() -> Response:
    action, builder = fields.choice("action", ("build", "cancel", "remove")), fields.builder()
    if action == "cancel":
        builder.cancel()
    elif action == "build":
        builder.start(fields.project())
    else:
        builder.check_idle()
        sources.remove(fields.project(), file := fields.text("file"))
        message = gettext(
            "%(file)s is now in %(folder)s. Build to bring the lexicon up to date.",
            file=file.rpartition("/")[2],
            folder=sources.FORMER,
        )
        flash(message, "none")
    return _to()


@blueprint.get("/export")
def export() -> Response:
    wanted = fields.choice("entries", ("unrejected", "usable", "accepted", "all"))
    name, content = handouts.exported(
        fields.project(), fields.pair(), fields.choice("format", handouts.FORMATS),
        wanted if wanted in ("accepted", "all") else "", USABLE if wanted == "usable" else 0,
    )  # fmt: skip
    kind = "application/octet-stream"
    return send_file(io.BytesIO(content), kind, as_attachment=True, download_name=name)
