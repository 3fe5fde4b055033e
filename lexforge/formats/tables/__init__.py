"""Sheets and delimited text as rows, and the choice of their columns."""
