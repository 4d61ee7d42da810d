"""Test pages, readiness, reloading the plan, redaction, and word of outages."""
