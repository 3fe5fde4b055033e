-- DuckDB 1.0 cannot read a stored list that DuckDB 2 wrote with no item in a whole row group. So a
-- list that may be empty throughout is stored as text, and is a virtual column over that.
ALTER TABLE evidence RENAME TO earlier_evidence;
CREATE TABLE evidence (
    entry_id VARCHAR NOT NULL,
    run_id INTEGER NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    pos VARCHAR NOT NULL,
    target VARCHAR NOT NULL,
    method VARCHAR NOT NULL,
    score DOUBLE NOT NULL,
    reason VARCHAR NOT NULL,
    frequency BIGINT NOT NULL,
    details JSON NOT NULL,
    joined_parents VARCHAR NOT NULL,
    parents VARCHAR[] AS (CASE joined_parents WHEN '' THEN []::VARCHAR[] ELSE string_split(joined_parents, chr(31)) END),
    observed BOOLEAN NOT NULL,
    copied BOOLEAN NOT NULL,
    links DOUBLE,
    sense INTEGER,
    qualifier VARCHAR,
    written_source VARCHAR,
    written_target VARCHAR,
    written_parents VARCHAR
);
INSERT INTO evidence BY NAME
SELECT * EXCLUDE (parents),
    coalesce(array_to_string(parents, chr(31)), '') AS joined_parents
FROM earlier_evidence;
DROP TABLE earlier_evidence;
COMMENT ON TABLE evidence IS 'Each reason that a run gave for an entry.';
COMMENT ON COLUMN evidence.entry_id IS 'lexicon.id';
COMMENT ON COLUMN evidence.run_id IS 'runs.id';
COMMENT ON COLUMN evidence.source_lang IS 'Language code';
COMMENT ON COLUMN evidence.target_lang IS 'Language code';
COMMENT ON COLUMN evidence.source IS 'The source word or words';
COMMENT ON COLUMN evidence.pos IS 'Universal Dependencies tag of the source; empty if unknown';
COMMENT ON COLUMN evidence.target IS 'The target words or glosses, separated by spaces';
COMMENT ON COLUMN evidence.method IS 'The method, such as hmm, import, synonym or pivot';
COMMENT ON COLUMN evidence.score IS 'The estimate, from this reason alone, that the entry is right';
COMMENT ON COLUMN evidence.reason IS 'The reason in plain words';
COMMENT ON COLUMN evidence.frequency IS 'How often the source occurs in the text that the run read';
COMMENT ON COLUMN evidence.details IS 'The numbers of the method: probabilities, counts, Dice, pivots, wordnet path';
COMMENT ON COLUMN evidence.parents IS 'Entries that this rests on. While one is rejected, it does not count';
COMMENT ON COLUMN evidence.observed IS 'Seen in a corpus or dictionary, rather than inferred';
COMMENT ON COLUMN evidence.copied IS 'Read from a lexforge export, so it corroborates nothing';
COMMENT ON COLUMN evidence.links IS 'How often a corpus links the two; NULL for other evidence';
COMMENT ON COLUMN evidence.sense IS 'The number of the sign''s sense, as the dictionary gave it';
COMMENT ON COLUMN evidence.qualifier IS 'What the dictionary put in brackets after the word';
COMMENT ON COLUMN evidence.written_source IS 'The source as the run gave it; NULL when the same';
COMMENT ON COLUMN evidence.written_target IS 'The target as the run gave it; NULL when the same';
COMMENT ON COLUMN evidence.written_parents IS 'joined_parents as the run gave them; NULL when the same';
COMMENT ON COLUMN evidence.joined_parents IS 'How parents is stored';

ALTER TABLE entries RENAME TO earlier_entries;
CREATE TABLE entries (
    id VARCHAR NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    pos VARCHAR NOT NULL,
    target VARCHAR NOT NULL,
    score DOUBLE NOT NULL,
    rank INTEGER NOT NULL,
    methods VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    observed_score DOUBLE NOT NULL,
    other_pos VARCHAR NOT NULL,
    frequency BIGINT NOT NULL,
    note VARCHAR NOT NULL,
    reason VARCHAR NOT NULL,
    joined_parents VARCHAR NOT NULL,
    parents VARCHAR[] AS (CASE joined_parents WHEN '' THEN []::VARCHAR[] ELSE string_split(joined_parents, chr(31)) END),
    source_key VARCHAR NOT NULL,
    target_key VARCHAR NOT NULL,
    sense INTEGER,
    qualifier VARCHAR,
    links DOUBLE
);
INSERT INTO entries BY NAME
SELECT * EXCLUDE (parents),
    coalesce(array_to_string(parents, chr(31)), '') AS joined_parents
