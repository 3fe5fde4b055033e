"""Keeping other sites out. Any page that the reviewer has open can send requests to loopback."""

from __future__ import annotations

import re

from flask import Response, abort, request

MAX_REQUEST, MAX_UPLOAD = 256 * 1024, 500 * 10**6  # bytes
MAX_FILES = 1000  # in one upload

_LOOPBACK = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?", re.IGNORECASE)

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def _is_cross_site() -> bool:
    """Whether a browser sent this from another page. A script on this machine sends no origin."""
    own = f"http://{request.headers['Host']}"
    return (
        request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
        or request.headers.get("Origin", own) != own
        or not f"{request.headers.get('Referer', own)}/".startswith(f"{own}/")
    )


def admit() -> Response | None:
    """Refuse a foreign host name, as DNS rebinding sends; a cross-site write; too big a body."""
    if not _LOOPBACK.fullmatch(request.headers.get("Host", "")):
        return _refusal("lexforge answers only to localhost and 127.0.0.1.")
    if request.method not in ("GET", "HEAD") and _is_cross_site():
        return _refusal("lexforge takes decisions only from its own pages.")
    limit = MAX_UPLOAD if request.endpoint == "intake.upload" else MAX_REQUEST
    request.max_content_length = limit
    request.max_form_parts = MAX_FILES + 10
    if (request.content_length or 0) > limit:
        abort(413)
    return None


def _refusal(reason: str) -> Response:
    """Plain text, since a page would tell a stranger about the store."""
    return Response(f"{reason}\n", 403, mimetype="text/plain")


def seal(response: Response) -> Response:
    response.headers.update(_HEADERS)
    # A page that the Back button brings from a cache would show decisions as not yet made.
    response.headers.setdefault("Cache-Control", "no-store")
    return response
