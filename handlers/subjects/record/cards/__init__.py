"""Replies about the record, and the files that go with them."""
