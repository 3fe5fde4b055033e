CREATE TABLE migrations (
    format INTEGER NOT NULL,
    application VARCHAR NOT NULL,
    version VARCHAR NOT NULL,
    applied_at TIMESTAMP NOT NULL
);
COMMENT ON TABLE migrations IS 'The formats that this file has been brought to. The highest is its own.';
COMMENT ON COLUMN migrations.format IS 'The format number, from 1';
COMMENT ON COLUMN migrations.application IS 'Always lexforge: marks the file as a store';
COMMENT ON COLUMN migrations.version IS 'The release that applied the step';
COMMENT ON COLUMN migrations.applied_at IS 'When, in UTC';

CREATE TABLE runs (
    id INTEGER NOT NULL,
    command VARCHAR NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    options JSON NOT NULL,
    inputs JSON NOT NULL,
    counts JSON NOT NULL,
    version VARCHAR NOT NULL,
    finished_at TIMESTAMP NOT NULL
);
COMMENT ON TABLE runs IS 'Each use of a method whose results are in the store. A rerun takes the place of the earlier run.';
COMMENT ON COLUMN runs.id IS 'Rises with each run';
COMMENT ON COLUMN runs.command IS 'import, align, terms, expand, triangulate or learn';
COMMENT ON COLUMN runs.source_lang IS 'Language code';
COMMENT ON COLUMN runs.target_lang IS 'Language code';
COMMENT ON COLUMN runs.name IS 'What was read: tells the run from others of the same command';
COMMENT ON COLUMN runs.options IS 'The settings used';
COMMENT ON COLUMN runs.inputs IS 'Each input with its checksum';
COMMENT ON COLUMN runs.counts IS 'The summary that the method gave';
COMMENT ON COLUMN runs.version IS 'The release that made the run';
COMMENT ON COLUMN runs.finished_at IS 'When, in UTC';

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
    parents VARCHAR[] NOT NULL,
    observed BOOLEAN NOT NULL,
    copied BOOLEAN NOT NULL
);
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

CREATE TABLE decisions (
    id INTEGER NOT NULL,
    batch INTEGER NOT NULL,
    entry_id VARCHAR NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    pos VARCHAR NOT NULL,
    target VARCHAR NOT NULL,
    action VARCHAR NOT NULL,
    undoes INTEGER,
    note VARCHAR NOT NULL,
    reviewer VARCHAR NOT NULL,
    decided_at TIMESTAMP NOT NULL
);
COMMENT ON TABLE decisions IS 'What reviewers did. Rows are only ever added.';
COMMENT ON COLUMN decisions.id IS 'Rises with each decision';
COMMENT ON COLUMN decisions.batch IS 'Shared by decisions made in one act, which are undone together';
COMMENT ON COLUMN decisions.entry_id IS 'lexicon.id';
COMMENT ON COLUMN decisions.source_lang IS 'Language code';
COMMENT ON COLUMN decisions.target_lang IS 'Language code';
COMMENT ON COLUMN decisions.source IS 'The source word or words';
COMMENT ON COLUMN decisions.pos IS 'The part of speech, if the reviewer gave one';
COMMENT ON COLUMN decisions.target IS 'The target words or glosses';
COMMENT ON COLUMN decisions.action IS 'accept, reject, reset (back to candidate), note or undo';
COMMENT ON COLUMN decisions.undoes IS 'For an undo, the decision that it takes back';
COMMENT ON COLUMN decisions.note IS 'The words of the reviewer';
COMMENT ON COLUMN decisions.reviewer IS 'Who decided, if known';
COMMENT ON COLUMN decisions.decided_at IS 'When, in UTC';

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
    parents VARCHAR[] NOT NULL,
    source_key VARCHAR NOT NULL,
    target_key VARCHAR NOT NULL
);
COMMENT ON TABLE entries IS 'The lexicon with further columns, computed from evidence and decisions at each write.';
COMMENT ON COLUMN entries.observed_score IS 'The score from observed evidence alone';
COMMENT ON COLUMN entries.other_pos IS 'Further parts of speech, separated by commas';
COMMENT ON COLUMN entries.frequency IS 'How often the source occurs in the corpus that has it most';
COMMENT ON COLUMN entries.note IS 'The latest note of a reviewer';
COMMENT ON COLUMN entries.reason IS 'The strongest evidence, in plain words';
COMMENT ON COLUMN entries.parents IS 'The entries that the strongest evidence rests on';
COMMENT ON COLUMN entries.source_key IS 'The source in lower case without accents, for searching';
COMMENT ON COLUMN entries.target_key IS 'The target in lower case without accents, for searching';

