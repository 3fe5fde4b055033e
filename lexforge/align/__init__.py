"""Word alignment: from parallel sentences to links, probabilistic dictionaries and entries."""
