"""The Flask application: its guards, what templates may call, and a page for each failure."""

from __future__ import annotations

import secrets
from urllib.parse import urlencode

from flask import Flask, g, render_template, request, url_for
from jinja2 import StrictUndefined
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from lexforge.errors import LexforgeError, StoreError
from lexforge.languages import is_signed
from lexforge.project.commands.concordance import stretches
from lexforge.project.workbench.building import Builder
from lexforge.project.workbench.reviewer_acts import MOST_AT_ONCE
from lexforge.project.workbench.surveys import signed_side
from lexforge.project.workspace import Workspace
from lexforge.records import MAX_NOTE, OBSERVED_METHODS, USABLE, clock, entry_id
from lexforge.web import (
    deciding,
    explaining,
    fields,
    guards,
    intake,
    locales,
    pages,
    signing,
    wording,
)
from lexforge.web.locales import gettext
from lexforge.web.server import start_warming


def _link(endpoint: str, **values: object) -> str:
    """A page's address, which keeps to the pair in view."""
    values = {"pair": request.args.get("pair"), **values}
    return _with(url_for(endpoint if "." in endpoint else f"pages.{endpoint}"), values)


def _relink(**changes: object) -> str:
    """This page's address with some of its fields changed."""
    if request.method == "POST":
        return _with("/", changes)
    return _with(request.path, {**request.args.to_dict(flat=False), "lang": None, **changes})


def _with(path: str, values: dict[str, object]) -> str:
    query = urlencode({k: v for k, v in values.items() if v and v != [""]}, doseq=True)
    return f"{path}?{query}" if query else path


def _spoken(side: str) -> str:
    """The language to read a side aloud in. Glosses borrow the words of the spoken language."""
    languages = g.pair if side == "source" else g.pair.reversed()
    return str(next((code for code in languages if not is_signed(code)), ""))


def _signs_side() -> str | None:
    return signed_side(g.pair) if g.get("pair") else None


def _problem(title: str, problem: str, status: int) -> tuple[str, int]:
    return render_template("problem.html", title=title, problem=problem, status=status), status


def _explained(error: LexforgeError) -> tuple[str, int]:
    problem, remedy = wording.prose(error.problem), wording.prose(error.remedy)
    if not isinstance(error, StoreError):
        place = ":".join(str(part) for part in (error.path, error.line) if part)
        text = Markup(" ").join(filter(None, (place and f"{place}:", problem, remedy)))
        return _problem(gettext("That did not work"), text, 400)
    store = fields.project().db
    if not store.exists():
        return render_template("welcome.html", store=store), 200
    busy = "in use" in error.problem
    title = gettext("The store is busy") if busy else gettext("The store cannot be used")
    text = Markup("%s: %s. %s") % (store, wording.prose(error.problem, sentence=False), remedy)
    return _problem(title, text, 503)


def _refused(error: HTTPException) -> tuple[str, int]:
    status = error.code or 500
    if status == 404:
        return _problem(gettext("No such page"), gettext("There is nothing at this address."), 404)
    if status == 413:
        upload = request.endpoint == "intake.upload"
        limit = f"{guards.MAX_UPLOAD // 10**6} MB" if upload else f"{guards.MAX_REQUEST // 1024} kB"
        problem = locales.html_gettext(
            "At most %(limit)s can be sent at once. Send less, or use %(command)s.",
            limit=limit,
            command=Markup("<code>lexforge import</code>"),
        )
        return _problem(gettext("Too much at once"), problem, 413)
    if status == 500:
        problem = locales.html_gettext(
            "lexforge met an error of its own. The terminal that runs it has the details."
        )
        return _problem(gettext("Something went wrong"), problem, 500)
    return _problem(gettext("That did not work"), wording.prose(error.description or ""), status)


def create_app(project: Workspace, pair: str | None = None) -> Flask:
    """The workbench for a project. It holds the store only while it answers a request."""
    app = Flask(__name__)
    app.config.update(
        PROJECT=project,
        PAIR=pair,
        BUILDER=Builder(afterwards=lambda: start_warming(app)),
        MAX_CONTENT_LENGTH=guards.MAX_REQUEST,
        # The session carries nothing but the message that follows a decision.
        SECRET_KEY=secrets.token_bytes(),
        SESSION_COOKIE_NAME="lexforge",
        SESSION_COOKIE_SAMESITE="Strict",
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.filters.update(
        figure=wording.figure, score=wording.score, prose=wording.prose, clock=clock
    )
    app.jinja_env.globals.update(
        _=locales.html_gettext, ngettext=locales.html_ngettext, locales=locales,
        link=_link, relink=_relink, spoken=_spoken, signs_side=_signs_side, stretches=stretches,
        wording=wording, explaining=explaining, fields=fields, entry_id=entry_id,
        USABLE=USABLE, OBSERVED_METHODS=OBSERVED_METHODS, MAX_NOTE=MAX_NOTE,
        MOST_AT_ONCE=MOST_AT_ONCE,
    )  # fmt: skip
    app.before_request(guards.admit)
    app.after_request(guards.seal)
    app.after_request(locales.remember)
    app.register_error_handler(LexforgeError, _explained)
    app.register_error_handler(HTTPException, _refused)
    for routes in (pages, signing, deciding, intake):
        app.register_blueprint(routes.blueprint)
    return app
