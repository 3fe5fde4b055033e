"""Keeping the store under its signs' present names, and finding the name for a spelling."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from lexforge.languages import Pair, is_signed
from lexforge.store.inventory import naming
from lexforge.store.inventory.naming import Naming, Rename, Writing
from lexforge.store.loading import load
from lexforge.store.schema import Connection, id_of
from lexforge.text.decoding import fold
from lexforge.text.sign_names import sign_key, split_signs

_SIDES = ("source", "target")
# A large dictionary's glosses are mostly plain, and like no other. SQL names those by itself.
_PLAIN = r"NOT regexp_matches(text, '[\s\[(\x22]')"
_LOOSE_KEY = "replace(upper(translate(text, ' _-[]', '')), 'ẞ', 'SS')"


def signed_pairs(db: Connection) -> list[Pair]:
    """The pairs with a sign language that a run or a reviewer has worked on."""
    rows = db.execute(
        "SELECT source_lang, target_lang FROM runs"
        " UNION SELECT source_lang, target_lang FROM decisions ORDER BY ALL"
    ).fetchall()
    return [Pair(*row) for row in rows if any(map(is_signed, row))]


def _given(side: str) -> str:
    """SQL for a decision's side as it was meant. The anchor is that of the side with glosses."""
    signed = "target_lang IN (SELECT lang FROM sign_names)"
    anchored = signed if side == "target" else f"NOT ({signed})"
    return f"if(anchor IS NOT NULL AND action <> 'rename' AND {anchored}, anchor, {side})"


def _gather_writings(db: Connection, lang: str) -> None:
    """Fill the table `writings`. A `lone` one is a whole sign that nothing else comes near."""
    sides = " UNION ALL ".join(
        f"""
        SELECT coalesce(written_{side}, {side}),
            max(CASE WHEN copied OR NOT observed THEN {naming.INFERRED}
                WHEN method = 'import' THEN {naming.LISTED} ELSE {naming.SIGNED} END),
            false, 0, '', min(run_id)
        FROM evidence WHERE {side}_lang = $1 GROUP BY 1
        UNION ALL
        SELECT {_given(side)}, max(
            if(action = 'accept' AND id IN (SELECT id FROM standing_decisions),
                {naming.ACCEPTED}, {naming.MENTIONED})), false, 0, '', 0
        FROM decisions WHERE {side}_lang = $1 AND {side} <> '' AND action <> 'translation'
        GROUP BY 1
        """
        for side in _SIDES
    )
    db.execute(
        f"""
        CREATE OR REPLACE TEMP TABLE writings AS
        WITH given(text, authority, single, uses, usual, run) AS MATERIALIZED (
            SELECT written, if(listed, {naming.LISTED}, {naming.SIGNED}), true, uses,
                if(gloss = written, '', gloss), run_id
            FROM sign_records WHERE lang = $1
            UNION ALL SELECT DISTINCT written, {naming.FILMED}, true, 0, '', 0
            FROM clips WHERE lang = $1
            UNION ALL {sides}
        ), others(text) AS MATERIALIZED (
            SELECT text FROM given WHERE NOT {_PLAIN}
            UNION ALL SELECT usual FROM given WHERE usual <> ''
            UNION ALL
            SELECT unnest([source || target, value]) FROM decisions WHERE action = 'rename'
        ), crowded AS (
            SELECT {_LOOSE_KEY} AS key FROM (
                SELECT text FROM given WHERE {_PLAIN} UNION ALL FROM others
                UNION ALL SELECT unnest(string_split(text, ' ')) FROM others
                UNION ALL SELECT unnest(regexp_extract_all(text, '\\[[^]]*]')) FROM others
            ) GROUP BY 1 HAVING count(*) > 1
        )
        SELECT *, {_PLAIN} AND usual = '' AND authority >= {naming.INFERRED}
            AND {_LOOSE_KEY} NOT IN (FROM crowded)
            AND NOT EXISTS (FROM former_names WHERE lang = $1) AS lone
        FROM given
        """,
        [lang],
    )


