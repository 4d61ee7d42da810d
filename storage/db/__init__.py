"""The database: the journal, the outbox and their other tables, on SQLite or PostgreSQL."""
