"""Counts the air bottles that a crew used before it was released and called back."""

from datetime import datetime, timedelta

from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.resources import Resource


def already_used(plan: Plan, incident: Incident, resource: Resource, now: datetime) -> int:
    """The count carries over within a shift, because a release is not rehab."""
    before = incident.assignments.get(resource.key)
    if before and now - before.since < timedelta(hours=plan.scene.shift_hours):
        return before.bottles
    return 0
