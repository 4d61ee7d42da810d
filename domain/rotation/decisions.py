"""What moves someone on a list, and who is on deck."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from domain.events import rotation as events
from domain.events.ledger import Deadline, Ledger
from domain.events.ordering import Filled, OffersEnded
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.model.rotation import Season
from domain.model.values import Refused, Text
from domain.queries import access, rotation_lists

_FAULTS = {"declined": "declined", "no_answer": "did not answer"}


def rotate(ledger: Ledger) -> None:
    """Moves the lists for the answers that have just been given to real outside orders."""
    for event in list(ledger.events):
        if not isinstance(event, Filled | OffersEnded):
            continue
        incident = ledger.county.incidents.get(event.incident)
        if incident is None or incident.destination is None or incident.exercise:
            continue
        request = incident.request(event.request)
        if isinstance(event, Filled):
            _move(ledger, incident, request, request.places[event.place].need, event.resource, None)
        elif event.result in _FAULTS:
            for offer in map(request.offer, event.offers):
                _move(ledger, incident, request, offer.need, offer.resource, _FAULTS[event.result])


def _move(
    ledger: Ledger, incident: Incident, request: Request, need: Need, resource: Resource, fault: str | None
) -> None:
    if (found := rotation_lists.list_for(ledger.county, need)) is None:
        return
    name, rules = found
    member, order = (
        rotation_lists.member_for(rules, resource),
        f"{incident.name} {request.order.number}".strip(),
    )
    if member not in rotation_lists.holdings(ledger.county, rules):
        return
    if fault is None or request.reimbursement in ("cfaa", "fmag"):
        why = f"{fault} {order}, a reimbursed order" if fault else f"assigned to {order}"
        ledger.record(
            events.Rotated(name=name, member=member, why=why, incident=incident.number, forfeit=bool(fault))
        )
    else:
        why = f"{fault} {order}, which is not reimbursed"
        ledger.record(events.PlaceKept(name=name, member=member, why=why, incident=incident.number))


def restore_places(ledger: Ledger, incident: Incident) -> None:
    """The order has proved unreimbursed, so not going cost nothing. A later move stands."""
    for name, rotation in ledger.county.rotations.items():
        restored: dict[str, int] = {}
        for move in rotation.moves:
            if move.incident == incident.number and move.forfeited_from is not None:
                restored.setdefault(move.member, move.forfeited_from)
            elif not move.kept:
                restored.pop(move.member, None)
        for member, turn in restored.items():
            why = f"{incident.name} proved not to be reimbursed"
            ledger.record(
                events.PlaceRestored(name=name, member=member, turn=turn, why=why, incident=incident.number)
            )


def correct(ledger: Ledger, person: Person, name: str, member: str, place: int, why: Text) -> None:
    access.require_coordinator(person, "correct a rotation list")
    order = rotation_lists.in_order(ledger.county, name, rotation_lists.lists(ledger.county)[name])
    _require_member(ledger.county, name, member)
    if not 1 <= place <= len(order):
        raise Refused(f"The {name} list has no place {place}.", f"Give 1 to {len(order)}, top or bottom.")
    order.remove(member)
    order.insert(place - 1, member)
    ledger.record(events.Corrected(name=name, member=member, order=tuple(order), why=why, by=person.name))


def take_off(ledger: Ledger, person: Person, name: str, member: str, until: datetime | None) -> None:
    access.require_answer(ledger.county, person, _require_member(ledger.county, name, member, person))
    ledger.record(events.TakenOff(name=name, member=member, until=until, by=person.name))


def put_back(ledger: Ledger, person: Person, name: str, member: str) -> None:
    access.require_answer(ledger.county, person, _require_member(ledger.county, name, member, person))
    if member not in rotation_lists.state_of(ledger.county, name).off_until:
        raise Refused(f"{member} is not off the {name} list.", "To see the lists, type: rotation")
    ledger.record(events.PutBack(name=name, member=member, by=person.name))


def set_season(ledger: Ledger, person: Person, name: str, season: Season) -> None:
    access.require_coordinator(person, "set a list's season")
    ledger.record(events.SeasonSet(name=name, season=season, by=person.name))


def _require_member(county: County, name: str, member: str, asker: Person | None = None) -> Resource:
    """Returns what stands for the member when it is asked who may speak for them."""
    rules = rotation_lists.lists(county)[name]
    held = rotation_lists.holdings(county, rules).get(member)
    if not held:
        raise Refused(f"{member} is not on the {name} list.", f"To see who is, type: rotation {name}")
    if rules.by == "person" or (asker and asker.resource in held):
        return asker.resource if asker and asker.resource in held else held[0]
    return Resource(agency=member, name=f"on the {name} list", kind="")


def review(ledger: Ledger) -> None:
    """Brings each list's absences and its deck up to date."""
    county = ledger.county
    for name, rules in rotation_lists.lists(county).items():
        rotation, held = rotation_lists.state_of(county, name), rotation_lists.holdings(county, rules)
        away = tuple(
            member for member, theirs in held.items() if rotation_lists.is_away(county, name, member, theirs)
        )
        if {*away} != rotation.away_since.keys():
            ledger.record(events.AbsencesNoted(name=name, away=away))

        wanted = rules.on_deck if rotation_lists.in_season(county, name, rules, ledger.now) else 0
        ready = (
            m
            for m in rotation_lists.in_order(county, name, rules)
            if rotation_lists.can_go(county, name, m, held[m])
        )
        deck = [member for _, member in zip(range(wanted), ready, strict=False)]
        turns_at = rotation_lists.season_turns_at(county, rules, ledger.now)
        if {*deck} != {*rotation.on_deck} or turns_at != rotation.season_turns_at:
            ledger.record(
                events.DeckChanged(
                    name=name,
                    came_on=tuple(member for member in deck if member not in rotation.on_deck),
                    went_off=tuple(member for member in rotation.on_deck if member not in deck),
                    season_turns_at=turns_at,
                )
            )


def deadlines(county: County) -> Iterator[Deadline]:
    days = county.plan.outside.long_absence_days
    for name in rotation_lists.lists(county) if county.rotations else ():
        rotation = rotation_lists.state_of(county, name)
        for member, since in rotation.away_since.items():
            if since and days:
                why = f"unavailable for {days:g} days"
                moved = events.Rotated(name=name, member=member, why=why, for_absence=True)
                yield Deadline(since + timedelta(days=days), partial(Ledger.record, event=moved))
        for member, until in rotation.off_until.items():
            if until:
                yield Deadline(until, partial(_come_back, name=name, member=member))
        if rotation.season_turns_at:
            yield Deadline(rotation.season_turns_at, review)


def _come_back(ledger: Ledger, name: str, member: str) -> None:
    ledger.record(events.PutBack(name=name, member=member, by=None))
    # At once, or a bot that was down meanwhile would count the absence as still running.
    review(ledger)