def renames(db: Connection, lang: str) -> list[Rename]:
    """The standing renames, in the order in which they count."""
    rows = db.execute(
        "SELECT source || target, value, number, anchor FROM standing_decisions"
        " WHERE action = 'rename' AND if(source = '', target_lang, source_lang) = ? ORDER BY uid",
        [lang],
    ).fetchall()
    return list(map(Rename._make, rows))


def kept(db: Connection, lang: str) -> set[str]:
    """The names that a reviewer has said are right. That does not pass to a later name."""
    query = "SELECT target FROM standing_decisions WHERE action = 'keep' AND target_lang = ?"
    return {name for (name,) in db.execute(query, [lang]).fetchall()}


def name_signs(db: Connection, lang: str, fold: bool = True) -> bool:
    """Work out a language's signs again, and say whether any spelling now has another name."""
    former = db.execute("SELECT name FROM former_names WHERE lang = ?", [lang]).fetchall()
    _gather_writings(db, lang)
    rows = db.execute("SELECT * EXCLUDE (lone) FROM writings WHERE NOT lone").fetchall()
    writings = list(map(Writing._make, rows))
    named = Naming(writings, renames(db, lang), [name for (name,) in former], fold)
    db.execute("DELETE FROM sign_names WHERE lang = ?", [lang])
    db.execute(
        "INSERT INTO sign_names SELECT $1, text, replace(text, '_', '-') AS key, key, uses, text"
        " FROM writings WHERE lone ORDER BY key",
        [lang],
    )
    signs = sorted(named.signs(), key=lambda sign: sign.key)
    columns = " ".join(naming.SignName._fields)
    load(db, "INSERT INTO sign_names SELECT $1, * FROM batch", columns, signs, [lang])
    spellings = set(named.respellings())
    before = db.execute("SELECT * EXCLUDE (lang) FROM spellings WHERE lang = ?", [lang]).fetchall()
    if changed := spellings != set(before):
        db.execute("DELETE FROM spellings WHERE lang = ?", [lang])
        columns = " ".join(naming.Respelling._fields)
        load(
            db, "INSERT INTO spellings SELECT $1, * FROM batch", columns, sorted(spellings), [lang]
        )
    return changed


def _named(source: str, target: str) -> str:
    """SQL that joins a row to `s` and `t`, the spellings of two of its texts."""
    return f"""
        LEFT JOIN spellings AS s ON s.whole AND s.lang = source_lang AND s.written = {source}
        LEFT JOIN spellings AS t ON t.whole AND t.lang = target_lang AND t.written = {target}
    """


def resolve_decisions(db: Connection, after: int = 0) -> None:
    """Fill `decided` for the decisions after this id.

    One of format 1, made on a gloss that stood for several signs, holds for each of those that
    has evidence for the same word.
    """
    db.execute("DELETE FROM decided WHERE decision_id > ?", [after])
    db.execute(
        f"""
        INSERT INTO decided
        WITH given AS (
            SELECT id, format, source_lang, target_lang, number, action,
                {_given("source")} AS given_source, {_given("target")} AS given_target
            FROM decisions WHERE id > ? AND action <> 'undo'
        ), named AS MATERIALIZED (
            SELECT given.*, coalesce(s.name, given_source) AS source,
                if(action = 'translation', given_target, coalesce(t.name, given_target)) AS target,
                nullif(number, 0) + coalesce(t.sense_offset, s.sense_offset, 0) AS sense
            FROM given {_named("given_source", "given_target")}
        ), heirs AS MATERIALIZED (
            SELECT * FROM (
                SELECT id, source_lang, target_lang, if(lang = target_lang, source, name) AS source,
                    if(lang = target_lang, name, target) AS target
                FROM named JOIN spellings ON NOT whole AND lang IN (source_lang, target_lang)
                    AND written = if(lang = target_lang, given_target, given_source)
                WHERE format = 1
            ) WHERE {id_of()} IN (
                SELECT entry_id FROM evidence WHERE EXISTS (FROM spellings WHERE NOT whole)
            )
        )
        SELECT id, if(source = '' OR target = '' OR action = 'translation', '', {id_of()}),
            source, target, if(action = 'rename', NULL, sense)
        FROM named WHERE id NOT IN (SELECT id FROM heirs) OR {id_of()} IN (
            SELECT entry_id FROM evidence WHERE source IN (SELECT source FROM heirs)
        )
        UNION ALL SELECT id, {id_of()}, source, target, NULL FROM heirs
        """,
        [after],
    )


