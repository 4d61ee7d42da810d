"""How an incident is run: command, staff, divisions, staging, passports and risks to the public."""