CREATE TABLE sentences (
    run_id INTEGER NOT NULL,
    number INTEGER NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    target VARCHAR NOT NULL,
    source_words VARCHAR[] NOT NULL,
    target_words VARCHAR[] NOT NULL,
    source_tokens VARCHAR[],
    target_tokens VARCHAR[],
    links VARCHAR NOT NULL,
    quality DOUBLE,
    origin VARCHAR NOT NULL,
    line INTEGER NOT NULL,
    start_ms BIGINT,
    end_ms BIGINT,
    signer VARCHAR NOT NULL
);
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

CREATE TABLE rules (
    run_id INTEGER NOT NULL,
    source_lang VARCHAR NOT NULL,
    target_lang VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    sentence_type VARCHAR NOT NULL,
    pattern VARCHAR NOT NULL,
    result VARCHAR NOT NULL,
    count INTEGER NOT NULL,
    total INTEGER NOT NULL
);
COMMENT ON TABLE rules IS 'Transfer rules learned from parallel text.';
COMMENT ON COLUMN rules.run_id IS 'runs.id';
COMMENT ON COLUMN rules.source_lang IS 'Language code';
COMMENT ON COLUMN rules.target_lang IS 'Language code';
COMMENT ON COLUMN rules.kind IS 'What the rule orders, drops or adds';
COMMENT ON COLUMN rules.sentence_type IS 'The type of sentence that it was seen in';
COMMENT ON COLUMN rules.pattern IS 'What the source had';
COMMENT ON COLUMN rules.result IS 'What the target had';
COMMENT ON COLUMN rules.count IS 'How often the pattern gave this result';
COMMENT ON COLUMN rules.total IS 'How often the pattern was seen';

CREATE VIEW lexicon AS
SELECT id, source_lang, target_lang, source, pos, target, score, rank, methods, status
FROM entries;
COMMENT ON VIEW lexicon IS 'One row for each entry. These columns stay the same in every release.';
COMMENT ON COLUMN lexicon.id IS 'Made from the languages and words, so the same in every rebuild';
COMMENT ON COLUMN lexicon.source_lang IS 'Language code';
COMMENT ON COLUMN lexicon.target_lang IS 'Language code';
COMMENT ON COLUMN lexicon.source IS 'The source word or words';
COMMENT ON COLUMN lexicon.pos IS 'The best attested Universal Dependencies tag; empty if unknown';
COMMENT ON COLUMN lexicon.target IS 'The target words or glosses, separated by spaces';
COMMENT ON COLUMN lexicon.score IS 'The estimate, from 0 to 1, that the entry is right. Usable from 0.5';
COMMENT ON COLUMN lexicon.rank IS 'Place among the translations of the source, from 1';
COMMENT ON COLUMN lexicon.methods IS 'The methods that proposed it, strongest first, separated by commas';
COMMENT ON COLUMN lexicon.status IS 'candidate, accepted or rejected';

CREATE VIEW standing_decisions AS
SELECT * FROM decisions
WHERE action <> 'undo' AND id NOT IN (SELECT undoes FROM decisions WHERE undoes IS NOT NULL);
COMMENT ON VIEW standing_decisions IS 'The decisions that have not been undone, with the same columns.';
