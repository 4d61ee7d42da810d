"""The commands about people: invitations, requests to join, roles and chats."""
