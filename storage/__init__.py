"""The journal, the outbox and the plan files."""
