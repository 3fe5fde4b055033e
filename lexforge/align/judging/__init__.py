"""From an alignment to scored entries: the candidates, what speaks for each, and its score."""
