"""Life safety: alarms, PARs, orders to evacuate, warnings, law enforcement and debriefs."""
