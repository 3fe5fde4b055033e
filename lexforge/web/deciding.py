"""The routes by which a reviewer decides, and gives their name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from urllib.parse import parse_qsl, quote, urlencode

from flask import Blueprint, flash, redirect, render_template, request
from werkzeug.wrappers import Response

from lexforge.errors import InputError
from lexforge.project.commands.review import find_entry
from lexforge.project.commands.sign import annotate_sign, keep_sign, rename_sign
from lexforge.project.workbench import review_queue, reviewer_acts, sign_pages
from lexforge.project.workbench.reviewer_acts import Done
from lexforge.records import MAX_NOTE, Decision
from lexforge.store.review.decisions import ON_ENTRIES
from lexforge.web import fields, locales, wording
from lexforge.web.locales import gettext

blueprint = Blueprint("deciding", __name__)

_ON_WORDS = ("accept", "reject", "reset", "note", "correct", "add", "choose", "translation")
_ON_SIGNS = ("rename", "keep", "sense", "sign note")
_ACTIONS = (*_ON_WORDS, *_ON_SIGNS, "skip", "unskip", "undo")
_PAGES = (
    "/", "/search", "/entry", "/review", "/translate", "/concordance", "/sign", "/duplicates",
    "/disputes", "/files",
)  # fmt: skip


def _wanted(action: str) -> list[Decision]:
    """The decisions on entries that the form asks for."""
    project, pair = fields.project(), fields.pair()
    if action == "translation":
        sides = (fields.text(side, fields.MAX_TEXT) for side in ("source", "target"))
        return [reviewer_acts.whole_translation(pair, *sides)]
    if "bulk" in request.form and action in ("accept", "reject"):
        return reviewer_acts.verdicts(project, pair, request.form.getlist("entry"), action)
    source, target, pos = fields.text("source"), fields.text("target"), fields.text("pos")
    note = fields.text("note", MAX_NOTE).strip()
    if action == "add":
        return [reviewer_acts.addition(project, pair, source, target, pos, note)]
    if action == "correct":
        right = fields.text("correction")
        return reviewer_acts.correction(project, pair, source, target, right, pos, note)
    if not (source.strip() and target.strip()):
        raise InputError("an entry needs a source and a target", "Give both.")
    if action == "choose":
        rivals = reviewer_acts.verdicts(project, pair, request.form.getlist("rival"), "reject")
        return [Decision(pair, source, target, "accept", note, pos), *rivals]
    return [Decision(pair, source, target, action, note, pos)]


def _on_sign(action: str) -> Done:
    project, gloss, reviewer = fields.project(), fields.text("gloss"), fields.reviewer()
    pair, note = str(fields.pair()), fields.text("note", MAX_NOTE).strip()
    if action == "rename":
        command = partial(rename_sign, project, gloss, fields.text("name"), note=note)
    elif action == "keep":
        command = partial(keep_sign, project, gloss, note=note)
    elif action == "sense":
        words, sense = [fields.text("word")], fields.count("sense")
        command = partial(annotate_sign, project, gloss, words=words, sense=sense)
    else:
        command = partial(annotate_sign, project, gloss, sense=fields.count("sense"), note=note)
    return reviewer_acts.done_by(project, reviewer, partial(command, pair=pair, reviewer=reviewer))


def _undo() -> list[Decision]:
    project, source, target = fields.project(), fields.text("source"), fields.text("target")
    entry = find_entry(project, fields.pair(), source, target)[0].id if source or target else ""
    return reviewer_acts.take_back(project, fields.reviewer(), fields.text("act"), entry)


def _shows_one_entry(path: str, values: Mapping[str, str]) -> bool:
    return path == "/entry" or (path == "/review" and "view" not in values)


def _go_on(about: Sequence[Decision] = (), undone: bool = False) -> Response:
    """To where the form asked to go, if that is one of these pages; else to what it was about."""
    path, _, query = request.form.get("next", "").partition("?")
    values, first = dict(parse_qsl(query)), about[0] if about else None
    if path not in _PAGES:
        path, values = "/", {"pair": str(first.pair)} if first else {}
        if first and first.action == "translation":
            path, values["text"] = "/translate", first.source
        elif first and first.action in ("rename", "keep", "sign note"):
            path, values["gloss"] = "/sign", first.source + first.target
        elif first:
            shown = about[0 if undone else -1]
            path, values = "/entry", {**values, "source": shown.source, "target": shown.target}
    elif first and undone and first.action in ON_ENTRIES and _shows_one_entry(path, values):
        values |= {"pair": str(first.pair), "source": first.source, "target": first.target}
    if first and first.action == "rename" and path == "/sign":
        values["gloss"] = first.source + first.target if undone else first.value
    return redirect(f"{path}?{urlencode(values)}" if values else path, 303)


def _tell(message: str, act: str = "") -> None:
    flash(message[:300], act or "none")  # a cookie holds 4 kB


def _message(action: str, done: Done) -> str:
    entry = wording.subject(done.decisions[-1])
    if action == "add":
        return gettext("Added %(entry)s", entry=entry)
    if action == "correct":
        return gettext("Corrected: %(entry)s", entry=entry)
    return wording.act(done.decisions)


@blueprint.post("/decisions")
@fields.store_held(write=True)
def post_decision() -> Response | tuple[str, int]:
    """With `ask`, as the pages send it, a merge or a colleague's opposite word is shown first."""
    if "action" not in request.form:
        raise InputError("the form names no action", f"The choices are {', '.join(_ACTIONS)}.")
    action, ask = fields.choice("action", _ACTIONS), "ask" in request.form
    project, pair, reviewer = fields.project(), fields.pair(), fields.reviewer()
    if action == "undo":
        undone = _undo()
        _tell(gettext("Undone: %(act)s", act=wording.act(undone)))
        return _go_on(undone, undone=True)
    if action == "skip":
        review_queue.skip(project, pair, fields.text("source"), fields.text("target"), reviewer)
        return _go_on()
    if action == "unskip":
        review_queue.clear_skips(project, reviewer)
        _tell(gettext("What you skipped is back in the queue."))
        return _go_on()
    if action in _ON_SIGNS:
        if ask and action == "rename":
            gloss, name = fields.text("gloss"), " ".join(fields.text("name").split())
            if name != gloss and sign_pages.sign_named(project, pair, name) == name:
                return render_template("confirm.html", opposed=(), merging=(gloss, name)), 409
        done = _on_sign(action)
    else:
        wanted = _wanted(action)
        if ask and (opposed := reviewer_acts.opposed(project, wanted, reviewer)):
            return render_template("confirm.html", opposed=opposed, merging=()), 409
        done = reviewer_acts.store(project, wanted, reviewer)
    _tell(_message(action, done), done.act)
    return _go_on(done.decisions)


@blueprint.get("/reviewer")
def reviewer() -> str:
    fields.pair(fresh=False)
    return render_template("reviewer.html")


@blueprint.post("/reviewer")
def give_name() -> Response:
    if not (name := " ".join(fields.text("name", fields.MAX_NAME).split())):
        raise InputError("the name is empty", "Give the name that your colleagues know you by.")
    _tell(gettext("Your decisions now carry the name %(name)s.", name=name))
    response = _go_on()
    response.set_cookie(
        fields.NAME_COOKIE, quote(name), max_age=locales.A_YEAR, samesite="Strict", httponly=True
    )
    return response
