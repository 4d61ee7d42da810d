"""Conversation: words and taps become decisions; events and state become cards."""
