"""Files to records and back, with a folder for each kind of file."""
