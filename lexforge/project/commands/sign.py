"""`sign`: showing a sign, renaming it, grouping its words, and finding doubtful names."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from lexforge.errors import InputError
from lexforge.languages import Pair, is_signed
from lexforge.project.commands.review import decide, find_entry
from lexforge.project.lexicon import as_named, shipped_as_named, typed
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import ACCEPTED, Clip, Decision, Entry, Sense, Use
from lexforge.text.decoding import fold
from lexforge.text.misnamed import Doubt, Inventory, doubts
from lexforge.text.sign_names import sign_key, split_signs


@dataclass(frozen=True)
class Sign:
    """A sign, with its entries best first, and some of its uses in the corpora."""

    id: str
    lang: str
    gloss: str
    spellings: tuple[str, ...] = ()  # the other ways in which it has been written
    entries: tuple[Entry, ...] = ()
    senses: tuple[Sense, ...] = ()
    note: str = ""
    clips: tuple[Clip, ...] = ()
    uses: int = 0
    examples: tuple[Use, ...] = ()
    other_ids: tuple[str, ...] = ()  # each as system:id


def signed_pair(project: Workspace, pair: str | Pair | None) -> Pair:
    """The pair, with its sign language second."""
    languages = pair_of(project, pair)
    if pair is None and not any(map(is_signed, languages)) and project.db.exists():
        from lexforge.store.inventory import names

        with reading(project) as db:
            languages = next(iter(names.signed_pairs(db)), languages)
    if not any(map(is_signed, languages)):
        raise InputError(f"{languages} has no sign language", "Name a pair that has with --pair.")
    return languages if is_signed(languages.target) else languages.reversed()


def _known(project: Workspace, pair: Pair, gloss: str) -> tuple[str, list[Entry]]:
    """The name of the sign that is meant, and its entries in the shipped lexicon."""
    from rapidfuzz import process

    from lexforge.store.inventory import names

    name = as_named(project, pair, pair.target, gloss)
    shipped = shipped_as_named(project, pair)
    own = [entry for entry in shipped if entry.target == name]
    known: dict[str, str] = {}
    if project.db.exists() or project.db_is_named:
        with reading(project) as db:
            if found := names.meant(db, pair.target, name, any_accents=True):
                if len(found) > 1 and name not in found:
                    problem = f"{gloss} may be any of {', '.join(found)}"
                    raise InputError(problem, "Type one of them.")
                return found[0], own
            known = {} if own else names.origins(db, pair.target)
    if own or any(name in split_signs(entry.target) for entry in shipped):
        return name, own
    choices = sorted({*known, *(entry.target for entry in shipped)})
    near = process.extract(name, choices, processor=fold, score_cutoff=80, limit=3)
    remedy = f"Did you mean {', '.join(other for other, *_ in near)}?" if near else ""
    raise InputError(
        f"{pair.target} has no sign {name}",
        remedy or "`lexforge lookup WORD` gives a word's signs.",
    )


def show_sign(
    project: Workspace, gloss: str, *, pair: str | None = None, limit: int | None = 5
) -> Sign:
    """A sign by any of its spellings, with at most `limit` of its uses."""
    from lexforge.store import entries
    from lexforge.store.inventory import names, signs

    languages = signed_pair(project, pair)
    lang = languages.target
    name, shipped = _known(project, languages, gloss)
    if not project.db.exists():
        return Sign(_id(lang, sign_key(name)), lang, name, entries=tuple(shipped))
    with reading(project) as db:
        writings = names.writings_of(db, lang, name)
        origin, uses, note, ids = signs.facts(db, lang, writings)
        stored = signs.entries_of(db, lang, name)
        rejected = entries.rejected_ids(db) | {entry.id for entry in stored}
        return Sign(
            _id(lang, origin), lang, name, tuple(writings[1:]),
            (*stored, *(e for e in shipped if rejected.isdisjoint((e.id, *e.parents)))),
            tuple(signs.senses(db, lang, name).get(name, ())), note,
            tuple(signs.clips(db, lang, [name]).get(name, ())),
            uses, tuple(signs.uses(db, lang, writings, limit)), tuple(ids),
        )  # fmt: skip


def _id(lang: str, origin: str) -> str:
    return "s" + hashlib.md5(f"{lang}\t{origin}".encode(), usedforsecurity=False).hexdigest()[:16]


def rename_sign(
    project: Workspace,
    old: str,
    new: str,
    *,
    pair: str | None = None,
    note: str = "",
    reviewer: str | None = None,
) -> Sign:
    """Give a sign another name, or merge it into the sign that has that name. It can be undone."""
    from lexforge.store.inventory import names

    languages = signed_pair(project, pair)
    lang, (name, _), new = languages.target, _known(project, languages, old), typed(new, True)
    if not any(map(str.isalnum, new)):
        raise InputError("a sign's name needs a letter or a digit", "Give the new name.")
    if new == name == typed(old, True):
        raise InputError(f"{name} has that name already", "Give another.")
    owner, merges = new, False
    if project.db.exists():
        with reading(project) as db:
            owner = names.owner(db, lang, new) or new
            merges = owner != name and names.all_named(db, lang, [owner])
    if owner not in (new, name):
        raise InputError(
            f"{new} is a spelling of the sign {owner}",
            f"To merge {name} into it, give {owner} as the new name.",
        )
    decide(project, [Decision(languages, "", name, "rename", note, value=new)], reviewer)
    if merges:
        project.reporter.note(f"{name} is merged into {new}. `lexforge review undo` parts them.")
    return show_sign(project, new, pair=str(languages))


def keep_sign(
    project: Workspace,
    gloss: str,
    *,
    pair: str | None = None,
    note: str = "",
    reviewer: str | None = None,
) -> Sign:
    """Say that a sign's name is right, so that `sign_doubts` leaves it out. It can be undone."""
    languages = signed_pair(project, pair)
    name, _ = _known(project, languages, gloss)
    decide(project, [Decision(languages, "", name, "keep", note)], reviewer)
    return show_sign(project, name, pair=str(languages))


