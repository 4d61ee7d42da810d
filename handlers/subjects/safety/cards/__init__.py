"""The cards of PARs, possible emergencies, warnings and orders to evacuate."""
