"""`lexforge corpus`: preparing and exploring parallel text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import (
    Command,
    analyser_option,
    encoder_option,
    format_option,
    pair_option,
    project_options,
    tier_options,
)
from lexforge.cli.common.output import emit, printable, summarise, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def _corpus_options(command: Command) -> Command:
    """What `align` takes to read a corpus."""
    for option in (
        tier_options,
        analyser_option,
        click.option("--tokenized", is_flag=True, help="Split at spaces, and keep the tokens."),
        pair_option,
        click.argument("files", nargs=-1, metavar="[FILE | SRC TGT]"),
    ):
        command = option(command)
    return command


def _rows(rows: Iterable[Iterable[object]]) -> None:
    for row in rows:
        click.echo("\t".join(printable(str(cell)) for cell in row))


@click.group("corpus")
def command() -> None:
    """Prepare and explore parallel text."""


@command.command()
@click.argument("file", default="-")
@click.option(
    "--language", metavar="CODE", help="Decides the abbreviations.  [default: the pair's source]"
)
@click.option("--tokens", is_flag=True, help="Put a space between tokens.")
@project_options
@pair_option
@format_option("natools")
def split(
    project: Workspace, file: str, tokens: bool, output_format: str, **options: str | None
) -> None:
    """Split a document into paragraphs, sentences and tokens.

    FILE is plain text, HTML, .docx or .odt, a folder of them, or by default standard input. Each
    sentence gets a line, and a blank line parts paragraphs.
    """
    from lexforge.project.commands.corpus.split import split_document

    sentences = split_document(project, file, **options)
    if output_format == "json":
        emit(list(sentences))
        return
    before = None
    for sentence in sentences:
        paragraph = sentence.document, sentence.paragraph
        if output_format == "natools":
            _rows([[" ".join("_$" if token == "$" else token for token in sentence.tokens)], "$"])
            continue
        if before not in (None, paragraph):
            click.echo()
        _rows([[" ".join(sentence.tokens) if tokens else sentence.text]])
        before = paragraph


@command.command()
@click.argument("source")
@click.argument("target")
@click.option("--lines", is_flag=True, help="Each line is one sentence already.")
@click.option("-o", "--output", metavar="FILE", help="Write the pairs as TSV, CSV or TMX.")
@encoder_option
@project_options
@pair_option
@format_option("beads")
def align(project: Workspace, output_format: str, **options: Any) -> None:
    """Pair the sentences of two documents, or of two folders of them.

    Prints a pair a line, with a tab between its sides; an untranslated sentence has an empty
    side. `--format beads` prints their numbers instead, as in `[3]:[3, 4]`.
    """
    from lexforge.project.commands.corpus.align import align_documents

    pairs = align_documents(project, **options)
    if output_format == "json":
        emit(pairs)
    elif output_format == "beads":
        _rows([f"{list(pair.source_ids)}:{list(pair.target_ids)}"] for pair in pairs)
    elif options["output"] is None:
        _rows((pair.source, pair.target) for pair in pairs)
    shapes = Counter(f"{len(pair.source_ids)}–{len(pair.target_ids)}" for pair in pairs)
    paired = sum(1 for pair in pairs if pair.source and pair.target)
    project.reporter.note(
        f"{paired:,} pairs; {len(pairs) - paired:,} sentences with no translation ("
        + ", ".join(f"{shape}: {count:,}" for shape, count in shapes.most_common())
        + ")"
    )


@command.command()
@_corpus_options
@click.option(
    "--threshold",
    metavar="X",
    type=click.FloatRange(0, 1),
    help="Keep only the pairs that score this or more.",
)
@click.option("-o", "--output", metavar="FILE", help="Write the kept pairs as TSV, CSV or TMX.")
@click.option("--sort", is_flag=True, help="Print the best pairs first.")
@project_options
@format_option()
def rank(project: Workspace, files: tuple[str, ...], output_format: str, **options: Any) -> None:
    """Score how well each pair's two sides translate each other.

    Prints the score, from 0 to 1, and the two sides, in the corpus's order. With --threshold and
    --output it writes a cleaned corpus. The store is not changed.
    """
    from lexforge.project.commands.corpus.rank import rank_corpus

    ranked = rank_corpus(project, *files, **options)
    if output_format == "json":
        emit(ranked)
    elif options["output"] is None:
        _rows((f"{pair.score:.4f}", pair.source, pair.target) for pair in ranked if pair.kept)
    scores = sorted(pair.score for pair in ranked)
    marks = (f"{share}% below {scores[len(scores) * share // 100]:.2f}" for share in (5, 10, 50))
    project.reporter.note(f"{len(ranked):,} pairs: {', '.join(marks)}")
    if options["threshold"] is not None:
        kept = sum(pair.kept for pair in ranked)
        project.reporter.note(f"{kept:,} kept, {len(ranked) - kept:,} dropped")


@command.command()
@_corpus_options
@click.option(
    "--min-count",
    metavar="N",
    type=click.IntRange(1),
    help="How often a pair must be seen.  [default: 3, or 2 under 2,000 sentences]",
)
@project_options
@format_option()
def terms(project: Workspace, files: tuple[str, ...], output_format: str, **options: Any) -> None:
    """Find terms of two to four words with their translations, and store them as entries.

    Prints a term, its translation, the score and the count on each line, best attested first.
    """
    from lexforge.project.commands.corpus.terms import extract_terms

    found = extract_terms(project, *files, **options)
    if output_format == "json":
        emit(found)
        return
    _rows((term.source, term.target, f"{term.score:.2f}", term.count) for term in found.terms)
    summarise(found.outcome)


@command.command()
@click.argument("phrase", nargs=-1, required=True)
@click.option(
    "--limit",
    metavar="N",
    type=click.IntRange(0, 10**9),
    default=10,
    show_default=True,
    help="How many translations to show; 0 for all.",
)
@project_options
@pair_option
@format_option()
def segment(
    project: Workspace, phrase: tuple[str, ...], limit: int, pair: str | None, output_format: str
) -> None:
    """Translate a phrase of either language by example, from the aligned corpora."""
    from lexforge.project.commands.corpus.segment import translate_phrase

    found = translate_phrase(project, " ".join(phrase), pair=pair, limit=limit or None)
    if output_format == "json":
        emit(found)
        return
    if found.translations:
        rows = ((each.text, each.score, each.count) for each in found.translations)
        table(("translation", "score", "count"), rows)
    quoted = printable(repr(found.phrase))
    if not found.occurrences:
        project.reporter.note(f"No sentence holds {quoted}. Try a shorter phrase.")
    else:
        unlinked = "" if found.translations else ", and none is linked to a translation"
        project.reporter.note(
            f"From {found.occurrences:,} occurrences of {quoted} ({found.pair}){unlinked}."
        )