def annotate_sign(
    project: Workspace,
    gloss: str,
    *,
    words: Sequence[str] = (),
    sense: int | None = None,
    note: str | None = None,
    pair: str | None = None,
    reviewer: str | None = None,
) -> Sign:
    """Put some of a sign's words in a sense, by default a new one, or in none with `sense=0`.

    `note` is kept on that sense. With no words and no sense, it is the sign's own.
    """
    sign = show_sign(project, gloss, pair=pair, limit=0)
    languages, numbers = signed_pair(project, pair), [each.number for each in sign.senses]
    if words and sense is None:
        sense = max(numbers, default=0) + 1
    if not words and note is None:
        raise InputError("there is nothing to change", "Give words, or a note.")
    if sense is not None and (not 0 <= sense < 1000 or not (words or sense in numbers)):
        raise InputError(f"{sign.gloss} has no sense {sense}", "`lexforge sign show` numbers them.")
    decisions = []
    for word in [words] if isinstance(words, str) else words:
        entry, known = find_entry(project, languages, word, sign.gloss)
        if not known:
            remedy = f'Add it first: lexforge review accept "{word}" "{sign.gloss}"'
            raise InputError(f"{word} is no word of {sign.gloss}", remedy)
        stored_as = Pair(entry.source_lang, entry.target_lang)
        if entry.status != ACCEPTED:
            decisions.append(
                Decision(stored_as, entry.source, entry.target, "accept", "", entry.pos)
            )
        decisions.append(Decision(stored_as, entry.source, entry.target, "sense", sense=sense))
    if note is not None:
        decisions.append(
            Decision(languages, "", sign.gloss, "sign note", note, sense=sense or None)
        )
    decide(project, decisions, reviewer)
    return show_sign(project, sign.gloss, pair=pair)


def _dictionary(language: str) -> tuple[Callable[[str], bool], Callable[[str], str]]:
    """Whether a language has a word, and a word's lemma, as far as simplemma knows."""
    from lexforge.text.analysis.plain import Lemmas, has_lemmas

    if not has_lemmas(language):
        return (lambda word: False), str
    import simplemma

    return cache(lambda word: simplemma.is_known(word, language)), Lemmas(language).lemma


def sign_doubts(project: Workspace, *, pair: str | None = None) -> list[Doubt]:
    """The signs that are likely typos or duplicates, each with the rename that would mend it."""
    from lexforge.store.inventory import names

    languages = signed_pair(project, pair)
    with reading(project) as db:
        kept = names.kept(db, languages.target)
    return [doubt for doubt in every_doubt(project, languages) if doubt.gloss not in kept]


def every_doubt(project: Workspace, pair: Pair) -> list[Doubt]:
    """With those that a reviewer has dismissed."""
    from lexforge.store.inventory import signs

    written, lang = signed_pair(project, pair)
    with reading(project) as db:
        inventory, words = signs.inventory(db, lang), signs.linked_words(db, lang)
        in_text = signs.written_words(db, written, lang)
        folded = signs.folded(db, lang)
    is_known, lemma = _dictionary(written)

    def is_word(word: str) -> bool:
        return in_text.get(word, False) or is_known(word)

    uses = {name: count for name, (count, _) in inventory.items()}
    vouched = {name for name, (_, sure) in inventory.items() if sure}
    found = doubts(Inventory(uses, vouched, words, in_text, is_word, lemma))
    reason = "only the accents differ, so it is read as that sign already"
    return found + [
        Doubt(spelling, name, "folded", reason, count, uses.get(name, count) - count)
        for spelling, name, count in folded
        if sign_key(spelling).lower() != sign_key(name).lower()
        and fold(sign_key(spelling)) == fold(sign_key(name))
    ]