def follow(db: Connection) -> None:
    """Bring evidence and decisions under the present names, keeping what was written."""
    written = [f"coalesce(written_{side}, e.{side})" for side in _SIDES]
    db.execute(
        f"""
        CREATE OR REPLACE TEMP TABLE moved AS
        SELECT *, {id_of()} AS new_id FROM (
            SELECT e.rowid AS row, entry_id AS old_id, source_lang, target_lang,
                coalesce(s.name, {written[0]}) AS source, coalesce(t.name, {written[1]}) AS target,
                {written[0]} AS given_source, {written[1]} AS given_target
            FROM evidence AS e {_named(*written)}
        ) WHERE old_id <> new_id;
        UPDATE evidence SET entry_id = new_id, source = moved.source, target = moved.target,
            written_source = nullif(given_source, moved.source),
            written_target = nullif(given_target, moved.target)
        FROM moved WHERE evidence.rowid = moved.row;
        CREATE OR REPLACE TEMP TABLE decided_before AS FROM decided;
        """
    )
    resolve_decisions(db)
    db.execute(
        """
        CREATE OR REPLACE TEMP TABLE present AS
        SELECT entry_id FROM evidence UNION SELECT entry_id FROM decided;
        CREATE OR REPLACE TEMP TABLE gone AS
        SELECT old_id, min(new_id) AS new_id FROM (
            SELECT old_id, new_id FROM moved UNION ALL
            SELECT decided_before.entry_id, decided.entry_id
            FROM decided_before JOIN decided USING (decision_id)
        ) WHERE old_id NOT IN (FROM present) GROUP BY old_id;
        UPDATE former_ids SET entry_id = new_id FROM gone WHERE entry_id = old_id;
        DELETE FROM former_ids WHERE id IN (FROM present) OR id IN (SELECT old_id FROM gone);
        INSERT INTO former_ids FROM gone;
        UPDATE evidence
        SET joined_parents = now.parents, written_parents = nullif(given, now.parents)
        FROM (
            SELECT row, any_value(given) AS given,
                string_agg(coalesce(entry_id, parent), chr(31) ORDER BY place) AS parents
            FROM (
                SELECT rowid AS row, coalesce(written_parents, joined_parents) AS given,
                    string_split(given, chr(31)) AS each, unnest(each) AS parent,
                    generate_subscripts(each, 1) AS place
                FROM evidence WHERE joined_parents <> ''
            ) LEFT JOIN former_ids ON id = parent GROUP BY row
        ) AS now WHERE evidence.rowid = now.row AND joined_parents <> now.parents;
        -- A gloss that format 1 made of several signs is none itself, once nothing is under it.
        DELETE FROM sign_names
        WHERE uses = 0 AND gloss = written
            AND (lang, gloss) IN (SELECT (lang, written) FROM spellings WHERE NOT whole)
            AND gloss NOT IN (
                SELECT unnest([source, target]) FROM evidence
                UNION ALL SELECT unnest([source, target]) FROM decided
                UNION ALL SELECT written FROM sign_records UNION ALL SELECT written FROM clips
            );
        """
    )


def rename_all(db: Connection, languages: Iterable[str]) -> set[Pair]:
    """Name these languages' signs again, and give the pairs whose entries must be made anew."""
    signed = sorted(set(filter(is_signed, languages)))
    changed = {lang for lang in signed if name_signs(db, lang)}
    if signed and (changed or db.execute("SELECT count(*) FROM spellings").fetchall() != [(0,)]):
        follow(db)
    return {pair for pair in signed_pairs(db) if changed.intersection(pair)} if changed else set()


def spaced(db: Connection, lang: str) -> set[str]:
    """The keys of the signs that have or had a name with spaces, for `split_signs`."""
    rows = db.execute(
        """
        SELECT gloss FROM sign_names WHERE lang = $1 AND contains(gloss, ' ')
        UNION SELECT written FROM sign_records WHERE lang = $1 AND contains(written, ' ')
        """,
        [lang],
    ).fetchall()
    return {sign_key(name) for (name,) in rows}


