"""The public API: each command's function, bound to a project."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from lexforge.project.commands.align import align
from lexforge.project.commands.analyse import analyse
from lexforge.project.commands.build import build
from lexforge.project.commands.concordance import concordance
from lexforge.project.commands.corpus.align import align_documents
from lexforge.project.commands.corpus.rank import rank_corpus
from lexforge.project.commands.corpus.segment import translate_phrase
from lexforge.project.commands.corpus.split import split_document
from lexforge.project.commands.corpus.terms import extract_terms
from lexforge.project.commands.evaluate import (
    evaluate_lexicon,
    evaluate_links,
    evaluate_translation,
)
from lexforge.project.commands.expand import expand
from lexforge.project.commands.export import export
from lexforge.project.commands.fetch import fetch
from lexforge.project.commands.forget import forget
from lexforge.project.commands.import_ import import_dictionary
from lexforge.project.commands.init import init
from lexforge.project.commands.learn import learn
from lexforge.project.commands.lookup import lookup
from lexforge.project.commands.merge import merge
from lexforge.project.commands.query import query
from lexforge.project.commands.review import accept, conflicts, reject, undo
from lexforge.project.commands.sign import (
    annotate_sign,
    keep_sign,
    rename_sign,
    show_sign,
    sign_doubts,
)
from lexforge.project.commands.stats import coverage, stats
from lexforge.project.commands.translate import translate
from lexforge.project.commands.triangulate import triangulate
from lexforge.project.resources.catalogue import catalogue
from lexforge.project.workspace import Workspace
from lexforge.records import Decision, Entry, Evidence, Outcome, Sentence, Word
from lexforge.translate.translation import Gloss, Translation

__all__ = [
    "Decision", "Entry", "Evidence", "Gloss", "Outcome", "Project", "Sentence", "Translation",
    "Word", "init",
]  # fmt: skip


Method = TypeVar("Method", bound=Callable[..., Any])
_COLUMNS = {"text_column": "text_tier", "gloss_column": "gloss_tier"}


def _also(method: Method, /, **flags: str) -> Method:
    """The method, which also takes a flag's name for each keyword that is named otherwise."""

    @wraps(method)
    def either(*arguments: Any, **options: Any) -> Any:
        for flag in flags.keys() & options.keys():
            if flags[flag] in options:
                raise TypeError(f"{method.__name__}() got both {flag} and {flags[flag]}")
            options[flags[flag]] = options.pop(flag)
        return method(*arguments, **options)

    either.flags = flags  # type: ignore[attr-defined]
    return cast(Method, either)


class Project(Workspace):
    """A project's files and store, with a method for each command.

    `folder` is by default the nearest one, from here upwards, that has a lexforge.toml. A folder
    without one stands for the embedded sample. `db` is the store, by default lexforge.duckdb in
    that folder. `reporter` is given notes and progress. Making a project opens and creates
    nothing, and no method keeps the store open.
    """

    catalogue = catalogue
    fetch = _also(fetch, from_="from_file", **{"from": "from_file"})
    build = build
    import_dictionary = _also(import_dictionary, yes="confirm")
    align = _also(align, wordnet="wordnets", **_COLUMNS)
    expand = _also(expand, wordnet="wordnets", method="methods", text="texts")
    triangulate = _also(triangulate, pivot="pivots", corpus="corpora")
    learn = _also(learn, **_COLUMNS)
    translate = _also(translate, switch="switches")
    analyse = analyse
    lookup = lookup
    concordance = concordance
    stats = stats
    coverage = coverage
    query = query
    accept = accept
    reject = reject
    undo = undo
    conflicts = conflicts
    show_sign = show_sign
    rename_sign = rename_sign
    annotate_sign = annotate_sign
    sign_doubts = sign_doubts
    keep_sign = keep_sign
    merge = merge
    forget = forget
    export = export
    evaluate_translation = _also(evaluate_translation, switch="switches")
    evaluate_links = evaluate_links
    evaluate_lexicon = evaluate_lexicon
    split_document = split_document
    align_documents = align_documents
    rank_corpus = _also(rank_corpus, **_COLUMNS)
    extract_terms = _also(extract_terms, **_COLUMNS)
    translate_phrase = translate_phrase

    def serve(
        self, *, port: int | None = None, pair: str | None = None, open: bool = False
    ) -> None:
        """Run the workbench on loopback until interrupted. The reporter is told its address."""
        from lexforge.web.app import create_app
        from lexforge.web.server import HOST, listen

        server = listen(create_app(self, pair), port)
        self.reporter.note(f"Serving {self.db} at http://{HOST}:{server.port}/")
        if open:
            import webbrowser

            webbrowser.open(f"http://{HOST}:{server.port}/")
        server.serve_forever()
