"""The workbench: pages for searching, reviewing and translating, served to this machine alone."""
