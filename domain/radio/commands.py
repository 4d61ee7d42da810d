"""Channels from the county's pool, and the communications unit that some resources bring with them."""

from collections.abc import Sequence

from domain.events.ledger import Ledger
from domain.events.radio import ChannelAdded, ChannelAssigned
from domain.model.county import County
from domain.model.incident import Incident, Use
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.reasons import Reason
from domain.model.request import Item, Order
from domain.model.resources import Need
from domain.model.values import AUTOMATIC, Refused, Text
from domain.operations.notifications import notify
from domain.operations.requests import cancel_places, cancellable, enter
from domain.queries import access

COMMS = Need(kind="comms")


def provide(ledger: Ledger) -> None:
    radio = ledger.plan.radio
    for incident in ledger.changed_incidents if radio.pool or radio.aircraft or radio.off_system else ():
        if incident.destination:
            continue
        needs = [place.need for request in incident.requests for place in request.live_places]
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
            enter(ledger, AUTOMATIC, incident, Order(items=(Item(need=COMMS),)))


def set_channel(ledger: Ledger, person: Person, incident: Incident, use: Use, channel: str) -> None:
    access.require_command(person, incident, "assign channels")
    if channel in ledger.plan.radio.reserved:
        raise Refused(f"{channel} is reserved for command and coordination.", "Name another channel.")
    if channel != incident.channels.get(use) and (user := _user_of(ledger.county, incident, channel)):
        raise Refused(f"{channel} is in use at {user.name}.", "Name another channel.")
    ledger.record(ChannelAssigned(incident=incident.number, use=use, channel=channel, by=person.name))


def add_channel(ledger: Ledger, person: Person, incident: Incident, purpose: Text) -> bool:
    """False if the plan has none to give, and dispatch is asked."""
    access.require_command(person, incident, "ask for a channel")
    if channel := _first_free(ledger.county, incident, ledger.plan.radio.pool):
        ledger.record(
            ChannelAdded(incident=incident.number, channel=channel, purpose=purpose, by=person.name)
        )
    else:
        notify(
            ledger, Matter(about="channel", party="", by=person.name, incident=incident.number, said=purpose)
        )
    return bool(channel)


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
    if (channel := _first_free(ledger.county, incident, pool)) != now:
        ledger.record(ChannelAssigned(incident=incident.number, use=use, channel=channel))


def _first_free(county: County, incident: Incident, pool: Sequence[str]) -> str:
    others = filter(incident.sees, county.open_incidents)
    taken = {c for other in others for c in (*other.channels.values(), *other.pool_channels)}
    return next((c for c in pool if c not in county.plan.radio.reserved and c not in taken), "")


def _user_of(county: County, incident: Incident, channel: str) -> Incident | None:
    others = filter(incident.sees, county.open_incidents)
    return next((i for i in others if channel in (*i.channels.values(), *i.pool_channels)), None)