def present_names(db: Connection, lang: str) -> dict[str, str]:
    """By key, the name of each sign that a file outside the store may spell otherwise."""
    rows = db.execute(
        """
        SELECT gloss, gloss FROM sign_names WHERE lang = $1 AND regexp_matches(key, '[-(]')
        UNION ALL SELECT written, name FROM spellings WHERE lang = $1 AND whole
        """,
        [lang],
    ).fetchall()
    # A gloss that a reviewer has only rejected is no sign, but that decision must find its entry.
    rejected = db.execute(
        "SELECT gloss FROM sign_words WHERE lang = ? AND status = 'rejected'"
        " AND regexp_matches(gloss, '[-_]')",
        [lang],
    ).fetchall()
    mentioned = [(sign, sign) for (glosses,) in rejected for sign in split_signs(glosses)]
    return {sign_key(written): name for written, name in (*mentioned, *rows)}


def _candidates(db: Connection, lang: str, sign: str) -> Sequence[tuple[str, str]]:
    """The spellings that may be meant by what was typed, each with its sign's name."""
    letters = "".join(filter(str.isalnum, fold(sign)))
    alike = "regexp_replace(strip_accents(lower({})), '[^\\pL\\pN]', '', 'g') = $2"
    exact = db.execute(
        "SELECT gloss, gloss FROM sign_names WHERE lang = ? AND key = ?", [lang, sign_key(sign)]
    ).fetchall()
    return (
        exact
        or db.execute(
            f"""
            SELECT written, name FROM spellings WHERE lang = $1 AND {alike.format("written")}
                AND (whole OR written NOT IN (SELECT written FROM spellings WHERE whole))
            UNION ALL SELECT gloss, gloss FROM sign_names WHERE lang = $1 AND {alike.format("key")}
            """,
            [lang, letters],
        ).fetchall()
    )


def meant(db: Connection, lang: str, sign: str, any_accents: bool = False) -> list[str]:
    """The names of the signs that a typed gloss may stand for, if its case needs help."""
    candidates = _candidates(db, lang, sign)
    for same in (str, str.lower, fold)[: 2 + any_accents]:
        found = {n: "" for w, n in candidates if same(sign_key(w)) == same(sign_key(sign))}
        if found:
            return sorted(found, key=lambda name: (name != sign, name))
    return []


def owner(db: Connection, lang: str, spelling: str) -> str | None:
    """The name of the sign that is or was spelled so, by its key."""
    found = (
        name for w, name in _candidates(db, lang, spelling) if sign_key(w) == sign_key(spelling)
    )
    return next(found, None)


def as_named(db: Connection, lang: str, glosses: str, otherwise: Callable[[str], str] = str) -> str:
    """Typed glosses, with each sign that the store knows under its name."""
    found = ((sign, meant(db, lang, sign)) for sign in split_signs(glosses, spaced(db, lang)))
    return " ".join(names[0] if len(names) == 1 else otherwise(sign) for sign, names in found)


def writings_of(db: Connection, lang: str, name: str) -> list[str]:
    """A name and its other spellings."""
    query = "SELECT written FROM spellings WHERE lang = ? AND name = ? AND whole ORDER BY 1"
    return [name, *(written for (written,) in db.execute(query, [lang, name]).fetchall())]


def anchors(db: Connection, lang: str) -> dict[str, str]:
    """For each name that a rename alone gave, a spelling that is the sign's without the rename."""
    query = "SELECT gloss, written FROM sign_names WHERE lang = ? AND gloss <> written"
    return dict(db.execute(query, [lang]).fetchall())


def origins(db: Connection, lang: str) -> dict[str, str]:
    """Each sign's name, with the one that its ids are made from."""
    query = "SELECT gloss, origin FROM sign_names WHERE lang = ?"
    return dict(db.execute(query, [lang]).fetchall())


def all_named(db: Connection, lang: str, signs: Iterable[str]) -> bool:
    """Whether each of these is the name of a sign that a run gave, as it stands."""
    wanted = sorted(set(signs))
    [(found,)] = db.execute(
        "SELECT count(*) FROM sign_names WHERE lang = ? AND gloss IN (SELECT unnest(?::VARCHAR[]))",
        [lang, wanted],
    ).fetchall()
    return bool(found == len(wanted))
