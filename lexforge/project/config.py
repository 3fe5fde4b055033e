"""lexforge.toml: the project's pair, and which files feed which step."""

from __future__ import annotations

import difflib
import re
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from lexforge.errors import InputError
from lexforge.formats.toml import parse_toml
from lexforge.languages import Pair, language
from lexforge.text.decoding import read_text

FILE_NAME = "lexforge.toml"

# Every file is written relative to the project's folder, or as the name of a fetched resource:
# `workspace.located` finds it. An empty string means the command's own default.


@dataclass(frozen=True)
class DictionaryConfig:
    file: str
    pair: str = ""
    format: str = ""
    text_column: tuple[str, ...] = ()
    gloss_column: tuple[str, ...] = ()
    sheet: tuple[str, ...] = ()
    skip_column: tuple[str, ...] = ()
    score_scale: int = 0
    whole_cells: bool = False


@dataclass(frozen=True)
class CorpusConfig:
    file: str
    target_file: str = ""  # where the two sides are in two files
    pair: str = ""
    model: str = ""
    tokenized: bool = False
    documents: bool = False
    text_tier: tuple[str, ...] = ()
    gloss_tier: tuple[str, ...] = ()
    sheet: tuple[str, ...] = ()


@dataclass(frozen=True)
class ExpandConfig:
    wordnets: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    texts: tuple[str, ...] = ()  # source-language text, for frequencies and real lemmas
    words: tuple[str, ...] = ()  # lists of words and phrases that want a sign
    derivations: tuple[str, ...] = ()


@dataclass(frozen=True)
class TriangulateConfig:
    pivots: tuple[str, ...] = ()
    filter: str = ""
    corpora: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by language


@dataclass(frozen=True)
class TranslateConfig:
    grammar: str = ""
    order: str = ""
    unknown: str = ""


@dataclass(frozen=True)
class Config:
    pair: str
    encoder: str = ""  # a sentence-transformers model: its hub name, or its folder
    media: tuple[str, ...] = ()  # folders outside the project whose videos may be played
    dictionaries: tuple[DictionaryConfig, ...] = field(default=(), metadata={"key": "dictionary"})
    corpora: tuple[CorpusConfig, ...] = field(default=(), metadata={"key": "corpus"})
    expand: ExpandConfig = ExpandConfig()
    triangulate: TriangulateConfig = field(default_factory=TriangulateConfig)
    translate: TranslateConfig = TranslateConfig()
    analysers: dict[str, str] = field(default_factory=dict, metadata={"key": "analyser"})


class _Misfit(Exception):
    """A key, what is wrong with it, and the remedy."""


def _table(kind: Any, values: dict[str, Any], name: str) -> Any:
    known = {item.metadata.get("key", item.name): item for item in fields(kind)}
    for key in values.keys() - known.keys():
        near = difflib.get_close_matches(key, known, 1)
        remedy = f"Did you mean {near[0]}?" if near else f"Use one of: {', '.join(known)}."
        raise _Misfit(key, f"unknown key {key!r}", remedy)
    for key, item in known.items():
        if key not in values and item.default is item.default_factory is MISSING:
            raise _Misfit(name, f"{name or 'the file'} has no {key!r}", f'Add {key} = "…".')
    hints = get_type_hints(kind)
    return kind(
        **{known[key].name: _value(hints[known[key].name], values[key], key) for key in values}
    )


def _value(kind: Any, value: Any, key: str) -> Any:
    if get_origin(kind) is tuple:
        items = value if isinstance(value, list) else [value]
        return tuple(_value(get_args(kind)[0], item, key) for item in items)
    expected = kind if kind in (str, bool, int) else dict
    if not isinstance(value, expected):
        wanted = {str: "text in quotes", bool: "true or false", int: "a number"}.get(
            expected, "a table"
        )
        raise _Misfit(key, f"{key} cannot be {value!r}", f"Give {wanted}.")
    try:
        if get_origin(kind) is dict:
            return {language(k): _value(get_args(kind)[1], v, k) for k, v in value.items()}
        if key == "pair":
            return str(Pair.parse(str(value)))
    except InputError as error:
        raise _Misfit(key, error.problem, error.remedy) from None
    return _table(kind, value, key) if is_dataclass(kind) else value


def read_config(path: Path) -> Config:
    """Read a project file, refusing any key that lexforge does not know."""
    text = read_text(path)
    try:
        config: Config = _table(Config, parse_toml(text, path), "")
    except _Misfit as misfit:
        key, problem, remedy = misfit.args
        found = re.search(rf"^[ \t\[]*(\w+\.)?{re.escape(key)}\s*[=\]]", text, re.MULTILINE)
        line = text.count("\n", 0, found.start()) + 1 if found else None
        raise InputError(problem, remedy, path, line) from None
    return config
