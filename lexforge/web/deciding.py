"""The one route that writes."""

from __future__ import annotations

from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, flash, redirect, request, url_for
from werkzeug.wrappers import Response

from lexforge.errors import InputError
from lexforge.project.commands.review import decide, undo
from lexforge.project.workbench import corrections
from lexforge.records import MAX_NOTE, Decision
from lexforge.web import fields, wording

blueprint = Blueprint("deciding", __name__)

_ACTIONS = ("accept", "reject", "reset", "note", "correct", "add", "undo")
_PAGES = ("/", "/search", "/entry", "/review", "/translate")


def _undo(source: str, target: str) -> tuple[Decision, str]:
    project = fields.project()
    if source or target:
        undone = undo(project, source, target, pair=str(fields.pair()))
    else:
        undone = corrections.undo_last(project)
    first = undone[0]
    act = "corrected" if len(undone) > 1 else wording.ACTIONS[first.action].lower()
    return first, f"Undone: {act} {first.source} → {first.target}"


def _act(action: str) -> tuple[Decision, str]:
    """Do what the form asks, and return the decision that matters with a line about it."""
    project, pair = fields.project(), fields.pair()
    source, target, pos = fields.text("source"), fields.text("target"), fields.text("pos")
    note = fields.text("note", MAX_NOTE).strip()
    if action == "undo":
        return _undo(source, target)
    if action == "add":
        done = corrections.add(project, pair, source, target, pos, note)
        return done, f"Added {done.source} → {done.target}"
    if action == "correct":
        right = fields.text("correction")
        done = corrections.correct(project, pair, source, target, right, pos, note)
        return done, f"Corrected: {done.source} → {done.target}"
    if not (source.strip() and target.strip()):
        raise InputError("an entry needs a source and a target", "Give both.")
    done = Decision(pair, source, target, action, note, pos)
    decide(project, [done])
    return done, f"{wording.ACTIONS[action]} {source} → {target}"


def _next_page(done: Decision, follow: bool) -> str:
    """Where the form asked to go, if that is one of these pages; else to the entry."""
    path, _, query = request.form.get("next", "").partition("?")
    if path not in _PAGES:
        path, query, follow = url_for("pages.entry"), "", True
    values = dict(parse_qsl(query))
    if follow and path in ("/entry", "/review"):
        values |= {"pair": str(done.pair), "source": done.source, "target": done.target}
    return f"{path}?{urlencode(values)}" if values else path


@blueprint.post("/decisions")
def post_decision() -> Response:
    if "action" not in request.form:
        raise InputError("the form names no action", f"Use {', '.join(_ACTIONS)}.")
    action = fields.choice("action", _ACTIONS)
    done, message = _act(action)
    flash(message[:300], action)  # a cookie holds 4 kB
    return redirect(_next_page(done, follow=action == "undo"), 303)
