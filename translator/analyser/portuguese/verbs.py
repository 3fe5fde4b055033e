"""Portuguese conjugation, checked against a dictionary, for making training sentences."""

from __future__ import annotations

import re
from collections.abc import Mapping

PERSONS = (("1", "Sing"), ("2", "Sing"), ("3", "Sing"), ("1", "Plur"), ("3", "Plur"))

# Present | preterite | present subjunctive's first person, or all five | participle
_IRREGULAR = {
    "ser": "sou és é somos são | fui foste foi fomos foram | seja | sido",
    "ir": "vou vais vai vamos vão | fui foste foi fomos foram | vá vás vá vamos vão | ido",
    "estar": "estou estás está estamos estão | estive estiveste esteve estivemos estiveram"
    " | esteja | estado",
    "ter": "tenho tens tem temos têm | tive tiveste teve tivemos tiveram | tenha | tido",
    "haver": "hei hás há havemos hão | houve houveste houve houvemos houveram | haja | havido",
    "dar": "dou dás dá damos dão | dei deste deu demos deram | dê dês dê demos deem | dado",
    "ver": "vejo vês vê vemos veem | vi viste viu vimos viram | veja | visto",
    "vir": "venho vens vem vimos vêm | vim vieste veio viemos vieram | venha | vindo",
    "ler": "leio lês lê lemos leem | li leste leu lemos leram | leia | lido",
    "rir": "rio ris ri rimos riem | ri riste riu rimos riram | ria | rido",
    "sorrir": "sorrio sorris sorri sorrimos sorriem | sorri sorriste sorriu sorrimos sorriram"
    " | sorria | sorrido",
    "sair": "saio sais sai saímos saem | saí saíste saiu saímos saíram | saia | saído",
    "cair": "caio cais cai caímos caem | caí caíste caiu caímos caíram | caia | caído",
    "pôr": "ponho pões põe pomos põem | pus puseste pôs pusemos puseram | ponha | posto",
    "fazer": "faço fazes faz fazemos fazem | fiz fizeste fez fizemos fizeram | faça | feito",
    "dizer": "digo dizes diz dizemos dizem | disse disseste disse dissemos disseram | diga | dito",
    "trazer": "trago trazes traz trazemos trazem | trouxe trouxeste trouxe trouxemos trouxeram"
    " | traga | trazido",
    "poder": "posso podes pode podemos podem | pude pudeste pôde pudemos puderam | possa | podido",
    "querer": "quero queres quer queremos querem | quis quiseste quis quisemos quiseram"
    " | queira | querido",
    "saber": "sei sabes sabe sabemos sabem | soube soubeste soube soubemos souberam"
    " | saiba | sabido",
    "odiar": "odeio odeias odeia odiamos odeiam | odiei odiaste odiou odiámos odiaram"
    " | odeie odeies odeie odiemos odeiem | odiado",
}
# Verbs that are another with a prefix, which stresses a last syllable in -em.
for _base, _prefixes in {
    "ter": "man ob con de", "pôr": "dis com pro ex re o im", "fazer": "des re", "ver": "pre re",
}.items():  # fmt: skip
    for _prefix in _prefixes.split():
        _forms = re.sub(r"\b(?=\w)", _prefix, _IRREGULAR[_base])
        _IRREGULAR[_prefix + _base.replace("ô", "o")] = re.sub(r"te(ns|m)\b", r"té\1", _forms)
_IMPERFECT = {
    "ser": "era eras era éramos eram",
    "ter": "tinha tinhas tinha tínhamos tinham",
    "vir": "vinha vinhas vinha vínhamos vinham",
    "pôr": "punha punhas punha púnhamos punham",
    "sair": "saía saías saía saíamos saíam",
    "cair": "caía caías caía caíamos caíam",
}
_FUTURE_STEM = {"fazer": "far", "dizer": "dir", "trazer": "trar", "pôr": "por"}
_FIRST_PERSON_STEM = {"pedir": "peç", "medir": "meç", "ouvir": "ouç", "perder": "perc"}
_PARTICIPLE = {"abrir": "aberto", "escrever": "escrito", "descobrir": "descoberto"}

# Present | preterite | imperfect | participle
_REGULAR = {
    "ar": "o as a amos am | ei aste ou ámos aram | ava avas ava ávamos avam | ado",
    "er": "o es e emos em | i este eu emos eram | ia ias ia íamos iam | ido",
    "ir": "o es e imos em | i iste iu imos iram | ia ias ia íamos iam | ido",
}

Paradigm = dict[str, list[str]]  # `Mood Tense` or a verb form, to the forms of PERSONS


