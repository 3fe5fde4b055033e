"""Annotation tiers: which hold glosses and translations, and how they pair up."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Tiers:
    """The tiers or columns that a user named. Those not named are guessed."""

    text: tuple[str, ...] = ()
    gloss: tuple[str, ...] = ()
