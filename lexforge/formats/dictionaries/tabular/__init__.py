"""Dictionaries in tables that other people and programs made."""
