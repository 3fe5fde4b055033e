"""The workbench's languages: English, and one for each catalogue.

A catalogue is a .po file in `locale/`, here or in the project. It is read as it is, uncompiled.
"""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from babel.support import NullTranslations, Translations
from flask import Response, current_app, g, request
from markupsafe import Markup, escape

FOLDER = Path(__file__).with_name("locale")
# The context of messages that the commands write in English, with %(1)s for what varies.
RELAYED = "relayed"
A_YEAR = 365 * 24 * 3600
_COOKIE = "lexforge-language"
_PLACEHOLDER = re.compile(r"%\((\w+)\)s")


@dataclass(frozen=True)
class Tongue:
    """A language that the pages can be shown in."""

    code: str  # its file's name
    locale: Locale
    translations: NullTranslations = field(default_factory=NullTranslations)
    relayed: Sequence[tuple[re.Pattern[str], str]] = ()

    @property
    def name(self) -> str:
        return (self.locale.get_language_name() or self.code).capitalize()

    @property
    def tag(self) -> str:
        return str(self.locale).replace("_", "-")


ENGLISH = Tongue("en", Locale("en"))


def _matcher(message: str) -> re.Pattern[str]:
    pieces = _PLACEHOLDER.split(message)
    parts = (
        f"(?P<_{piece}>.*?)" if n % 2 else re.escape(piece.replace("%%", "%"))
        for n, piece in enumerate(pieces)
    )
    return re.compile("".join(parts), re.DOTALL)


def _forms(text: str | Sequence[str] | None) -> Sequence[str]:
    return [text] if isinstance(text, str) else text or ()


def _fits(english: Sequence[str], translated: Sequence[str]) -> bool:
    """Whether a translation asks only for values that the English has."""
    values = dict.fromkeys(_PLACEHOLDER.findall(" ".join(english)), "")
    try:
        return all(text % values for text in translated)
    except (KeyError, TypeError, ValueError):
        return False


@lru_cache(maxsize=16)
def _read(path: Path, modified: int) -> Tongue | None:
    try:
        with path.open("rb") as file:
            catalogue = read_po(file, abort_invalid=False)
        named = catalogue.locale
        # A file that was copied from another may still have that one's header.
        own = Locale.parse(path.stem.replace("-", "_"))
    except (ValueError, UnknownLocaleError, OSError):
        return None
    for message in [m for m in catalogue if m.id]:
        if message.fuzzy or not _fits(_forms(message.id), _forms(message.string)):
            catalogue.delete(message.id, message.context)
    compiled = io.BytesIO()
    write_mo(compiled, catalogue)
    compiled.seek(0)
    relayed = [(str(m.id), str(m.string)) for m in catalogue if m.context == RELAYED]
    relayed.sort(key=lambda texts: -len(_PLACEHOLDER.sub("", texts[0])))  # the most exact first
    return Tongue(
        path.stem,
        named if named and named.language == own.language else own,
        Translations(compiled),
        [(_matcher(english), translated) for english, translated in relayed],
    )


def offered() -> dict[str, Tongue]:
    """By code. A project's catalogue takes the place of ours."""
    if "tongues" not in g:
        folders = (FOLDER, current_app.config["PROJECT"].folder / "locale")
        files = [file for folder in folders for file in sorted(folder.glob("*.po"))]
        read = (_read(file, file.stat().st_mtime_ns) for file in files)
        g.tongues = {tongue.code: tongue for tongue in (ENGLISH, *read) if tongue}
    return dict(g.tongues)


def current() -> Tongue:
    """The language that was chosen with the switch, or else the browser's first that we have."""
    if "tongue" not in g:
        tongues = offered()
        named = {code.lower().replace("_", "-"): tongue for code, tongue in tongues.items()}
        tags = [tag.lower() for tag, quality in request.accept_languages if quality]
        chosen = (request.args.get("lang", ""), request.cookies.get(_COOKIE, ""))
        found = [tongues.get(code) for code in chosen]
        found += (named.get(tag) or named.get(tag.partition("-")[0]) for tag in tags)
        g.tongue = next(filter(None, found), tongues["en"])
    tongue: Tongue = g.tongue
    return tongue


def remember(response: Response) -> Response:
    """Keep the language that the switch chose."""
    if response.status_code != 403 and (code := request.args.get("lang")) in offered():
        response.set_cookie(_COOKIE, code, max_age=A_YEAR, samesite="Strict", httponly=True)
    return response


def N_(message: str) -> str:
    """Mark a message for the catalogues. It is translated where it is shown."""
    return message


def number(value: float, pattern: str | None = None) -> str:
    return format_decimal(value, pattern, current().locale)


def gettext(message: str, **values: object) -> str:
    return current().translations.gettext(message) % values


def ngettext(one: str, many: str, count: int, **values: object) -> str:
    """`%(num)s` stands for the count."""
    return current().translations.ngettext(one, many, count) % {"num": number(count), **values}


def html_gettext(message: str, **values: object) -> Markup:
    """`gettext` for templates. A catalogue's text is never taken for markup."""
    return escape(current().translations.gettext(message)) % values


def html_ngettext(one: str, many: str, count: int, **values: object) -> Markup:
    message = current().translations.ngettext(one, many, count)
    return escape(message) % {"num": number(count), **values}


def relayed(message: str) -> str | None:
    """A command's English message in the reader's language, if the catalogue has it."""
    for matcher, translated in current().relayed:
        if found := matcher.fullmatch(message):
            return translated % {name[1:]: text for name, text in found.groupdict().items()}
    return None
