"""Decoding files, tokens, glosses and analysers."""
