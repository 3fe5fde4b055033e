"""Language codes and pairs."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from lexforge.errors import InputError

# Sign languages that their communities know by an acronym other than the ISO 639-3 code.
_ISO_OF_ACRONYM = {"lgp": "psr", "lse": "ssp"}
_ACRONYMS = {iso: acronym for acronym, iso in _ISO_OF_ACRONYM.items()}


@cache
def short_codes() -> dict[str, str]:
    """Each three-letter code that has one of two letters. langcodes takes 0.1 s to load."""
    from langcodes.data_dicts import (
        LANGUAGE_ALPHA3,
        LANGUAGE_ALPHA3_BIBLIOGRAPHIC,
        LANGUAGE_REPLACEMENTS,
    )

    both = (*LANGUAGE_ALPHA3_BIBLIOGRAPHIC.items(), *LANGUAGE_ALPHA3.items())
    # Some languages also have a withdrawn code, such as iw for he.
    return {
        long: short
        for short, long in both
        if len(short) == 2 and len(LANGUAGE_REPLACEMENTS.get(short, "")) != 2
    }


@cache
def _sign_languages() -> frozenset[str]:
    """The codes that IANA's registry lists under `sgn`."""
    from langcodes.registry_parser import parse_registry

    listed = (item["Subtag"] for item in parse_registry() if item.get("Prefix") == ["sgn"])
    return frozenset(listed) | {"sgn"}


def language(code: str) -> str:
    """The one name that lexforge uses for a language: `por` and `pt-PT` give `pt`, `psr` `lgp`."""
    subtag = re.split(r"[-_]", code.strip().lower())[0]
    if not re.fullmatch(r"[a-z]{2,3}", subtag):
        raise InputError(
            f"{code!r} is not a language code",
            "Use an ISO 639 code of two or three letters, such as pt or lgp.",
        )
    if len(subtag) == 2 or subtag in _ISO_OF_ACRONYM:
        return subtag
    return _ACRONYMS.get(subtag) or short_codes().get(subtag, subtag)


def iso_code(code: str) -> str:
    """The code to write in a file that other tools read."""
    return _ISO_OF_ACRONYM.get(code, code)


def is_signed(code: str) -> bool:
    """Whether the language's words are written as glosses."""
    return len(code) == 3 and (code in _ISO_OF_ACRONYM or code in _sign_languages())


def _sides(pair: str) -> list[str]:
    parts = re.split(r"[-–]", pair)
    return parts if len(parts) == 2 else re.split(r"[-–](?![A-Z]{2}\b|\d{3}\b)", pair)


def regional_tags(pair: str) -> tuple[str, ...]:
    """The regional variants that a pair names, such as `pt-br`."""
    tags = (re.split(r"[-_]", side.lower()) for side in _sides(pair))
    return tuple(f"{language(tag[0])}-{tag[1]}" for tag in tags if len(tag) > 1)


class Pair(NamedTuple):
    """A source and a target language."""

    source: str
    target: str

    @classmethod
    def parse(cls, text: str) -> Pair:
        """Read `SRC-TGT`, where either may have a region: `pt-BR-en`."""
        codes = _sides(text)
        if len(codes) != 2:
            raise InputError(
                f"{text!r} is not a language pair", "Write it as SRC-TGT, like pt-lgp."
            )
        return cls(language(codes[0]), language(codes[1]))

    def reversed(self) -> Pair:
        return Pair(self.target, self.source)

    def __str__(self) -> str:
        return f"{self.source}-{self.target}"
