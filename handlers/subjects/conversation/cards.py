"""Short answers to everyday questions."""

from collections.abc import Iterable, Iterator, Sequence

from domain.model.assignment import Assignment
from domain.model.incident import Detail, Incident
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.queries.availability import is_free
from domain.queries.par import open_par
from handlers.messages.cards import Card
from handlers.messages.wording import (
    View,
    assignment_words,
    channel_lines,
    contacts_of,
    counted,
    detail_lines,
    dotted,
    in_place,
    label_of,
    listed,
    position_line,
    present,
    some_of,
    sort_of,
)
from handlers.subjects.ordering.cards.request import progress, refusal_lines, waiting_lines
from handlers.subjects.units.cards import unit_status

MOST_NAMED = 12


def _as_of(view: View, title: str, lines: Iterable[str] = ()) -> Card:
    return Card(title, tuple(lines), footer=f"As of {view.time(view.now)}")


def units(view: View, named: Sequence[Resource], here: Incident | None) -> Card:
    first, *rest = (
        dotted(f"{unit.label}: {unit_status(view, unit, here)}", *_history(view, unit)) for unit in named
    )
    return Card(first, tuple(rest))


def _history(view: View, unit: Resource) -> Iterator[str]:
    """What the status of a unit with no assignment leaves unsaid."""
    for incident in view.county.open_incidents:
        assignment = incident.assignments.get(unit.key)
        offers = [
            offer for request in incident.requests for offer in request.offers if offer.resource == unit
        ]
        if assignment and assignment.active:
            yield from ["no ETA"] * (assignment.on_the_way and not assignment.eta)
        elif offers and offers[-1].pending:
            yield f"being asked for {incident.name}"
        elif assignment:
            yield f"{assignment_words(view, incident, assignment)} at {incident.name}"
        elif offers and offers[-1].result == "declined":
            yield f"declined for {incident.name}"


def readiness(view: View, among: Sequence[Resource], *, down: bool) -> Card:
    county = view.county
    free = [unit.label for unit in among if is_free(county, unit)]
    out = [unit for unit in among if not (is_free(county, unit) or county.commitment_of(unit))]
    lines = [f"{unit.label}: {unit_status(view, unit)}" for unit in out]
    if down:
        return _as_of(view, f"{len(out) or 'None'} out of service or busy", lines)
    kinds = {unit.kind for unit in among}
    what = sort_of(view.plan, Need(kind=kinds.pop()), len(among)) if len(kinds) == 1 else "units"
    title = f"{len(free)} of {len(among)} {what} available"
    return _as_of(view, title, [*present(some_of(free, MOST_NAMED)), *lines[:MOST_NAMED]])


def details(view: View, incident: Incident, wanted: Sequence[Detail]) -> Card:
    lines: list[str] = []
    for detail in dict.fromkeys(wanted):
        given = channel_lines(incident) if detail == "channel" else detail_lines(incident, detail)
        lines += given or [f"{label_of(incident, detail)}: not given yet"]
    first, *rest = lines or present(
        in_place(incident), position_line(incident), *detail_lines(incident, "staging")
    )
    return Card(
        first,
        tuple(rest),
        footer=dotted(incident.name, f"Commander: {contacts_of(view, incident.commanders)}"),
    )


def command(view: View, incident: Incident) -> Card:
    who = contacts_of(view, incident.commanders) or "nobody is named yet"
    return Card(f"In command of {incident.name}: {who}", detail_lines(incident, "command_post"))


def par(view: View, incident: Incident) -> Card:
    if (running := open_par(incident)) is None:
        return _as_of(view, f"No PAR is running at {incident.name}")
    waiting = [roll.resource.label for roll in running.unaccounted]
    title = f"PAR at {incident.name}: {len(waiting)} of {len(running.rolls)} not accounted for"
    return _as_of(view, title, present(listed(waiting)))


def _unit_line(view: View, incident: Incident, each: Assignment) -> str:
    said = assignment_words(view, incident, each) or ("accepted" if each.request else "dispatched")
    return dotted(
        each.resource.label, said, "no ETA" if each.active and each.on_the_way and not each.eta else None
    )


def _waiting(view: View, requests: Iterable[Request]) -> Iterator[str]:
    return (
        f"Request {request.number}. {words}" for request in requests for words in waiting_lines(view, request)
    )


def coming(view: View, incident: Incident) -> Card:
    lines = [_unit_line(view, incident, each) for each in incident.active_assignments if each.on_the_way]
    return _as_of(
        view,
        f"{incident.name}: {len(lines) or 'none'} on the way",
        [*lines, *_waiting(view, incident.requests)],
    )


def on_scene(view: View, incident: Incident) -> Card:
    there = [each for each in incident.active_assignments if not each.on_the_way]
    people = sum(each.crew or 0 for each in there)
    title = f"{incident.name}: {len(there) or 'none'} there" + (f", with {people} people" if people else "")
    return _as_of(view, title, (_unit_line(view, incident, each) for each in there))


def requests(view: View, incident: Incident) -> Card:
    standing = [request for request in incident.requests if request.live_places]
    unfilled = [request for request in standing if request.open_places()]
    wanted = counted(view.plan, (p.need for request in unfilled for p in request.places if p.open))
    lines = []
    for request in unfilled or standing[-1:]:
        named = [place.filled_by.label for place in request.live_places if place.filled_by]
        lines += [
            f"Request {request.number}: {progress(request)}" + (f", by {listed(named)}" if named else "")
        ]
        lines += [*waiting_lines(view, request), *refusal_lines(view, request)]
    return _as_of(
        view,
        f"{incident.name}: " + (f"still to fill, {wanted}" if unfilled else "nothing left to fill"),
        lines,
    )


def progress_of(
    view: View, incident: Incident, assigned: Sequence[Resource], needs: Sequence[Need], agency: str | None
) -> Card:
    """Of one kind or agency. Those that have arrived or left are shown too, as that may be the answer."""
    theirs = [incident.assignments[unit.key] for unit in assigned]
    lines = [_unit_line(view, incident, each) for each in theirs]
    for request in incident.requests:
        places = [p for p in request.places if p.open and (not needs or any(map(p.need.overlaps, needs)))]
        offers = [offer for offer in request.offers if offer.resource.agency == agency]
        if agency:
            lines += [f"{offer.resource.label}: being asked" for offer in offers if offer.pending]
            lines += [line for line in refusal_lines(view, request) if line.startswith(f"{agency}:")]
        elif places:
            lines += [*_waiting(view, [request]), *refusal_lines(view, request)]
    on_the_way = sum(each.active and each.on_the_way for each in theirs)
    title = f"{incident.name}: {on_the_way or 'none'} on the way" + (f" from {agency}" if agency else "")
    return _as_of(view, title, lines or [f"{agency} has not been asked." if agency else "None is on order."])
