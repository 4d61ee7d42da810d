"""The bot's questions, talk and live locations."""
