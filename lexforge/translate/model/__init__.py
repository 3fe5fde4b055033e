"""A linear model that chooses among what the grammar, the lexicon and a corpus propose."""
