"""What commands that read a corpus need from the project."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.formats.corpora.accounts import Preview
from lexforge.formats.corpora.files import CorpusFiles, Wanted, read_corpus
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT
from lexforge.project.config import FILE_NAME, CorpusConfig
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.resources.catalogue import all_given, located
from lexforge.project.workspace import Workspace, pair_of, resource
from lexforge.text.notation import Notation, read_notation
from lexforge.text.unpacking import STDIN

# The aligner itself is imported only when there is work for it: numba takes half a second.
if TYPE_CHECKING:
    from lexforge.align.sharding.cutting import Cutter
    from lexforge.text.analysis import Analyser


def notation_for(project: Workspace, language: str) -> Notation:
    """The conventions for a sign language's glosses: the usual ones, or the project's own."""
    return read_notation(resource(project, f"lexicons/{language}.notation.toml"))


def pair_notation(project: Workspace, pair: Pair) -> Notation | None:
    """The conventions of a pair's sign language, if it has one; the target's if both are signed."""
    signed = next(filter(is_signed, pair[::-1]), None)
    return notation_for(project, signed) if signed else None


def wanted_of(project: Workspace, listed: CorpusConfig) -> Wanted:
    """What a [[corpus]] block asks to be read."""
    pair = listed.pair or project.config.pair
    return Wanted.of(listed.text_tier, listed.gloss_tier, listed.sheet, pair)


def corpus_in(
    project: Workspace,
    files: Sequence[str | Path],
    pair: Pair,
    wanted: Wanted,
    *,
    placeholders: bool = False,
) -> CorpusFiles:
    """The corpus in these files, read with the project's notation and told to its reporter."""
    return read_corpus(
        files,
        pair,
        wanted,
        placeholders=placeholders,
        notation=pair_notation(project, pair),
        reporter=project.reporter,
        home=project.folder,
    )


def preview(
    project: Workspace,
    files: Sequence[str | Path],
    pair: str | None = None,
    text_tier: str | Sequence[str] = (),
    gloss_tier: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
    rows: int = 5,
) -> list[Preview]:
    """How `align` would read each recording, sheet or file, or why it would not."""
    wanted = Wanted.of(text_tier, gloss_tier, sheet, pair or project.config.pair)
    corpus = corpus_in(project, all_given(project, files), pair_of(project, pair), wanted)
    return list(replace(corpus, reporter=SILENT).previews(rows))


def one_corpus(
    project: Workspace,
    files: Sequence[str | Path],
    pair: str | None,
    text_tier: str | Sequence[str],
    gloss_tier: str | Sequence[str],
    sheet: str | Sequence[str] = (),
) -> CorpusFiles:
    """The corpus in these files, or else the project's only one for the pair."""
    codes, wanted = pair_of(project, pair), Wanted.of(text_tier, gloss_tier, sheet, pair)
    if not (files := all_given(project, files)):
        listed = [
            corpus
            for corpus in project.config.corpora
            if pair_of(project, corpus.pair) == codes and not corpus.documents
        ]
        if len(listed) != 1:
            problem = f"lists {len(listed)} sentence-aligned corpora for {codes}"
            raise InputError(problem, "Name the file to read.", project.root / FILE_NAME)
        [own] = listed
        files = [located(project, name) for name in (own.file, own.target_file) if name]
        wanted = wanted.over(wanted_of(project, own))
    elif pair is None:
        wanted = Wanted.of(text_tier, gloss_tier, sheet, project.config.pair)
    return corpus_in(project, files, codes, wanted)


def check_output(project: Workspace, output: str | Path, inputs: Iterable[str | Path]) -> None:
    """Refuse, before the work, a corpus file that cannot be written or would destroy an input."""
    path = Path(output).resolve()
    if str(output) == STDIN:
        return
    if any(path == Path(other).resolve() for other in (project.db, *inputs)):
        raise InputError("is also an input or the store", "Write to another file.", output)
    if path.is_dir() or not path.parent.is_dir():
        raise InputError("cannot be written", "Name a file in a folder that exists.", output)


def side_analysers(
    project: Workspace, pair: Pair, tokenized: bool, spec: str | Analyser | None
) -> list[Analyser | None]:
    """One for each side that has lemmas. One made for a language is for the first such side."""
    found: list[Analyser | None] = []
    for language in pair:
        if tokenized or is_signed(language):
            found.append(None)
            continue
        own = spec if not any(found) or spec in ("lemmas", "tokens", "stanza") else None
        named = own is None or isinstance(own, str)
        found.append(analyser_for(project, language, own, parse=False) if named else own)  # type: ignore[arg-type]
    return found


def side_cutters(
    project: Workspace, pair: Pair, tokenized: bool, analysers: Sequence[Analyser | None]
) -> tuple[Cutter, Cutter]:
    from lexforge.align.sharding.cutting import Cutter

    source, target = (
        Cutter(analyser, None if tokenized or analyser else notation_for(project, language))
        for language, analyser in zip(pair, analysers, strict=True)
    )
    return source, target
