"""Puts a unit back in service on the date that its officers gave."""

from collections.abc import Iterator

from domain.events.ledger import Deadline
from domain.events.units import BackInService
from domain.model.county import County


def units_deadlines(county: County) -> Iterator[Deadline]:
    for key, readiness in county.readiness.items():
        if readiness.until and (unit := county.plan.unit_by_key.get(key)):
            yield Deadline(
                readiness.until, BackInService(resource=unit.resource, from_returning=readiness.returning)
            )
