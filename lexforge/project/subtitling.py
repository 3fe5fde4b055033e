"""`translate` for a file of subtitles, which becomes one of glosses with the same cues."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.corpora.subtitles import Cue, read_cues
from lexforge.project.commands.translate import translations
from lexforge.project.translators import grammar_for
from lexforge.project.workspace import Workspace, pair_of
from lexforge.translate.cues import passages, shared_out, text_of
from lexforge.translate.translation import Translation


def piped_cues(text: str, kind: str) -> list[Cue]:
    """The cues of what standard input gave. `kind` is the suffix that its file would have."""
    with TemporaryDirectory() as folder:
        path = Path(folder, f"piped{kind}")
        path.write_text(text, "utf-8")
        try:
            return read_cues(path)
        except InputError as error:
            raise InputError(error.problem, error.remedy, "-", error.line) from None


def translate_cues(
    project: Workspace, cues: Sequence[Cue], **options: Any
) -> Iterator[tuple[Translation, list[Cue]]]:
    """Each translation with its cues: one, or the few that a sentence runs over.

    The options are those of `translate`.
    """
    grammar = grammar_for(project, pair_of(project, options.get("pair")), options.get("grammar"))
    together = list(passages(cues))
    results = translations(project, map(text_of, together), **options)
    for result, passage in zip(results, together, strict=True):
        yield result, shared_out(passage, result, grammar.marks if grammar else {})
