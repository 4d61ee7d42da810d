"""The HTTP server and the bot's own routes."""
