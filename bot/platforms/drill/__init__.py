"""The real engine with no chat service, and a clock that moves only when told."""
