"""Preparing and exploring parallel text: sentence alignment, terms, ranking and phrases."""
