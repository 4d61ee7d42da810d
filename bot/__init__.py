"""The running program: command line, engine, delivery and one adapter for each platform."""
