"""What each command does: joins files, methods and the store."""
