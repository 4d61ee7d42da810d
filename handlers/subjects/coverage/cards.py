"""The move-up board and its map, and what agencies and coordinators are told."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from domain.coverage import covers
from domain.events import coverage
from domain.model.coverage import Hole
from domain.queries import coverage as watches
from domain.queries.sides import origin_of
from handlers.dialogue.registry import announces, attaches, button, delivered, live, undelivered
from handlers.dialogue.turn import Turn
from handlers.documents.maps.contents import MapContents, MapIncident, MapMove, MapStation, State
from handlers.documents.maps.drawing import draw_map
from handlers.messages.cards import Card, Section
from handlers.messages.files import File, FileAsked
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import View, because, contact_of, listed, present, some_of


def _hole_words(view: View, hole: Hole) -> str:
    return hole.at.label + (f" (no {hole.lacks})" if view.plan.coverage.also else "")


def _outside_line(view: View, holes: tuple[Hole, ...]) -> str | None:
    wanted = listed(
        f"{count} {lacks}{'s' * (count > 1)}" for lacks, count in Counter(h.lacks for h in holes).items()
    )
    places = some_of([hole.at.label for hole in holes])
    return f"The county cannot cover itself: ask for {wanted} from outside, for {places}." if holes else None


@live("move_ups")
def move_ups(view: View, key: Live) -> Card:
    board = view.county.coverage
    proposal, holes = board.proposal, [_hole_words(view, hole) for hole in board.holes]
    made = [
        f"{c.resource.label} {'is covering' if c.standing else 'is being asked for'} {c.to.label}"
        for c in board.covers.values()
    ]
    moves = (
        [f"{m.resource.label} to {m.to.label}, {m.miles:g} mi" for m in proposal.moves] if proposal else []
    )
    sections = (
        Section("Uncovered", tuple(holes) if len(holes) > 3 else ()),
        Section("Proposed move-ups", tuple(moves)),
        Section("Move-ups", tuple(made)),
    )
    watched = any(problem.stations for problem in watches.problems(view.county).values())
    return Card(
        f"Coverage: {some_of(holes, 3)} uncovered"
        if holes
        else "Coverage: every area is covered"
        if watched
        else "Coverage is not watched: no station with an engine has coordinates",
        present(
            _outside_line(view, proposal.from_outside) if proposal else None,
            "Time ran out, so better moves may exist." if proposal and not proposal.proven else None,
        ),
        tuple(section for section in sections if section.lines),
        footer="By hand: move AGENCY UNIT to AGENCY station 2" if holes else "",
        buttons=(
            *(
                [button("Offer move-ups", "move_ups", proposal.number, style="primary")]
                if proposal and moves
                else []
            ),
            *([button("Map", "coverage_map")] if holes and not key.about else []),
        ),
    )


@attaches("coverage_map")
def _map(asked: FileAsked) -> File:
    view = asked.view
    county, plan, board = view.county, view.plan, view.county.coverage
    engines = next(iter(watches.problems(county).values()))
    holes, manned = {hole.at for hole in board.holes}, {engine.at for engine in engines.engines}
    watched = set(engines.stations)
    several = Counter(station.agency for station in plan.stations)
    stations = []
    for station in plan.stations:
        state: State = "neighbour" if station in watched else "unwatched"
        state = "hole" if watches.quarters(station) in holes else "engine" if station in manned else state
        if station.position:
            label = f"{station.agency} {station.name}" if several[station.agency] > 1 else station.agency
            stations.append(MapStation(label, station.position, state))
    going = [(m.resource, m.to, "proposed") for m in (board.proposal.moves if board.proposal else ())]
    going += [(c.resource, c.to, "covering" if c.standing else "asked") for c in board.covers.values()]
    moves = [
        MapMove(f"{unit.label} to {to.agency} {to.station}, {how}", start.position, end.position)
        for unit, to, how in going
        if (start := county.station_of(unit) if how == "proposed" else plan.home_of(unit)) and start.position
        if (end := plan.station(to.agency, to.station)) and end.position
    ]
    incidents = [
        MapIncident(i.label, at)
        for i in county.open_incidents
        if not i.destination and (at := origin_of(plan, i))
    ]
    subtitle = f"{view.time(view.now)} · areas not covered: {len(holes)} · move-ups: {len(moves)}"
    picture = MapContents(
        f"{plan.name} coverage", subtitle, tuple(stations), tuple(incidents), tuple(moves), engines.miles
    )
    return File("coverage.png", partial(draw_map, picture))


@announces(coverage.CoordinatorsTold)
def _told(turn: Turn, event: coverage.CoordinatorsTold) -> Iterator[Notice]:
    if not event.seen:
        yield Notice(Live("move_ups", 0), people=turn.coordinators, urgent=True)


@live("cover")
def cover_offer(view: View, key: Live) -> Card:
    cover = view.county.coverage.covers.get(int(key.about))
    if cover is None:
        return Card("That move-up is over. Do not respond to it.")
    unit, buttons = (
        cover.resource,
        (
            button("Accept", "cover", cover.number, "yes", style="primary"),
            button("Decline", "cover", cover.number, "no", style="danger"),
        ),
    )
    stay = "Stand by there. You stay available for calls, and will be told when to go home."
    if cover.standing:
        title = f"MOVE UP: {unit.label} to {cover.to.label}, now"
        return Card(title, (stay,), footer=f"From {cover.by}", buttons=buttons if cover.awaits_answer else ())
    due = view.time((cover.delivered_at or view.now) + view.plan.timing.to_answer("immediate"))
    title = f"{unit.agency}: move {unit.name} up to cover {cover.to.label}? Answer by {due}"
    return Card(title, ("This is cover, not a call.", stay), footer=f"From {cover.by}", buttons=buttons)


@delivered("cover")
def _delivered(turn: Turn, key: Live, person: str) -> None:
    covers.delivered(turn.ledger, int(key.about), person, reached=True)


@undelivered("cover")
def _undelivered(turn: Turn, key: Live, person: str, reason: str) -> None:
    covers.delivered(turn.ledger, int(key.about), person, reached=False)


@announces(coverage.CoverAsked)
def _asked(turn: Turn, event: coverage.CoverAsked) -> Iterator[Notice]:
    cover = turn.county.coverage.covers.get(event.number)
    if cover and cover.awaits_answer:
        yield Notice(Live("cover", 0, about=str(event.number)), people=event.recipients, urgent=True)
        asked = [
            e
            for e in turn.events
            if isinstance(e, coverage.CoverAsked) and e.number in turn.county.coverage.covers
        ]
        first, *rest = (
            f"{e.resource.label} {'is moved up to' if e.by_hand else 'is being asked to cover'} {e.to.label}"
            for e in asked
        )
        mine = turn.sender is not None and turn.sender.name == event.by
        yield Notice(
            Card(first, tuple(rest)),
            sender=mine,
            people=turn.others(*turn.coordinators, event.by),
            quiet=True,
        )


@announces(coverage.CoverAccepted)
def _accepted(turn: Turn, event: coverage.CoverAccepted) -> Iterator[Notice]:
    if cover := turn.county.coverage.covers.get(event.number):
        theirs = people_of(turn.county, [cover.resource])
        yield Notice(Live("cover", 0, about=str(cover.number)), people=theirs, urgent=True)
        hosts = (person.name for person in turn.county.directory.officers(cover.to.agency))
        told = tuple(name for name in (*turn.coordinators, *hosts) if name not in theirs)
        yield Notice(
            Card(f"{cover.resource.label} is covering {cover.to.label}", footer=f"By {event.by}"),
            people=told,
            quiet=True,
        )


@announces(coverage.CoverUnconfirmed)
def _unconfirmed(turn: Turn, event: coverage.CoverUnconfirmed) -> Iterator[Notice]:
    if cover := turn.county.coverage.covers.get(event.number):
        phones = "; ".join(contact_of(turn.view, p.name) for p in turn.county.answerers(cover.resource))
        unit = cover.resource
        title = f"{unit.agency} has not confirmed that {unit.name} is going to {cover.to.label}: phone them"
        yield Notice(Card(title, present(f"Call: {phones}" if phones else None)), people=(cover.by,))


@announces(coverage.CoverEnded)
def _ended(turn: Turn, event: coverage.CoverEnded) -> Iterator[Notice]:
    unit, place = event.resource, event.to.label
    if event.outcome == "moved_on":
        return
    told = {
        "declined": f"{unit.agency} declined to cover {place} with {unit.name}{because(event.reason)}",
        "no_answer": f"No answer from {unit.agency} on covering {place} with {unit.name}",
        "undelivered": f"Not delivered to {unit.agency}: phone them about covering {place} with {unit.name}",
        "not_needed": f"{unit.label} is no longer needed at {place}"
        + (", and is sent home" * event.was_standing),
        "called_away": f"{unit.label} can no longer cover {place}",
    }[event.outcome]
    lapsed = event.outcome in ("no_answer", "undelivered")
    phones = "; ".join(contact_of(turn.view, person.name) for person in turn.county.answerers(unit))
    lines = (
        (f"Call: {phones}", f"If they can go, type: move {unit.label} to {place}")
        if lapsed and phones
        else ()
    )
    yield Notice(
        Card(told, lines), people=turn.coordinators, quiet=event.outcome in ("not_needed", "called_away")
    )
    if event.outcome != "undelivered" and not (event.outcome == "called_away" and event.was_standing):
        then = "Return to quarters." if event.was_standing else "Do not respond."
        yield Notice(
            Card(f"{unit.label}: the move-up to {place} is over. {then}"),
            people=people_of(turn.county, [unit]),
            urgent=True,
        )
