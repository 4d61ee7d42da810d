"""Notes, operational periods and grievances."""
