"""Finding wordnets by file or id, and keeping each in a private cache once it has been read."""

from __future__ import annotations

import glob
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.lmf import LmfLexicon, read_lmf
from lexforge.meaning.wordnet import Wordnet, is_upside_down
from lexforge.progress import Reporter
from lexforge.project.resources.catalogue import catalogue, located
from lexforge.project.resources.downloads import download
from lexforge.project.workspace import Workspace, cache_dir, pair_of
from lexforge.text.unpacking import checksum, read_bytes, suffix
from lexforge.text.writing import writing_bytes

_FORMAT = 2  # of the cached files; raise it when `LmfLexicon` or the way it is filled changes
_ID = re.compile(r"[A-Za-z][\w-]*(:[\w.+*-]+)?")


@dataclass(frozen=True)
class _Header:
    """What a cached file holds, known without reading it."""

    specifier: str
    language: str
    requires: list[str]


@dataclass(frozen=True)
class Cached:
    """A file of wordnets that is ready in the cache."""

    name: str
    checksum: str
    headers: tuple[_Header, ...]
    lexicons: tuple[LmfLexicon, ...] = ()  # held here only if the cache could not take them

    def provides(self, wanted: str) -> bool:
        """Whether it holds `ID` or `ID:VERSION`."""
        return any(wanted in (h.specifier, h.specifier.partition(":")[0]) for h in self.headers)


def _folder() -> Path:
    return cache_dir() / "wordnets" / str(_FORMAT)


def _cached(digest: str, name: str) -> Cached | None:
    try:
        headers = json.loads(read_bytes(_folder() / f"{digest}.index"))
        return Cached(name, digest, tuple(_Header(**header) for header in headers))
    except (InputError, ValueError, TypeError):
        return None


def _keep(source: Cached) -> None:
    _folder().mkdir(parents=True, exist_ok=True)
    # The index goes last, so that it never promises a file that is not there.
    for ending, items in ((".json.gz", source.lexicons), (".index", source.headers)):
        with writing_bytes(_folder() / f"{source.checksum}{ending}") as file:
            file.write(json.dumps([vars(item) for item in items], separators=(",", ":")).encode())


def _from_file(path: Path, reporter: Reporter) -> Cached:
    digest = checksum(path)
    if (source := _cached(digest, path.name)) and (_folder() / f"{digest}.json.gz").exists():
        return source
    if path.stat().st_size > 2**19:
        reporter.note(f"Reading the wordnet {path.name} into the cache. This is done once.")
    lexicons = tuple(read_lmf(path, reporter))
    headers = tuple(_Header(lex.specifier, lex.language, lex.requires) for lex in lexicons)
    source = Cached(path.name, digest, headers, lexicons)
    try:
        _keep(source)
        return replace(source, lexicons=())  # parsing leaves them scattered over much memory
    except (OSError, InputError):
        reporter.note(f"{_folder()} cannot be written, so {path.name} will be read again.")
    return source


def _read_before(wanted: str) -> Cached | None:
    """The wordnet of this id that was cached last."""
    indexes = sorted(_folder().glob("*.index"), key=lambda index: -index.stat().st_mtime_ns)
    sources = (_cached(index.stem, wanted) for index in indexes)
    return next((source for source in sources if source and source.provides(wanted)), None)


def _downloaded(wanted: str, reporter: Reporter) -> Cached:
    """A wordnet of `wn`'s index. `wn`'s own data folder stays as it was."""
    import wn

    # Asking about a wordnet creates the folder of downloads, which must not be the user's.
    theirs, wn.config.data_directory = wn.config.database_path.parent, _folder() / "wn"
    try:
        (_folder() / "wn").mkdir(parents=True, exist_ok=True)
        urls = wn.config.get_project_info(wanted)["resource_urls"]
    except wn.Error as error:
        raise InputError(
            f"{wanted} is not a file or a wordnet's id ({error})",
            "Give a WN-LMF file, a name that `lexforge fetch` lists, or an id such as omw-pt:1.4.",
        ) from None
    finally:
        wn.config.data_directory = theirs
    failure = InputError(f"{wanted} has no address", "Give its file: --wordnet FILE.")
    for url in urls:
        try:
            file = download(url, wanted, "Get it another way, and give --wordnet FILE.", reporter)
        except InputError as error:
            failure = error
            continue
        try:
            return _from_file(file, reporter)
        finally:
            file.unlink()
    raise failure