FROM earlier_entries;
DROP TABLE earlier_entries;
COMMENT ON TABLE entries IS 'The lexicon with further columns, computed from evidence and decisions at each write.';
COMMENT ON COLUMN entries.observed_score IS 'The score from observed evidence alone';
COMMENT ON COLUMN entries.other_pos IS 'Further parts of speech, separated by commas';
COMMENT ON COLUMN entries.frequency IS 'How often the source occurs in the corpus that has it most';
COMMENT ON COLUMN entries.note IS 'The latest note of a reviewer';
COMMENT ON COLUMN entries.reason IS 'The strongest evidence, in plain words';
COMMENT ON COLUMN entries.parents IS 'The entries that the strongest evidence rests on';
COMMENT ON COLUMN entries.source_key IS 'The source in lower case without accents, for searching';
COMMENT ON COLUMN entries.target_key IS 'The target in lower case without accents, for searching';
COMMENT ON COLUMN entries.sense IS 'The sense of the sign that the word is in; NULL if in none';
COMMENT ON COLUMN entries.qualifier IS 'Which meaning of the word is meant, if a dictionary says';
COMMENT ON COLUMN entries.links IS 'How often corpora link the two; NULL if none does';
COMMENT ON COLUMN entries.joined_parents IS 'How parents is stored';

ALTER TABLE sentences RENAME TO earlier_sentences;
CREATE TABLE sentences (
    run_id INTEGER NOT NULL,
    number INTEGER NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    target VARCHAR NOT NULL,
    joined_source_words VARCHAR,
    source_words VARCHAR[] AS (CASE
        WHEN joined_source_words IS NULL THEN string_split(source, ' ')
        WHEN joined_source_words = '' THEN []::VARCHAR[]
        ELSE string_split(joined_source_words, chr(31))
    END),
    joined_target_words VARCHAR,
    target_words VARCHAR[] AS (CASE
        WHEN joined_target_words IS NULL THEN string_split(target, ' ')
        WHEN joined_target_words = '' THEN []::VARCHAR[]
        ELSE string_split(joined_target_words, chr(31))
    END),
    joined_source_tokens VARCHAR,
    source_tokens VARCHAR[] AS (string_split(joined_source_tokens, chr(31))),
    joined_target_tokens VARCHAR,
    target_tokens VARCHAR[] AS (string_split(joined_target_tokens, chr(31))),
    links VARCHAR NOT NULL,
    quality DOUBLE,
    origin VARCHAR NOT NULL,
    line INTEGER NOT NULL,
    start_ms BIGINT,
    end_ms BIGINT,
    signer VARCHAR NOT NULL,
    joined_gloss_starts_ms VARCHAR,
    gloss_starts_ms BIGINT[] AS (string_split(joined_gloss_starts_ms, ' ')::BIGINT[]),
    joined_gloss_ends_ms VARCHAR,
    gloss_ends_ms BIGINT[] AS (string_split(joined_gloss_ends_ms, ' ')::BIGINT[])
);
INSERT INTO sentences BY NAME
SELECT * EXCLUDE (source_words, target_words, source_tokens, target_tokens),
    coalesce(array_to_string(source_words, chr(31)), '') AS joined_source_words, coalesce(array_to_string(target_words, chr(31)), '') AS joined_target_words,
    array_to_string(source_tokens, chr(31)) AS joined_source_tokens, array_to_string(target_tokens, chr(31)) AS joined_target_tokens
