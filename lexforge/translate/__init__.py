"""Translation by transfer on dependency trees, and the learning of its rules."""

UNKNOWN = ("gloss", "spell")
