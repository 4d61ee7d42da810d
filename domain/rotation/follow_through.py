"""After any change, moves members on their lists and works out who is on deck."""

from domain.events.ledger import Ledger
from domain.events.ordering import Filled, OffersEnded
from domain.events.rotation import AbsencesNoted, DeckChanged, PlaceKept, PlaceRestored, Rotated
from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.queries import rotation_lists
from domain.rotation.on_deck import can_go, in_season, is_away, season_turns_at

_NOT_GOING = {"declined": "declined", "no_answer": "did not answer"}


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
        elif event.result in _NOT_GOING:
            for offer in map(request.offer, event.offers):
                _move(ledger, incident, request, offer.need, offer.resource, _NOT_GOING[event.result])


def _move(
    ledger: Ledger,
    incident: Incident,
    request: Request,
    need: Need,
    resource: Resource,
    not_going: str | None,
) -> None:
    if (found := rotation_lists.list_for(ledger.county, need)) is None:
        return
    name, rules = found
    member = rotation_lists.member_for(rules, resource)
    order = f"{incident.name} {request.order.number}".strip()
    if member not in rotation_lists.resources_by_member(ledger.county, rules):
        return
    if not_going is None or request.reimbursement in ("cfaa", "fmag"):
        why = f"{not_going} {order}, a reimbursed order" if not_going else f"assigned to {order}"
        ledger.record(
            Rotated(name=name, member=member, why=why, incident=incident.number, forfeit=bool(not_going))
        )
    else:
        why = f"{not_going} {order}, which is not reimbursed"
        ledger.record(PlaceKept(name=name, member=member, why=why, incident=incident.number))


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
                PlaceRestored(name=name, member=member, turn=turn, why=why, incident=incident.number)
            )


def review_rotations(ledger: Ledger) -> None:
    """Brings up to date who is absent from each list, and who is on deck."""
    county = ledger.county
    for name, rules in rotation_lists.lists(county).items():
        rotation = rotation_lists.state_of(county, name)
        held = rotation_lists.resources_by_member(county, rules)
        away = tuple(member for member, theirs in held.items() if is_away(county, name, member, theirs))
        if {*away} != rotation.away_since.keys():
            ledger.record(AbsencesNoted(name=name, away=away))

        wanted = rules.on_deck if in_season(county, name, rules, ledger.now) else 0
        ready = (m for m in rotation_lists.in_order(county, name, rules) if can_go(county, name, m, held[m]))
        deck = [member for _, member in zip(range(wanted), ready, strict=False)]
        turns_at = season_turns_at(county, rules, ledger.now)
        if {*deck} != {*rotation.on_deck} or turns_at != rotation.season_turns_at:
            ledger.record(
                DeckChanged(
                    name=name,
                    came_on=tuple(member for member in deck if member not in rotation.on_deck),
                    went_off=tuple(member for member in rotation.on_deck if member not in deck),
                    season_turns_at=turns_at,
                )
            )