FROM earlier_sentences;
DROP TABLE earlier_sentences;
COMMENT ON TABLE sentences IS 'The sentence pairs that were aligned, with their word links.';
COMMENT ON COLUMN sentences.run_id IS 'runs.id';
COMMENT ON COLUMN sentences.number IS 'Position within the run, from 1';
COMMENT ON COLUMN sentences.source_lang IS 'Language code';
COMMENT ON COLUMN sentences.target_lang IS 'Language code';
COMMENT ON COLUMN sentences.source IS 'The source side as written';
COMMENT ON COLUMN sentences.target IS 'The target side as written';
COMMENT ON COLUMN sentences.source_words IS 'The source words as entries spell them';
COMMENT ON COLUMN sentences.target_words IS 'The target words as entries spell them';
COMMENT ON COLUMN sentences.source_tokens IS 'Each source word as written; NULL when the same';
COMMENT ON COLUMN sentences.target_tokens IS 'Each target word as written; NULL when the same';
COMMENT ON COLUMN sentences.links IS 'Pairs i-j of source and target positions, from 0';
COMMENT ON COLUMN sentences.quality IS 'How well the two sides translate each other, from 0 to 1';
COMMENT ON COLUMN sentences.origin IS 'The file or recording';
COMMENT ON COLUMN sentences.line IS 'The line in the file; 0 where it has none';
COMMENT ON COLUMN sentences.start_ms IS 'Where the sentence starts in the video, in milliseconds';
COMMENT ON COLUMN sentences.end_ms IS 'Where it ends';
COMMENT ON COLUMN sentences.signer IS 'The participant, as the file names them';
COMMENT ON COLUMN sentences.gloss_starts_ms IS 'Where each gloss starts in the video; NULL if unknown';
COMMENT ON COLUMN sentences.gloss_ends_ms IS 'Where each gloss ends';
COMMENT ON COLUMN sentences.joined_source_words IS 'How source_words is stored; NULL if it is source, split at spaces';
COMMENT ON COLUMN sentences.joined_target_words IS 'How target_words is stored; NULL if it is target, split at spaces';
COMMENT ON COLUMN sentences.joined_source_tokens IS 'How source_tokens is stored';
COMMENT ON COLUMN sentences.joined_target_tokens IS 'How target_tokens is stored';
COMMENT ON COLUMN sentences.joined_gloss_starts_ms IS 'How gloss_starts_ms is stored';
COMMENT ON COLUMN sentences.joined_gloss_ends_ms IS 'How gloss_ends_ms is stored';

ALTER TABLE decisions ADD COLUMN uid VARCHAR;
ALTER TABLE decisions ADD COLUMN act VARCHAR;
ALTER TABLE decisions ADD COLUMN entered_by VARCHAR;
ALTER TABLE decisions ADD COLUMN value VARCHAR;
ALTER TABLE decisions ADD COLUMN number INTEGER;
ALTER TABLE decisions ADD COLUMN anchor VARCHAR;
ALTER TABLE decisions ADD COLUMN format INTEGER;
COMMENT ON COLUMN decisions.id IS 'Rises with each decision that reaches this copy of the store';
COMMENT ON COLUMN decisions.entry_id IS 'lexicon.id at the time; empty for a decision on a sign or a sentence';
COMMENT ON COLUMN decisions.action IS 'accept, reject, reset (back to candidate), note, sense, rename, keep (a sign''s name), sign note, translation or undo';
COMMENT ON COLUMN decisions.uid IS 'The same in every copy of the store. Decisions count in its order';
COMMENT ON COLUMN decisions.act IS 'As batch, but the same in every copy';
COMMENT ON COLUMN decisions.entered_by IS 'Who imported the decision from a reviewer''s sheet; otherwise NULL';
COMMENT ON COLUMN decisions.value IS 'For a rename, the new name';
COMMENT ON COLUMN decisions.number IS 'The sense that is meant; for a rename, how many senses the new name had';
COMMENT ON COLUMN decisions.anchor IS 'The glosses under the names that they had before any rename; NULL when the same';
COMMENT ON COLUMN decisions.format IS 'The format of the store in which it was made';

