"""The air bottles that a crew brings with it when it is called back."""

from datetime import timedelta

from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.resources import Resource


def already_used(ledger: Ledger, incident: Incident, resource: Resource) -> int:
    """Being released and called back in the same shift is no rest."""
    before = incident.assignments.get(resource.key)
    if before and ledger.now - before.since < timedelta(hours=ledger.plan.scene.shift_hours):
        return before.bottles
    return 0
