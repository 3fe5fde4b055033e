"""The pages of signs, and their videos."""

from __future__ import annotations

from flask import Blueprint, Response, abort, render_template, request, send_file

from lexforge.project.workbench import footage, sign_pages
from lexforge.text.sign_names import split_signs
from lexforge.web import fields

blueprint = Blueprint("signing", __name__)

DOUBTS_A_PAGE, _LONGEST_ROW = 40, 100


@blueprint.get("/sign")
@fields.store_held()
def sign() -> str | tuple[str, int]:
    pair, gloss = fields.pair(), " ".join(fields.text("gloss").split())
    if found := gloss and sign_pages.sign_page(fields.project(), pair, gloss):
        return render_template("sign.html", sign=found)
    row = split_signs(gloss)
    return render_template("no_sign.html", gloss=gloss, row=row), 200 if row[1:] else 404


@blueprint.get("/duplicates")
def duplicates() -> str:
    doubts, seeking = sign_pages.duplicates(fields.project(), fields.pair())
    return render_template(
        "duplicates.html", doubts=doubts, seeking=seeking, page=fields.page(), size=DOUBTS_A_PAGE
    )


@blueprint.get("/watch")
@fields.store_held()
def watch() -> str:
    """One sign, in all its takes or in one sentence; or several signs in a row."""
    project, pair = fields.project(), fields.pair()
    lang = getattr(pair, sign_pages.side_of_signs(pair))
    glosses, start = request.args.getlist("gloss")[:_LONGEST_ROW], fields.count("at")
    if start is None:
        reel = footage.reel_page(project, lang, glosses, request.args.getlist("guess"))
    else:
        sentence = (fields.text("recording"), start)
        reel = footage.sentence_reel(project, lang, fields.text("gloss"), sentence)
    return render_template("watch.html", reel=reel)


@blueprint.get("/video")
def video() -> Response:
    """A file that the store names, or the range of it that is asked for."""
    if not (path := footage.served_file(fields.project(), request.args.get("at", ""))):
        abort(404)
    return send_file(path, footage.PLAYABLE[path.suffix.lower()], conditional=True)
