"""What the incident sees of a request: the read-back that fills in live, and the roster."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from domain.model.incident import Incident
from domain.model.request import Item, Offer, Order, Place, Request
from domain.model.resources import MANPOWER, Need, Resource
from domain.model.values import AUTOMATIC
from handlers.dialogue.registry import button, live
from handlers.messages.cards import Button, Card, Section, non_empty
from handlers.messages.notices import Live
from handlers.messages.outside_wording import reimbursement_line, travel_line
from handlers.messages.wording import (
    View,
    assignment_words,
    because,
    channel_lines,
    contact_of,
    counted,
    dotted,
    listed,
    order_words,
    present,
    sentence,
    some_of,
    sort_of,
    type_words,
)

FORM_AT_SCENE = "FORM AT THE SCENE: each unit goes at once, on its own."
RESULT_WORDS = {
    "pending": "being asked",
    "accepted": "accepted",
    "declined": "declined",
    "no_answer": "no answer",
    "undelivered": "not delivered",
    "withdrawn": "withdrawn",
}


def request_of(view: View, key: Live) -> tuple[Incident, Request]:
    incident = view.county.incidents[key.incident]
    return incident, incident.request(key.request)


def answerer(resource: Resource) -> str:
    """Whoever answers for it."""
    return resource.label if resource.is_person else resource.agency


def names_of(offers: Iterable[Offer]) -> str:
    return listed(offer.resource.label for offer in offers)


def current_order(request: Request) -> Order:
    """The order, with whatever has been added or cancelled since."""
    held = Counter((place.need, place.support) for place in request.live_places or request.places)
    items = tuple(Item(need=need, count=count, support=support) for (need, support), count in held.items())
    return request.order.model_copy(update={"items": items})


def what_is_sent(view: View, request: Request) -> str:
    """A named unit that another has replaced is not named as if it were coming."""
    needs = (
        Need.of(p.filled_by) if p.need.agency and p.filled_by and _replaced(p.need, p.filled_by) else p.need
        for p in request.live_places or request.places
    )
    return request.designator or counted(view.plan, needs)


def _replaced(need: Need, by: Resource) -> bool:
    return not by.is_person and (need.agency != by.agency or need.unit not in (None, by.name))


def progress(request: Request) -> str:
    places = request.live_places
    if not places:
        return "cancelled"
    if request.hold:
        return "HELD for the coordinator's approval, and nobody is asked yet"
    unable = sum(place.unable and place.open for place in places)
    filled = f"{len(places) - len(request.open_places())} of {len(places)} filled"
    return f"{filled}, {unable} unable to fill" if unable else filled


def report_to(view: View, incident: Incident, request: Request) -> str:
    details = incident.details
    if request.order.report_to:
        return request.order.report_to
    if "secondary_staging" in details and view.plan.scene.incoming_to_secondary:
        return f"secondary staging, {details['secondary_staging']}"
    if "staging" in details:
        return f"{'Level II ' * (incident.scene.staging_level == 2)}staging, {details['staging']}"
    return (
        f"command post, {details['command_post']}"
        if "command_post" in details
        else f"not given yet; ask {'dispatch' if incident.destination else 'command'}"
    )


def place_line(view: View, incident: Incident, request: Request) -> str:
    lead = "Assemble at" if incident.destination and not request.order.form_at_scene else "Report to"
    return f"{lead}: {report_to(view, incident, request)}"


def only_aircraft(view: View, kinds: Collection[str]) -> bool:
    return bool(kinds) and {*kinds} <= {*view.plan.radio.aircraft}


def where_lines(
    view: View, incident: Incident, request: Request, kinds: Collection[str] = ()
) -> tuple[str, ...]:
    """Where units of those kinds go, on what channel, and whom they ask."""
    contact = incident.details.get("contact") or contact_of(view, incident.commander or request.by)
    if only_aircraft(view, kinds) and not incident.destination:
        # They stay off the ground channels, and have no use for a staging area.
        return present(
            place_line(view, incident, request) if request.order.report_to else None,
            f"Air channel: {incident.channels.get('air') or 'not given yet'}",
            f"Contact: {contact}",
        )
    air = bool({*kinds} & {*view.plan.radio.aircraft, "comms"})
    return present(
        FORM_AT_SCENE if request.order.form_at_scene else None,
        place_line(view, incident, request),
        *((travel_line(view, incident),) if incident.destination else channel_lines(incident, air=air)),
        f"Contact: {contact}",
    )


def manpower_line(view: View, resources: Iterable[Resource]) -> str | None:
    rules = view.plan.scene
    if all(resource.kind != MANPOWER for resource in resources):
        return None
    group = f"A group is a leader and at least {rules.group_size - 1}, who stay together."
    return f"{group} Each brings {rules.manpower_brings}." if rules.manpower_brings else group


def roster_lines(view: View, incident: Incident, places: Iterable[Place]) -> tuple[str, ...]:
    """Short enough that a unit takes one line of a phone."""
    lines = []
    for place in places:
        if resource := place.filled_by:
            assignment = incident.assignments[resource.key]
            sort = f"Type {resource.type}" if resource.type else type_words(view.plan, resource)
            crew = f"crew {assignment.crew}" if assignment.crew else "crew unknown"
            facts = present(
                *((sort_of(view.plan, place.need),) if resource.is_person else (sort, crew)),
                assignment_words(view, incident, assignment) or "no ETA",
                "outside the county" if resource.outside else None,
            )
            person = view.county.people.get(resource.name) if resource.is_person else None
            lines.append(f"{resource.label}: {', '.join(present(person.rank if person else None, *facts))}")
            staffing = view.county.staffing.get(resource.key)
            lines += present(
                f"Running on {staffing.reserve}" if staffing and staffing.reserve else None,
                f"Crew: {assignment.names}" if assignment.names else None,
            )
    return tuple(lines)


def waiting_lines(view: View, request: Request, *, brief: bool = False) -> tuple[str, ...]:
    pending = request.pending_offers
    unable = [place.need for place in request.places if place.open and place.unable]
    asking = (
        listed(answerer(offer.resource) for offer in pending)
        if brief or request.everyone
        else names_of(pending)
    )
    return present(
        f"Asking {'everyone: ' if request.everyone else ''}{asking}" if pending else None,
        f"UNABLE TO FILL: {counted(view.plan, unable)}" if unable and not brief else None,
    )


def source_lines(view: View, request: Request) -> Iterator[str]:
    for name in dict.fromkeys(offer.resource.agency for offer in request.offers):
        if (source := view.plan.suppliers.get(name)) and not source.automatic:
            route = f"asked through {source.through}" if source.through else "asked directly"
            lead = source.lead_hours
            yield f"{name}: {route}." + (f" Expect {lead[0]:g} to {lead[1]:g} hours." if lead else "")


def refusal_lines(view: View, request: Request) -> tuple[str, ...]:
    lines = [
        f"{answerer(offer.resource)}: {RESULT_WORDS[offer.result]} "
        f"{view.time(offer.ended_at)}{because(offer.reason)}"
        for offer in request.offers
        if offer.ended_at and (offer.lapsed or offer.result == "declined")
    ]
    return tuple(dict.fromkeys(lines))


def search_buttons(incident: Incident, request: Request) -> list[Button]:
    ids = incident.number, request.number
    buttons = []
    if incident.open and request.pending_offers and not request.everyone:
        if any(offer.lapsed and offer.recipients for offer in request.offers):
            buttons.append(button("Ask everyone now", "search", *ids, "everyone", style="primary"))
        if request.opposite_side:
            buttons.append(button("Closest instead", "search", *ids, "closest"))
    return buttons


def roster_sections(view: View, incident: Incident, request: Request) -> tuple[Section, ...]:
    sections = (
        Section(
            "Roster so far" if request.open_places() else "Roster",
            roster_lines(view, incident, request.live_places),
        ),
        Section("Not coming", refusal_lines(view, request)),
    )
    return non_empty(sections)


def _cover_warning(request: Request) -> str | None:
    stations = [station for offer in request.pending_offers for station in offer.uncovers]
    if not stations or request.everyone:
        return None
    return f"WARNING: this would leave {some_of(list(dict.fromkeys(stations)), 4)} uncovered."


@live("request")
def read_back(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    cancelled = "CANCELLED. " if request.status == "cancelled" else ""
    buttons = search_buttons(incident, request)
    coming = any(a.request == request.number and not a.arrived for a in incident.active_assignments)
    if request.open_places() or coming:
        buttons.append(button("Cancel request", "cancel", incident.number, request.number, style="danger"))
    named = any(place.open and place.need.agency in view.plan.fire_agencies for place in request.places)
    return Card(
        f"{cancelled}Request {request.number} for {incident.name}: "
        f"{order_words(view.plan, current_order(request))}",
        present(
            dotted(request.designator, progress(request)),
            *waiting_lines(view, request),
            _cover_warning(request),
            reimbursement_line(view, incident, request),
            *source_lines(view, request),
            "Added by the plan, for aircraft or an agency off the county's radio system."
            if request.by == AUTOMATIC
            else None,
            "The opposite side of the county is asked first."
            if request.opposite_side and request.pending_offers
            else None,
            "If they cannot send it, the closest like unit is asked."
            if named and request.pending_offers
            else None,
        ),
        roster_sections(view, incident, request),
        footer=f"Ordered by {request.by} at {view.time(request.placed_at)}",
        buttons=tuple(buttons),
    )


@live("roster")
def roster(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    leading = [place for place in request.live_places if place.need.position and request.designator]
    state = "complete" if request.status == "filled" else progress(request)
    lines = roster_lines(view, incident, (place for place in request.live_places if place not in leading))
    return Card(
        f"Roster for {incident.name}, request {request.number}: {what_is_sent(view, request)}, {state}",
        present(
            *(leader_line(view, incident, place) for place in leading),
            *where_lines(view, incident, request, [place.need.kind for place in request.live_places]),
            f"Report at: {view.time(request.order.report_at)}" if request.order.report_at else None,
            *waiting_lines(view, request),
        ),
        (Section(sentence(request.order.package or "Responding"), lines),) if lines else (),
    )


def leader_line(view: View, incident: Incident, place: Place) -> str:
    leader = "UNABLE TO FILL" if place.unable else "still being sought"
    if person := place.filled_by:
        where = assignment_words(view, incident, incident.assignments[person.key])
        rank = view.county.people[person.name].rank if person.name in view.county.people else None
        leader = ", ".join(present(rank, f"{contact_of(view, person.name)} ({person.agency})", where))
    return f"{sentence(sort_of(view.plan, place.need))}: {leader}"


def not_asked(request: Request, among: Collection[Resource] | None = None) -> tuple[str, ...]:
    offered = {offer.resource.key for offer in request.offers}
    by_reason = defaultdict(list)
    for key, passed in request.passed_over.items():
        if key not in offered and (among is None or passed.resource in among):
            by_reason[passed.reason].append(passed.resource.label)
    return tuple(f"{some_of(labels)}: {reason}" for reason, labels in by_reason.items())
