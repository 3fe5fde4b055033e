"""New entries through a pivot language, filtered by the contexts that words occur in."""
