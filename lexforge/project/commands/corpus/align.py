"""`corpus align`: from two documents to sentence pairs."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from lexforge import languages
from lexforge.errors import InputError
from lexforge.formats.corpora.files import write_corpus
from lexforge.formats.corpora.folders import sides_across
from lexforge.languages import Pair
from lexforge.project.commands.corpus.split import _name, _split
from lexforge.project.corpora import check_output
from lexforge.project.lexicon import merged_lexicon
from lexforge.project.resources.catalogue import given
from lexforge.project.resources.encoders import encoder_for
from lexforge.project.workspace import Workspace, pair_of
from lexforge.records import Segment
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import check_whole, extent


@dataclass(frozen=True, slots=True)
class SentencePair:
    """Sentences that translate each other. One side is empty where nothing does."""

    document: str
    source_ids: tuple[int, ...]  # positions in the document, from 0
    target_ids: tuple[int, ...]
    source: str
    target: str


def _matched(project: Workspace, source: Path, target: Path, pair: Pair) -> list[tuple[Path, Path]]:
    for path in (source, target):
        if not path.exists() and str(path) != "-":
            raise InputError("no such file or folder", "Check the name.", path)
    if source.is_dir() != target.is_dir():
        raise InputError("one is a folder and one is a file", "Give two files, or two folders.")
    if not source.is_dir():
        return [(source, target)]
    matched, alone = sides_across(source, target, pair)
    if not matched:
        raise InputError(
            f"no file in {source} has a partner in {target}",
            f"Give partners one name, or names like report.{pair[0]}.txt and report.{pair[1]}.txt.",
        )
    for file in alone:
        project.reporter.note(f"Passed over {file}: no file in the other folder matches it.")
    return matched


def _sentences(file: Path, language: str, lines: bool) -> list[str]:
    if lines or languages.is_signed(language):  # glosses have no full stops
        check_whole(extent(file).size, file)
        return [" ".join(line.split()) for line in read_lines(file)]
    return [sentence.text for sentence in _split(file, "", language)]


def align_documents(
    project: Workspace,
    source: str | Path,
    target: str | Path,
    *,
    pair: str | None = None,
    lines: bool = False,
    output: str | Path | None = None,
    encoder: str | Path | None = None,
) -> list[SentencePair]:
    """Pair the sentences of two documents, or of two folders whose files match by name.

    With `lines`, each line is already one sentence. The pair's usable entries serve as anchors;
    the store is not changed. `output` names a TSV, CSV or TMX file for the pairs with two sides.
    `encoder` names a sentence-transformers model, so that meaning counts too.
    """
    from lexforge.compiling import announcing
    from lexforge.corpus.sentence_alignment import align_sentences

    codes, source, target = pair_of(project, pair), given(project, source), given(project, target)
    if output is not None:
        check_output(project, output, (source, target))
    model = encoder_for(project, encoder)
    files = _matched(project, Path(source), Path(target), codes)
    read = [
        [_sentences(file, code, lines) for file, code in zip(both, codes, strict=True)]
        for both in files
    ]
    # A blank line is no sentence, but it keeps its number.
    ids = [[[i for i, text in enumerate(side) if text] for side in both] for both in read]
    for side, path in enumerate((source, target)):
        if not any(both[side] for both in ids):
            raise InputError("holds no text", "Check that it is the file that you meant.", path)
    lexicon = [(e.source, e.target) for e in merged_lexicon(project, codes) if e.usable]
    documents = [(list(filter(None, left)), list(filter(None, right))) for left, right in read]
    with announcing(project.reporter):
        aligned = align_sentences(
            documents, lexicon, project.reporter, model.encode if model else None
        )
    pairs = [
        SentencePair(
            _name(file, Path(source)),
            tuple(numbers[0][i] for i in bead.source),
            tuple(numbers[1][j] for j in bead.target),
            " ".join(texts[0][i] for i in bead.source),
            " ".join(texts[1][j] for j in bead.target),
        )
        for (file, _), numbers, texts, beads in zip(files, ids, documents, aligned, strict=True)
        for bead in beads
    ]
    if output is not None:
        write_corpus(_segments(pairs), codes, output)
    return pairs


def _segments(pairs: list[SentencePair]) -> list[Segment]:
    return [
        Segment(each.source, each.target, each.source_ids[0] + 1, each.document)
        for each in pairs
        if each.source and each.target
    ]


def document_segments(
    project: Workspace,
    source: str | Path,
    target: str | Path,
    pair: str | Pair | None = None,
    encoder: str | Path | None = None,
) -> list[Segment]:
    """Two documents as a corpus. A segment's `line` is the number of its first source sentence."""
    return _segments(
        align_documents(project, source, target, pair=str(pair_of(project, pair)), encoder=encoder)
    )
