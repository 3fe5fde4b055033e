"""The public API: each command's function, bound to a project."""

from __future__ import annotations

from lexforge.project import (
    aligning,
    analysing,
    building,
    concordance,
    consulting,
    corpus_documents,
    corpus_phrases,
    corpus_ranking,
    corpus_terms,
    coverage,
    evaluating_alignment,
    evaluating_translation,
    expanding,
    exporting,
    fetching,
    importing,
    learning,
    reviewing,
    translating,
    triangulating,
)
from lexforge.project.building import init
from lexforge.project.workspace import Workspace
from lexforge.records import Decision, Entry, Evidence, Outcome, Sentence, Word
from lexforge.translate.translation import Gloss, Translation

__all__ = [
    "Decision", "Entry", "Evidence", "Gloss", "Outcome", "Project", "Sentence", "Translation",
    "Word", "init",
]  # fmt: skip


class Project(Workspace):
    """A project's files and store, with a method for each command.

    `folder` is by default the nearest one, from here upwards, that has a lexforge.toml. A folder
    without one stands for the embedded sample. `db` is the store, by default lexforge.duckdb in
    that folder. `reporter` is given notes and progress. Making a project opens and creates
    nothing, and no method keeps the store open.
    """

    catalogue = fetching.catalogue
    fetch = fetching.fetch
    build = building.build
    import_dictionary = importing.import_dictionary
    align = aligning.align
    expand = expanding.expand
    triangulate = triangulating.triangulate
    learn = learning.learn
    translate = translating.translate
    analyse = analysing.analyse
    lookup = consulting.lookup
    concordance = concordance.concordance
    stats = consulting.stats
    coverage = coverage.coverage
    query = consulting.query
    accept = reviewing.accept
    reject = reviewing.reject
    undo = reviewing.undo
    forget = building.forget
    export = exporting.export
    evaluate_translation = evaluating_translation.evaluate_translation
    evaluate_links = evaluating_alignment.evaluate_links
    evaluate_lexicon = evaluating_alignment.evaluate_lexicon
    split_document = corpus_documents.split_document
    align_documents = corpus_documents.align_documents
    rank_corpus = corpus_ranking.rank_corpus
    extract_terms = corpus_terms.extract_terms
    translate_phrase = corpus_phrases.translate_phrase

    def serve(self, *, port: int | None = None, pair: str | None = None) -> None:
        """Run the workbench on loopback until interrupted. The reporter is told its address."""
        from lexforge.web.app import create_app
        from lexforge.web.server import HOST, listen

        server = listen(create_app(self, pair), port)
        self.reporter.note(f"Serving {self.db} at http://{HOST}:{server.port}/")
        server.serve_forever()
