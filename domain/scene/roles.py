"""Gives a person a role at a scene, or takes their roles away."""

from domain.events import scene
from domain.events.coordination import Responding
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.scene import ASSISTANT_SAFETY
from domain.operations.participants import join

HELD_BY_SEVERAL = (ASSISTANT_SAFETY, "technical advisor")
"""Every other role has one holder."""


def give_role(ledger: Ledger, by: str, incident: Incident, name: str, role: str) -> None:
    if name in incident.team.posts:
        ledger.record(Responding(incident=incident.number, person=name))
    vacate_roles(ledger, by, incident, name)
    holders = incident.scene.roles.get(role, []) if role in HELD_BY_SEVERAL else []
    went = None if role in HELD_BY_SEVERAL else incident.scene.holder(role)
    ledger.record(
        scene.RoleGiven(
            incident=incident.number, role=role, holders=(*holders, name), came=name, went=went, by=by
        )
    )
    join(ledger, incident, [name])


def vacate_roles(ledger: Ledger, by: str, incident: Incident, name: str) -> None:
    for role in incident.scene.roles_of(name):
        rest = tuple(holder for holder in incident.scene.roles[role] if holder != name)
        ledger.record(
            scene.RoleGiven(incident=incident.number, role=role, holders=rest, came=None, went=name, by=by)
        )
