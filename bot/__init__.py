"""The running program: command line, web server, platform adapters, delivery and engine."""
