"""Grow a bilingual dictionary where little exists, and translate with it."""
