"""Commands that span subjects."""
