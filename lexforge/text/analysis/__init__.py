"""Analysers: text to Universal Dependencies words, by any of several back ends."""

from lexforge.text.analysis.choice import load
from lexforge.text.analysis.interface import Analyser

__all__ = ["Analyser", "load"]
