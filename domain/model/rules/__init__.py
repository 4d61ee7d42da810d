"""The rules that a county's plan can set, by subject."""
