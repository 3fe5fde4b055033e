"""A project's folder, settings and store, and what several commands share."""
