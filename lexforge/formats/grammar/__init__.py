"""The translator's files: grammars and learned rules."""