CREATE TABLE sign_records (
    run_id INTEGER NOT NULL,
    lang VARCHAR NOT NULL,
    written VARCHAR NOT NULL,
    gloss VARCHAR NOT NULL,
    uses BIGINT NOT NULL,
    listed BOOLEAN NOT NULL,
    note VARCHAR NOT NULL,
    joined_ids VARCHAR NOT NULL,
    ids VARCHAR[] AS (CASE joined_ids WHEN '' THEN []::VARCHAR[] ELSE string_split(joined_ids, chr(31)) END),
    fields JSON NOT NULL
);
COMMENT ON TABLE sign_records IS 'What each corpus or dictionary says of a sign, for each way that it writes it.';
COMMENT ON COLUMN sign_records.run_id IS 'runs.id';
COMMENT ON COLUMN sign_records.lang IS 'The sign language';
COMMENT ON COLUMN sign_records.written IS 'The spelling';
COMMENT ON COLUMN sign_records.gloss IS 'The run''s usual spelling of that sign';
COMMENT ON COLUMN sign_records.uses IS 'How often a corpus writes it so';
COMMENT ON COLUMN sign_records.listed IS 'Whether a dictionary lists it';
COMMENT ON COLUMN sign_records.note IS 'The dictionary''s note on the sign';
COMMENT ON COLUMN sign_records.joined_ids IS 'How ids is stored';
COMMENT ON COLUMN sign_records.ids IS 'Its ids in other systems, each as system:id';
COMMENT ON COLUMN sign_records.fields IS 'The dictionary''s other columns, kept for export';

CREATE TABLE clips (
    run_id INTEGER NOT NULL,
    lang VARCHAR NOT NULL,
    written VARCHAR NOT NULL,
    location VARCHAR NOT NULL,
    start_ms BIGINT,
    end_ms BIGINT
);
COMMENT ON TABLE clips IS 'Videos that show one sign.';
COMMENT ON COLUMN clips.run_id IS 'runs.id';
COMMENT ON COLUMN clips.lang IS 'The sign language';
COMMENT ON COLUMN clips.written IS 'The sign, as the run spelled it';
COMMENT ON COLUMN clips.location IS 'A path from the project''s folder, or an address';
COMMENT ON COLUMN clips.start_ms IS 'Where the sign starts; NULL for the whole video';
COMMENT ON COLUMN clips.end_ms IS 'Where it ends';

CREATE TABLE media (
    run_id INTEGER NOT NULL,
    origin VARCHAR NOT NULL,
    number INTEGER NOT NULL,
    location VARCHAR NOT NULL,
    time_origin_ms BIGINT NOT NULL
);
COMMENT ON TABLE media IS 'The videos of each recording. The times of sentences are those of the first.';
COMMENT ON COLUMN media.run_id IS 'runs.id';
COMMENT ON COLUMN media.origin IS 'sentences.origin';
COMMENT ON COLUMN media.number IS 'Its place among the recording''s videos, from 1';
COMMENT ON COLUMN media.location IS 'A path from the project''s folder, or an address';
COMMENT ON COLUMN media.time_origin_ms IS 'ELAN''s TIME_ORIGIN: where in this video the annotations'' clock starts';

CREATE TABLE former_names (lang VARCHAR NOT NULL, name VARCHAR NOT NULL);
COMMENT ON TABLE former_names IS 'The glosses of a store of format 1, which may be rewritten ones.';
COMMENT ON COLUMN former_names.lang IS 'The sign language';
COMMENT ON COLUMN former_names.name IS 'One gloss or several';

CREATE TABLE former_ids (id VARCHAR NOT NULL, entry_id VARCHAR NOT NULL);
COMMENT ON TABLE former_ids IS 'The ids that entries had before their signs were named otherwise.';
COMMENT ON COLUMN former_ids.id IS 'The former id';
COMMENT ON COLUMN former_ids.entry_id IS 'lexicon.id';

CREATE TABLE sign_names (
    lang VARCHAR NOT NULL,
    gloss VARCHAR NOT NULL,
    key VARCHAR NOT NULL,
    origin VARCHAR NOT NULL,
    uses BIGINT NOT NULL,
    written VARCHAR NOT NULL
);
COMMENT ON TABLE sign_names IS 'One row for each sign. Computed at each write; read the view signs.';
COMMENT ON COLUMN sign_names.lang IS 'The sign language';
COMMENT ON COLUMN sign_names.gloss IS 'Its name';
COMMENT ON COLUMN sign_names.key IS 'The name less what cannot tell signs apart';
COMMENT ON COLUMN sign_names.origin IS 'The name that its id is made from, which no rename changes';
COMMENT ON COLUMN sign_names.uses IS 'How often the corpora use it';
COMMENT ON COLUMN sign_names.written IS 'The name that it would have without renames';

