"""Proposing signs for words that have none, from the words that have one."""
