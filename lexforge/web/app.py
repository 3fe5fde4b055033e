"""The Flask application: its guards, what templates may call, and a page for each failure."""

from __future__ import annotations

import secrets
from urllib.parse import urlencode

from flask import Flask, g, render_template, request, url_for
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from lexforge.errors import LexforgeError, StoreError
from lexforge.languages import is_signed
from lexforge.project.commands.concordance import stretches
from lexforge.project.workspace import Workspace
from lexforge.records import OBSERVED_METHODS, USABLE, entry_id
from lexforge.web import deciding, fields, guards, pages, wording

_HTTP_PROBLEMS = {
    404: ("No such page", "there is no page at this address", "Search for a word instead."),
    413: (
        "Too much at once",
        f"a request may hold at most {guards.MAX_REQUEST // 1024} kB",
        "Bring large files in with `lexforge import`.",
    ),
    500: (
        "Something went wrong",
        "lexforge met an error of its own",
        "The terminal that runs `lexforge serve` has the details.",
    ),
}


def _link(endpoint: str, **values: object) -> str:
    """A page's address, which keeps to the pair in view."""
    values = {"pair": request.args.get("pair"), **values}
    query = urlencode({name: value for name, value in values.items() if value})
    return url_for(f"pages.{endpoint}") + (f"?{query}" if query else "")


def _relink(**changes: object) -> str:
    """This page's address with some of its fields changed."""
    query = urlencode({k: v for k, v in {**request.args.to_dict(), **changes}.items() if v})
    return request.path + (f"?{query}" if query else "")


def _spoken(side: str) -> str:
    """The language to read a side aloud in. Glosses borrow the words of the spoken language."""
    languages = g.pair if side == "source" else g.pair.reversed()
    return str(next((code for code in languages if not is_signed(code)), ""))


def _problem(title: str, problem: str, remedy: str, status: int) -> tuple[str, int]:
    page = render_template(
        "problem.html", title=title, problem=problem, remedy=remedy, status=status
    )
    return page, status


def _explained(error: LexforgeError) -> tuple[str, int]:
    if not isinstance(error, StoreError):
        problem = f"{error.problem} ({error.path})" if error.path else error.problem
        return _problem("That did not work", problem, error.remedy, 400)
    store = fields.project().db
    if not store.exists():
        return render_template("welcome.html", store=store), 200
    title = "The store is busy" if "in use" in error.problem else "The store cannot be used"
    return _problem(title, f"the file {store} {error.problem}", error.remedy, 503)


def _refused(error: HTTPException) -> tuple[str, int]:
    status = error.code or 500
    title, problem, remedy = _HTTP_PROBLEMS.get(status, (error.name, error.description or "", ""))
    return _problem(title, problem, remedy, status)


def create_app(project: Workspace, pair: str | None = None) -> Flask:
    """The workbench for a project. It holds the store only while it answers a request."""
    app = Flask(__name__)
    app.config.update(
        PROJECT=project,
        PAIR=pair,
        MAX_CONTENT_LENGTH=guards.MAX_REQUEST,
        # The session carries nothing but the message that follows a decision.
        SECRET_KEY=secrets.token_bytes(),
        SESSION_COOKIE_NAME="lexforge",
        SESSION_COOKIE_SAMESITE="Strict",
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.filters.update(
        figure=wording.figure, counted=wording.counted, prose=wording.prose
    )
    app.jinja_env.globals.update(
        link=_link, relink=_relink, spoken=_spoken, stretches=stretches, wording=wording,
        fields=fields, entry_id=entry_id, USABLE=USABLE, OBSERVED_METHODS=OBSERVED_METHODS,
    )  # fmt: skip
    app.before_request(guards.admit)
    app.after_request(guards.seal)
    app.register_error_handler(LexforgeError, _explained)
    app.register_error_handler(HTTPException, _refused)
    app.register_blueprint(pages.blueprint)
    app.register_blueprint(deciding.blueprint)
    return app
