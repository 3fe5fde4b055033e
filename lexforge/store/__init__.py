"""The DuckDB store: its schema, its migrations and every SQL statement."""