def _rows(table: str, stem: str = "") -> list[list[str]]:
    return [[stem + form for form in row.split()] for row in table.split("|")]


def _respelt(stem: str, changes: Mapping[str, str]) -> str:
    ending = next((ending for ending in changes if stem.endswith(ending)), "")
    return stem.removesuffix(ending) + changes.get(ending, "")


def _replace_last(stem: str, old: str, new: str) -> str:
    return new.join(stem.rsplit(old, 1))


def _regular(verb: str, dictionary: Mapping[str, str]) -> list[list[str]]:
    """The rows of `_IRREGULAR` for a verb whose stem changes little or not at all."""
    stem, kind = verb[:-2], verb[-2:]
    present, preterite, _, participle = _rows(_REGULAR[kind], stem)
    if kind == "ar":
        soft = _respelt(stem, {"c": "qu", "g": "gu", "ç": "c"})
        preterite[0] = soft + "ei"
        subjunctive = _rows("e es e emos em", soft)[0]
        if stem.endswith("e"):  # passear: passeio
            for row in (present, subjunctive):
                row[:] = [f if f.endswith("mos") else f"{stem}i{f[len(stem) :]}" for f in row]
        return [present, preterite, subjunctive, participle]
    hard = _respelt(stem, {"gu": "g", "c": "ç", "g": "j"})
    stems = (hard, _replace_last(hard, "e", "i"), _replace_last(hard, "o", "u"))
    hard = _FIRST_PERSON_STEM.get(verb) or next(
        (stem for stem in stems if dictionary.get(stem + "amos") == verb),
        stems[1] if kind == "ir" and "e" in hard[-3:] else hard,
    )
    present[0] = hard + "o"
    if verb.endswith("uzir"):
        present[2] = stem
    if verb in ("subir", "fugir"):
        present[1:] = [f if f.endswith("mos") else f.replace("u", "o") for f in present[1:]]
    return [present, preterite, [hard + "a"], [_PARTICIPLE.get(verb, participle[0])]]


def _infinitives(base: str) -> list[str]:
    """The personal infinitive, or the future subjunctive, of *sair*, *pôr* and the rest."""
    bare = base.replace("ô", "o").replace("aír", "air")
    stressed, first = bare.replace("air", "aír"), base.replace("aír", "air")
    return [first, stressed + "es", first, bare + "mos", stressed + "em"]


def conjugate(verb: str, dictionary: Mapping[str, str], trusted: bool = False) -> Paradigm | None:
    """A verb's forms, or None if it is not `trusted` and the dictionary casts doubt on them."""
    if verb in _IRREGULAR:
        present, preterite, subjunctive, participle = _rows(_IRREGULAR[verb])
    elif verb[-2:] in _REGULAR:
        present, preterite, subjunctive, participle = _regular(verb, dictionary)
        telling = participle[0], subjunctive[-1].removesuffix("m") + "m"
        if not trusted and not all(
            form in dictionary for form in (*present[:3], *preterite[:3], *telling)
        ):
            return None
    else:
        return None
    if len(subjunctive) == 1:
        subjunctive = _rows("a as a amos am", subjunctive[0][:-1])[0]
    future = _FUTURE_STEM.get(verb, verb.replace("fazer", "far"))
    past = preterite[4].removesuffix("ram")
    closed = verb not in _IRREGULAR or verb == "ler"
    stressed = past[:-1] + past[-1].translate(str.maketrans("aeio", "áêíô" if closed else "áéíô"))
    base = {"ter": "ter", "por": "pôr"}.get(verb[-3:], verb) if verb in _IRREGULAR else verb
    if base in _IMPERFECT:
        imperfect = _rows(_IMPERFECT[base], verb[: len(verb) - len(base)])[0]
    else:
        imperfect = _rows(_REGULAR[verb[-2:]], verb[:-2])[2]
    return {
        "Ind Pres": present,
        "Ind Past": preterite,
        "Ind Imp": imperfect,
        "Ind Fut": _rows("ei ás á emos ão", future)[0],
        "Cnd": _rows("ia ias ia íamos iam", future)[0],
        "Sub Pres": subjunctive,
        "Sub Imp": [past + "sse", past + "sses", past + "sse", stressed + "ssemos", past + "ssem"],
        "Sub Fut": _infinitives(past + "r"),
        "Imp": ["sê" if verb == "ser" else present[2]] * 5,
        "Inf": [verb] * 5,
        "Personal": _infinitives(verb),
        "Ger": [verb.replace("ô", "o")[:-1] + "ndo"] * 5,
        "Part": participle * 5,
    }