def _find(project: Workspace, name: str | Path) -> tuple[Cached, Path | None]:
    """The source, and the file that it came from if that is one of the user's."""
    path = Path(name) if Path(name).exists() else located(project, str(name))
    if path.exists() or not _ID.fullmatch(str(name)):
        return _from_file(path if path.exists() else Path(name), project.reporter), path
    if any(item.name == name for item in catalogue(project)):
        raise InputError(
            f"{name} has not been fetched",
            f"Run `lexforge fetch {name}`, adding `--from FILE` if you have the file.",
        )
    source = _read_before(str(name))
    return source or _downloaded(str(name), project.reporter), None


def _provider(project: Workspace, wanted: str, beside: Path | None) -> Cached | None:
    """A wordnet that another requires: beside it, fetched, cached, or downloaded as it was."""
    name = wanted.partition(":")[0]
    near = sorted(beside.parent.glob(f"{glob.escape(name)}[.-]*")) if beside else []
    fetched = [item.path for item in catalogue(project) if item.path and name in item.path.name]
    for path in (*near, *fetched):
        if suffix(path) in (".xml", ".tar"):
            source = _from_file(path, project.reporter)
            if source.provides(name):
                return source
    if cached := _read_before(wanted) or _read_before(name):
        return cached
    if beside is None:
        try:
            return _downloaded(wanted, project.reporter)
        except InputError as error:
            project.reporter.note(str(error))
    return None


def find_wordnets(project: Workspace, names: Iterable[str | Path], language: str) -> list[Cached]:
    """The named wordnets and those that they require, each read into the cache if it is new."""
    found = [_find(project, name) for name in names]
    sources = {source.checksum: source for source, _ in found}
    for source, path in found:
        needs = (w for h in source.headers if h.language == language for w in h.requires)
        for wanted in needs:
            if any(known.provides(wanted.partition(":")[0]) for known in sources.values()):
                continue
            if provider := _provider(project, wanted, path):
                sources[provider.checksum] = provider
            else:
                project.reporter.note(
                    f"{source.name} takes its relations from {wanted}, which was not found, so it"
                    " gives little but synonyms. Fetch that wordnet, or give it as a second"
                    " --wordnet."
                )
    return list(sources.values())


def speaks(sources: Iterable[Cached], language: str) -> bool:
    """Whether any of the wordnets has words of the language."""
    return any(header.language == language for source in sources for header in source.headers)


def wordnets_for(project: Workspace, names: Sequence[str | Path], language: str) -> list[Cached]:
    """The named wordnets, else the project's, which may be for another of its pairs."""
    if names:
        return find_wordnets(project, names, language)
    configured = project.config.expand.wordnets
    paths = (located(project, name) for name in configured)
    found = [path if path.exists() else name for path, name in zip(paths, configured, strict=True)]
    sources = find_wordnets(project, found, language)
    other_pair = language != pair_of(project).source
    return [] if other_pair and not speaks(sources, language) else sources


def _lexicons(source: Cached) -> Sequence[LmfLexicon]:
    path = _folder() / f"{source.checksum}.json.gz"
    try:
        return source.lexicons or [
            LmfLexicon(**columns) for columns in json.loads(read_bytes(path))
        ]
    except (InputError, ValueError, TypeError):
        path.with_name(f"{source.checksum}.index").unlink(missing_ok=True)
        raise InputError(
            f"the cached copy of {source.name} was damaged, and has been dropped",
            "Run the command again, naming the wordnet's file.",
            path,
        ) from None


def join(sources: Sequence[Cached], language: str, reporter: Reporter) -> Wordnet:
    """The sources as one wordnet of the language."""
    if sources and not speaks(sources, language):
        others = sorted({header.language for source in sources for header in source.headers})
        raise InputError(
            f"{sources[0].name} is a wordnet of {', '.join(others)}, and the words are {language}",
            f"Give a wordnet of {language}, or another --pair.",
        )
    lexicons = [lexicon for source in sources for lexicon in _lexicons(source)]
    for lexicon in filter(is_upside_down, lexicons):
        reporter.note(f"{lexicon.specifier} has hypernyms and hyponyms swapped; they are turned.")
    return Wordnet(language, sorted(lexicons, key=lambda lexicon: lexicon.language != language))


def load_wordnet(project: Workspace, names: Iterable[str | Path], language: str) -> Wordnet:
    """The named wordnets, files or ids, as one. With no names it is empty."""
    return join(find_wordnets(project, names, language), language, project.reporter)
