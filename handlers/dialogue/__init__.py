"""What every subject uses to hold a conversation: readings, turns, questions and incident names."""
