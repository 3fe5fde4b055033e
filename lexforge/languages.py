"""Language codes and pairs."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexforge.errors import InputError

# Sign languages that their communities know by an acronym other than the ISO 639-3 code.
_ISO_OF_ACRONYM = {"lgp": "psr", "lse": "ssp"}

_TWO_LETTERS = {
    "ara": "ar", "baq": "eu", "bul": "bg", "cat": "ca", "ces": "cs", "chi": "zh", "cym": "cy",
    "cze": "cs", "dan": "da", "deu": "de", "dut": "nl", "ell": "el", "eng": "en", "epo": "eo",
    "est": "et", "eus": "eu", "fin": "fi", "fra": "fr", "fre": "fr", "ger": "de", "gle": "ga",
    "glg": "gl", "gre": "el", "heb": "he", "hin": "hi", "hrv": "hr", "hun": "hu", "ind": "id",
    "isl": "is", "ita": "it", "jpn": "ja", "kor": "ko", "lat": "la", "lav": "lv", "lit": "lt",
    "nld": "nl", "nob": "nb", "nor": "no", "oci": "oc", "pol": "pl", "por": "pt", "ron": "ro",
    "rum": "ro", "rus": "ru", "slk": "sk", "slv": "sl", "spa": "es", "srp": "sr", "swa": "sw",
    "swe": "sv", "tur": "tr", "ukr": "uk", "vie": "vi", "zho": "zh",
}  # fmt: skip

_CANONICAL = _TWO_LETTERS | {iso: acronym for acronym, iso in _ISO_OF_ACRONYM.items()}

_SIGNED = re.compile(
    "lgp|lse|sgn|aed|afg|ase|asf|asp|asq|bfi|bog|bqn|bvl|bzs|csc|cse|csf|csg|csl|csn|csq|csr|doq"
    "|dse|dsl|ecs|esl|esn|eso|eth|fcs|fse|fsl|fss|gds|gse|gsg|gsm|gss|gus|hab|haf|hds|hks|hos|hps"
    "|hsh|hsl|icl|ils|inl|ins|ise|isg|isr|jcs|jhs|jls|jos|jsl|jus|kgi|kvk|lbs|lls|lsg|lsl|lso|lsp"
    "|lst|lsy|lws|mdl|mfs|mre|msd|msr|mzc|mzg|mzy|nbs|ncs|nsi|nsl|nsp|nsr|nzs|okl|pgz|pks|prl|prz"
    "|psc|psd|psg|psl|pso|psp|psq|pys|rms|rsl|rsm|sdl|sfb|sfs|sgg|sgx|slf|sls|sqk|sqs|ssr|svk|swl"
    "|syy|szs|tse|tsm|tsq|tss|tsy|tza|ugn|ugy|ukl|uks|vgt|vsi|vsl|vsv|wbs|xki|xml|xms|ygs|yhs|ysl"
    "|zib|zsl"
)


def language(code: str) -> str:
    """The one name that lexforge uses for a language: `por` and `pt-PT` give `pt`, `psr` `lgp`."""
    subtag = re.split(r"[-_]", code.strip().lower())[0]
    if not re.fullmatch(r"[a-z]{2,3}", subtag):
        raise InputError(
            f"{code!r} is not a language code",
            "Use an ISO 639 code of two or three letters, such as pt or lgp.",
        )
    return _CANONICAL.get(subtag, subtag)


def iso_code(code: str) -> str:
    """The code to write in a file that other tools read."""
    return _ISO_OF_ACRONYM.get(code, code)


def is_signed(code: str) -> bool:
    """Whether the language's words are written as glosses."""
    return _SIGNED.fullmatch(code) is not None


class Pair(NamedTuple):
    """A source and a target language."""

    source: str
    target: str

    @classmethod
    def parse(cls, text: str) -> Pair:
        """Read `SRC-TGT`."""
        codes = re.split(r"[-–]", text)
        if len(codes) != 2:
            raise InputError(
                f"{text!r} is not a language pair", "Write it as SRC-TGT, like pt-lgp."
            )
        return cls(language(codes[0]), language(codes[1]))

    def reversed(self) -> Pair:
        return Pair(self.target, self.source)

    def __str__(self) -> str:
        return f"{self.source}-{self.target}"
