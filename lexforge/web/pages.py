"""The pages that read."""

from __future__ import annotations

import re
from typing import cast

from flask import Blueprint, redirect, render_template, url_for
from werkzeug.wrappers import Response

from lexforge.errors import InputError
from lexforge.languages import is_signed
from lexforge.project.commands.concordance import concordance_page
from lexforge.project.workbench import contents, searching, sign_pages
from lexforge.project.workbench.review_queue import Filter
from lexforge.project.workbench.translations import translate_page
from lexforge.records import METHODS, STATUSES
from lexforge.web import fields, wording

blueprint = Blueprint("pages", __name__)

SENTENCES_A_PAGE = 25


@blueprint.get("/")
@fields.store_held()
def overview() -> str:
    return render_template("overview.html", view=contents.overview(fields.project(), fields.pair()))


@blueprint.get("/search")
def search() -> str | Response:
    project, pair, page = fields.project(), fields.pair(), fields.page()
    query = " ".join(fields.text("q").split())
    if re.fullmatch("e[0-9a-f]{16}", query) and (
        known := contents.entry_by_id(project, pair, query)
    ):
        languages = f"{known.source_lang}-{known.target_lang}"
        return redirect(url_for(".entry", pair=languages, source=known.source, target=known.target))
    side = fields.choice("side", ("", "source", "target"))
    sides = cast(list[searching.Side], [side] if side else ["source", "target"])
    elsewhere, letters, letter = None, list[str](), fields.text("letter", 1)
    if query:
        results, elsewhere = searching.search(project, pair, query, sides, page)
    else:
        listed, letters = searching.word_list(project, pair, sides[0], letter, page)
        results = [listed]
    return render_template(
        "search.html", query=query, results=results, page=page, size=searching.WORDS_A_PAGE,
        elsewhere=elsewhere, letters=letters, letter=letter,
    )  # fmt: skip


@blueprint.get("/entry")
@fields.store_held()
def entry() -> str:
    pair, source = fields.pair(), fields.text("source")
    if not source.strip():
        return render_template("add.html", source="")
    case, backs = contents.entry_page(fields.project(), pair, source, fields.text("target"))
    if not case.entry.target:
        return render_template("add.html", source=source)
    return render_template("entry.html", case=case, backs=backs)


@blueprint.get("/concordance")
@fields.store_held()
def concordance() -> str:
    pair, page = fields.pair(), fields.page()
    word, target = fields.text("q").strip(), fields.text("with").strip()
    found = None
    if word or target:
        words = (word, target) if word else (target, "")
        offset = (page - 1) * SENTENCES_A_PAGE
        found = concordance_page(fields.project(), *words, str(pair), SENTENCES_A_PAGE, offset)
    return render_template("concordance.html", found=found, page=page, size=SENTENCES_A_PAGE)


@blueprint.get("/review")
@fields.store_held()
def review() -> str:
    status = fields.choice("status", (*STATUSES, "any"))
    wanted = Filter(
        fields.choice("method", ("", *METHODS)),
        "" if status == "any" else status,
        fields.score("min", 0),
        fields.score("max", 1),
        fields.choice("class", ("", *wording.PARTS_OF_SPEECH)),
        fields.count("min_links") or 0,
        fields.count("max_links"),
        bool(fields.text("skipped")),
    )
    if wanted.min_score > wanted.max_score:
        raise InputError("the lowest score is above the highest", "Swap them.")
    start, as_list = (fields.text("source"), fields.text("target")), fields.text("view") == "list"
    queue, case, latest = contents.review_page(
        fields.project(), fields.pair(), wanted, fields.reviewer(),
        start if all(start) else None, as_list,
    )  # fmt: skip
    return render_template(
        "review.html", queue=queue, case=case, latest=latest, wanted=wanted, as_list=as_list
    )


@blueprint.get("/disputes")
def disputes() -> str:
    found = sign_pages.disputed(fields.project(), fields.pair())
    return render_template("disputes.html", found=found, page=fields.page(), size=SENTENCES_A_PAGE)


@blueprint.get("/translate")
def translate() -> str:
    pair, text = fields.pair(), fields.text("text", fields.MAX_TEXT)
    order = fields.choice("order", tuple(wording.ORDERS))
    lines = translate_page(fields.project(), pair, text, order or None) if text.strip() else []
    return render_template(
        "translate.html", text=text, order=order, lines=lines, signed=is_signed(pair.target)
    )
