"""Compiled loops and sparse tables, which know nothing of corpora or models."""
