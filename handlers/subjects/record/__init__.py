"""The incident record in chat: documents, notes, operational periods, search and grievances."""