CREATE TABLE spellings (
    lang VARCHAR NOT NULL,
    written VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    sense_offset INTEGER NOT NULL,
    whole BOOLEAN NOT NULL
);
COMMENT ON TABLE spellings IS 'Glosses that go by another name now. Computed at each write.';
COMMENT ON COLUMN spellings.lang IS 'The sign language';
COMMENT ON COLUMN spellings.written IS 'One gloss or several, as somebody wrote them';
COMMENT ON COLUMN spellings.name IS 'What the lexicon calls them';
COMMENT ON COLUMN spellings.sense_offset IS 'Added to their sense numbers, after a merge';
COMMENT ON COLUMN spellings.whole IS 'False where format 1 had one gloss for this sign and others';

CREATE TABLE decided (
    decision_id INTEGER NOT NULL,
    entry_id VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    target VARCHAR NOT NULL,
    sense INTEGER
);
COMMENT ON TABLE decided IS 'What each decision bears on, under today''s names. Computed at each write.';
COMMENT ON COLUMN decided.decision_id IS 'decisions.id';
COMMENT ON COLUMN decided.entry_id IS 'lexicon.id; empty for a decision on a sign or a sentence';
COMMENT ON COLUMN decided.source IS 'The source word or words';
COMMENT ON COLUMN decided.target IS 'The target words or glosses';
COMMENT ON COLUMN decided.sense IS 'The sense, as it is now numbered';

CREATE TABLE models (
    run_id INTEGER NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    model BLOB NOT NULL
);
COMMENT ON TABLE models IS 'What the translator learned.';
COMMENT ON COLUMN models.run_id IS 'runs.id';
COMMENT ON COLUMN models.source_lang IS 'Language code';
COMMENT ON COLUMN models.target_lang IS 'Language code';
COMMENT ON COLUMN models.model IS 'Its weights by the name of each feature, as JSON packed with gzip';

CREATE TABLE skips (reviewer VARCHAR NOT NULL, entry_id VARCHAR NOT NULL);
COMMENT ON TABLE skips IS 'The entries that each reviewer has put off.';
COMMENT ON COLUMN skips.reviewer IS 'Who skipped';
COMMENT ON COLUMN skips.entry_id IS 'lexicon.id';

CREATE OR REPLACE VIEW standing_decisions AS
SELECT * FROM decisions
WHERE action <> 'undo' AND id NOT IN (SELECT undoes FROM decisions WHERE undoes IS NOT NULL);
COMMENT ON VIEW standing_decisions IS 'The decisions that have not been undone, with the same columns.';

CREATE VIEW current_decisions AS
SELECT d.id, uid, act, decided.entry_id, source_lang, target_lang, decided.source, pos,
    decided.target, action, sense, value, note, reviewer, decided_at
FROM standing_decisions AS d JOIN decided ON decision_id = d.id;
COMMENT ON VIEW current_decisions IS 'The standing decisions, under the names that their signs have now.';

CREATE VIEW sign_uses AS
SELECT lang, coalesce(name, word) AS gloss, coalesce(token, word) AS written, run_id, number,
    origin, line, signer, start_ms, end_ms
FROM (
    SELECT target_lang AS lang, unnest(target_words) AS word, unnest(target_tokens) AS token,
        run_id, number, origin, line, signer,
        unnest(gloss_starts_ms) AS start_ms, unnest(gloss_ends_ms) AS end_ms
    FROM sentences WHERE target_lang IN (SELECT lang FROM sign_names)
    UNION ALL
    SELECT source_lang, unnest(source_words), unnest(source_tokens), run_id, number, origin, line,
        signer, unnest(gloss_starts_ms), unnest(gloss_ends_ms)
    FROM sentences WHERE source_lang IN (SELECT lang FROM sign_names)
) AS uses LEFT JOIN (SELECT lang, written AS word, name FROM spellings WHERE whole) AS named
    USING (lang, word);
COMMENT ON VIEW sign_uses IS 'Each use of a sign in a corpus: as written, in which sentence, and when in the video.';

CREATE VIEW sign_words AS
SELECT target_lang AS lang, target AS gloss, source_lang AS word_lang, source AS word, id, sense,
    qualifier, score, status
FROM entries WHERE target_lang IN (SELECT lang FROM sign_names)
UNION ALL
SELECT source_lang, source, target_lang, target, id, sense, qualifier, score, status
FROM entries WHERE source_lang IN (SELECT lang FROM sign_names);
COMMENT ON VIEW sign_words IS 'The entries of sign languages, read from the side of the glosses.';

