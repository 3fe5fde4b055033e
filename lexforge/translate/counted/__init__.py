"""Rules counted in a corpus, which make a table that a linguist can read and edit."""
