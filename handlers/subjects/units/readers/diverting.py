"""`divert`, and who is told of it."""

from collections.abc import Iterator

from domain.events.units import Diverted
from domain.model.incident import Incident
from domain.model.resources import Need
from domain.model.values import Refused
from domain.workflows import diverting
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import INCIDENT, read_name
from handlers.dialogue.registry import announces, button, command, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of
from handlers.messages.rooms import incident_at
from handlers.messages.wording import listed, sort_of
from handlers.subjects.ordering.readers import placing
from handlers.subjects.units.cards import short_key
from handlers.subjects.units.readers.lookup import held_by, tapped_unit, visitors

_USAGE = "divert AGENCY UNIT to INCIDENT"


@command("divert|redirect|reroute")
def divert(turn: Turn, scan: Scanner) -> None:
    named = names.read_units(scan, visitors(turn))
    if not named:
        raise NotUnderstood("Say which unit, by its call sign. Nothing was diverted.", f"Try: {_USAGE}")
    units = list(dict.fromkeys(name.settle(scan, lambda u: bool(held_by(turn, u))) for name in named))
    origin = _read_incident(turn, scan, "from")
    to = _read_incident(turn, scan, "to")
    scan.skip(COURTESY)
    for unit in units if origin else ():
        if origin and not any(incident is origin for incident, _ in held_by(turn, unit)):
            raise Refused(f"{unit.label} is not at {origin.name}, so nothing was diverted.", "Type: units")
    if to is None or not scan.done:
        others = [
            incident
            for incident in turn.county.open_incidents
            if all(diverting.is_possible(turn.county, turn.person, unit, incident) for unit in units)
        ]
        if not others:
            raise NotUnderstood(
                "Name an open incident that it can go to. Nothing was diverted.", f"Try: {_USAGE}"
            )
        which = listed(unit.label for unit in units)
        raise Unclear(
            f"Nothing is diverted yet. Where does {which} go?",
            ((f"{i.number}: {i.label}", [f"divert {which} to incident {i.number}"]) for i in others),
            [f"You typed: {scan.line}"],
        )
    diverting.divert(turn.ledger, turn.person, units, turn.enter(to.number))


@shape()
def _in_other_words(turn: Turn, scan: Scanner) -> bool:
    """As in "move Tender 11 to Oak Barn", of a unit that is at another incident."""
    if turn.overheard or not scan.eat("move", "reassign", "switch", "transfer"):
        return False
    start = scan.at
    named = names.read_units(scan, visitors(turn))
    if not (named and all(any(held_by(turn, unit) for unit in name.fits) for name in named)):
        return False
    _read_incident(turn, scan, "from")
    # "To Birch" is a move-up to its station, whatever incident is called after it.
    station = scan.sees(scan.lexicon.agencies, 1)
    if (station and station.end == len(scan.words)) or not _read_incident(turn, scan, "to", loose=False):
        return False
    if not scan.done:
        return False
    scan.at = start
    divert(turn, scan)
    return True


def _read_incident(turn: Turn, scan: Scanner, lead: str, *, loose: bool = True) -> Incident | None:
    start, found = scan.at, None
    if scan.eat(lead):
        scan.eat("the")
        if scan.take(INCIDENT) and (number := scan.number()) is not None:
            return turn.county.open_incident(number)
        here, turn.number = turn.number, None
        try:
            found = read_name(turn, scan, loose=loose)
        except WhichIncident as which:
            readings = (
                (f"{i.number}: {i.label}", [scan.replacing(start, scan.at, f"{lead} incident {i.number}")])
                for i in which.incidents
            )
            raise Unclear(f"Nothing is diverted yet. {lead.title()} which incident?", readings) from None
        finally:
            turn.number = here
    scan.at = scan.at if found else start
    return found


@announces(Diverted)
def _diverted(turn: Turn, event: Diverted) -> Iterator[Notice]:
    incident, to = turn.county.incidents[event.incident], turn.county.incidents[event.to]
    by = f"By {event.by} at {turn.view.time(turn.now)}"
    for name in turn.others(*crews_of(turn.county, incident, event.resources)):
        theirs = listed(
            unit.label for unit in event.resources if name in crews_of(turn.county, incident, [unit])
        )
        card = Card(
            f"DIVERTED: {theirs} to {to.name}. Do not respond to {incident.name}.",
            (f"If you are there, tell {incident.name}'s command before you leave. New orders follow.",),
            footer=by,
        )
        yield Notice(card, incident.number, people=(name,), urgent=True)

    # A place that is offered again has an announcement of its own.
    filled = {place.filled_by for request in incident.requests for place in request.live_places}
    lost = [u for u in event.resources if u in filled or incident.assignments[u.key].request is None]
    labels = listed(unit.label for unit in event.resources)
    card = Card(
        f"{labels}: DIVERTED from {incident.name} to {to.name}",
        (f"Nothing is ordered in place of {listed(unit.label for unit in lost)}.",) if lost else (),
        footer=by,
        buttons=tuple(button(f"Replace {u.name}", "replace", incident.number, short_key(u)) for u in lost),
    )
    alert = turn.others(*incident.commanders) if lost else ()
    yield Notice(card, incident.number, room=True, alert=alert, quiet=not lost)
    if not (turn.source and incident_at(turn.county, turn.source) is incident):
        done = Card(f"Diverted {labels} from {incident.name} to {to.name}", card.lines)
        yield Notice(done, incident.number, sender=True, quiet=True)
    card = Card(f"{labels}: on the way to {to.name}, diverted from {incident.name}", footer=by)
    yield Notice(card, to.number, room=True, quiet=True)
    if unreached := [
        unit.label for unit in event.resources if not any(map(turn.reachable, turn.county.answerers(unit)))
    ]:
        card = Card(
            f"Tell {listed(unreached)} by radio or phone: diverted to {to.name}", ("They are not on chat.",)
        )
        yield Notice(card, incident.number, sender=True)


@tap("replace")
def _replace(turn: Turn, arguments: list[str]) -> None:
    like = Need.of(tapped_unit(turn, turn.enter(int(arguments[0])), arguments[1]))
    placing.order(turn, turn.scan(f"need 1 {sort_of(turn.plan, like)}"))