CREATE VIEW sign_notes AS
SELECT CASE WHEN source = '' THEN target_lang ELSE source_lang END AS lang,
    source || target AS gloss, sense, arg_max(note, uid) AS note
FROM current_decisions WHERE action = 'sign note' GROUP BY 1, 2, 3;
COMMENT ON VIEW sign_notes IS 'The latest note of a reviewer on each sign, where sense is NULL, and on each sense.';

CREATE VIEW senses AS
SELECT grouped.lang, grouped.gloss, grouped.sense AS number, words,
    coalesce(note, qualifiers, '') AS note
FROM (
    SELECT lang, gloss, sense, list(word ORDER BY score DESC, word) AS words,
        string_agg(DISTINCT qualifier, '; ' ORDER BY qualifier) AS qualifiers
    FROM sign_words WHERE sense IS NOT NULL AND status <> 'rejected' GROUP BY 1, 2, 3
) AS grouped LEFT JOIN sign_notes USING (lang, gloss, sense);
COMMENT ON VIEW senses IS 'One row for each sense of a sign. These columns stay in every later release.';
COMMENT ON COLUMN senses.lang IS 'The sign language';
COMMENT ON COLUMN senses.gloss IS 'signs.gloss';
COMMENT ON COLUMN senses.number IS 'Its place among the sign''s senses, from 1';
COMMENT ON COLUMN senses.words IS 'Its words, best first';
COMMENT ON COLUMN senses.note IS 'A reviewer''s note, or else the dictionary''s qualifiers';

CREATE VIEW signs AS
WITH whole AS (SELECT lang, written, name FROM spellings WHERE whole)
SELECT 's' || left(md5(lang || chr(9) || origin), 16) AS id, lang, gloss,
    coalesce(spelled.spellings, []) AS spellings, coalesce(words, []) AS words,
    coalesce(noted.note, recorded.note, '') AS note, coalesce(filmed.clips, []) AS clips, uses,
    coalesce(other_ids, []) AS other_ids
FROM sign_names
LEFT JOIN (
    SELECT lang, name AS gloss, list(written ORDER BY written) AS spellings FROM whole GROUP BY 1, 2
) AS spelled USING (lang, gloss)
LEFT JOIN (
    SELECT lang, gloss, list(word ORDER BY score DESC, word) AS words FROM sign_words
    WHERE status = 'accepted' OR status = 'candidate' AND score >= 0.5 GROUP BY 1, 2
) AS worded USING (lang, gloss)
LEFT JOIN (SELECT lang, gloss, note FROM sign_notes WHERE sense IS NULL) AS noted USING (lang, gloss)
LEFT JOIN (
    SELECT lang, coalesce(name, written) AS gloss,
        string_agg(DISTINCT note, '; ' ORDER BY note) FILTER (WHERE note <> '') AS note,
        list_sort(list_distinct(flatten(list(ids)))) AS other_ids
    FROM sign_records LEFT JOIN whole USING (lang, written) WHERE listed GROUP BY 1, 2
) AS recorded USING (lang, gloss)
LEFT JOIN (
    SELECT lang, coalesce(name, written) AS gloss, list(location ORDER BY run_id, location) AS clips
    FROM clips LEFT JOIN whole USING (lang, written) GROUP BY 1, 2
) AS filmed USING (lang, gloss);
COMMENT ON VIEW signs IS 'One row for each sign. These columns stay in every later release.';
COMMENT ON COLUMN signs.id IS 'Stays the same when the sign is renamed';
COMMENT ON COLUMN signs.lang IS 'The sign language';
COMMENT ON COLUMN signs.gloss IS 'Its ID-gloss: a reviewer''s, else a dictionary''s, else the corpus''s commonest';
COMMENT ON COLUMN signs.spellings IS 'The other ways in which it has been written';
COMMENT ON COLUMN signs.words IS 'The words of its usable entries, best first';
COMMENT ON COLUMN signs.note IS 'A reviewer''s note, or else the dictionary''s';
COMMENT ON COLUMN signs.clips IS 'Its videos: paths from the project''s folder, or addresses';
COMMENT ON COLUMN signs.uses IS 'How often the corpora use it. The view sign_uses has each use';
COMMENT ON COLUMN signs.other_ids IS 'Its ids in other systems, each as system:id';
