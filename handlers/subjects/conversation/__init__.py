"""Help, the menu, everyday questions, and replies to the bot's own questions."""
