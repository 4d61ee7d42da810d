"""The air bottles that a crew brings with it when it is called back."""

from datetime import timedelta

from domain.activation.state import Incident
from domain.ledger import Ledger
from domain.resources import Resource


def already_used(ledger: Ledger, incident: Incident, resource: Resource) -> int:
    """Being released and called back in the same shift is no rest."""
    before = incident.assignments.get(resource.key)
    if before and ledger.now - before.since < timedelta(hours=ledger.plan.scene.shift_hours):
        return before.bottles
    return 0
