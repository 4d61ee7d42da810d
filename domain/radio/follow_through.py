"""After each change: assigns channels from the pool, and orders a communications unit if one is needed."""

from collections.abc import Sequence

from domain.events.ledger import Ledger
from domain.events.radio import ChannelAssigned
from domain.model.incident import Incident, Use
from domain.model.reasons import Reason
from domain.model.request import Item, Order
from domain.model.resources import Need
from domain.model.values import AUTOMATIC
from domain.operations.requests import cancel_places, cancellable, record_request
from domain.radio.pool import first_free

COMMS = Need(kind="comms")


def provide_communications(ledger: Ledger) -> None:
    radio = ledger.plan.radio
    for incident in ledger.changed_incidents if radio.pool or radio.aircraft or radio.off_system else ():
        if incident.destination:
            continue
        needs = [place.need for place in incident.live_places]
        if needs and radio.pool:
            _assign(ledger, incident, "secondary", radio.pool)
        agencies = {need.agency or "" for need in needs} | {
            a.resource.agency for a in incident.active_assignments
        }
        kinds = {need.kind for need in needs} | {a.resource.kind for a in incident.active_assignments}
        off_system = {name.casefold() for name in radio.off_system} & {name.casefold() for name in agencies}
        if not (off_system or kinds & {*radio.aircraft}):
            for request in (each for each in incident.requests if each.by == AUTOMATIC):
                places = cancellable(incident, request)
                cancel_places(ledger, AUTOMATIC, incident, request, places, Reason(code="not_needed"))
            continue
        if radio.air_pool or radio.pool:
            _assign(ledger, incident, "air", radio.air_pool or radio.pool)
        # One that a person cancelled counts, or it could never be got rid of.
        ordered = any(
            place.need.kind == COMMS.kind and place.cancelled_by != AUTOMATIC
            for request in incident.requests
            for place in request.places
        )
        if not (ordered or COMMS.kind in kinds):
            record_request(ledger, AUTOMATIC, incident, Order(items=(Item(need=COMMS),)))


def _assign(ledger: Ledger, incident: Incident, use: Use, pool: Sequence[str]) -> None:
    now = incident.channels.get(use)
    # The commander may since have named it as their own, and a real incident takes one from an exercise.
    clashes = bool(now) and any(
        now in other.pool_channels
        or (incident.exercise and not other.exercise and now in other.channels.values())
        for other in filter(incident.sees, ledger.county.open_incidents)
    )
    if now and not clashes:
        return
    if (channel := first_free(ledger.county, incident, pool)) != now:
        ledger.record(ChannelAssigned(incident=incident.number, use=use, channel=channel))
