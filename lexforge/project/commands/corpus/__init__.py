"""A module for each `lexforge corpus` command."""
