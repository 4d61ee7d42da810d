"""The only writer of the database: turns each input into journal entries and outbox rows."""
