"""Folds over the journal, for people and programs to read afterwards."""
