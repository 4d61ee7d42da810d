"""Draws the move-up board, its map, and the offer of a move-up."""

from collections import Counter
from functools import partial

from domain.model.coverage import Hole
from domain.queries import coverage
from domain.queries.sides import origin_of
from handlers.dialogue.registry import attaches, button, live
from handlers.documents.maps.contents import MapContents, MapIncident, MapMove, MapStation, State
from handlers.documents.maps.drawing import draw_map
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.files import File, FileAsked
from handlers.messages.notices import Live
from handlers.messages.wording import View, listed, present, some_of


def _hole_words(view: View, hole: Hole) -> str:
    return hole.at.label + (f" (no {hole.lacks})" if view.plan.coverage.also else "")


def _outside_line(holes: tuple[Hole, ...]) -> str | None:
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
    watched = any(problem.stations for problem in coverage.problems(view.county).values())
    return Card(
        f"Coverage: {some_of(holes, 3)} uncovered"
        if holes
        else "Coverage: every area is covered"
        if watched
        else "Coverage is not watched: no station with an engine has coordinates",
        present(
            _outside_line(proposal.from_outside) if proposal else None,
            "Time ran out, so better moves may exist." if proposal and not proposal.proven else None,
        ),
        non_empty(sections),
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
    engines = next(iter(coverage.problems(county).values()))
    holes, with_engine = {hole.at for hole in board.holes}, {engine.at for engine in engines.engines}
    watched = set(engines.stations)
    several = Counter(station.agency for station in plan.stations)
    stations = []
    for station in plan.stations:
        state: State = "neighbour" if station in watched else "unwatched"
        state = (
            "hole" if coverage.quarters(station) in holes else "engine" if station in with_engine else state
        )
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


@live("cover")
def cover_offer(view: View, key: Live) -> Card:
    cover = view.county.coverage.covers.get(int(key.about))
    if cover is None:
        return Card("That move-up is over. Do not respond to it.")
    unit = cover.resource
    buttons = (
        button("Accept", "cover", cover.number, "yes", style="primary"),
        button("Decline", "cover", cover.number, "no", style="danger"),
    )
    stay = "Stand by there. You stay available for calls, and will be told when to go home."
    if cover.standing:
        title = f"MOVE UP: {unit.label} to {cover.to.label}, now"
        return Card(title, (stay,), footer=f"From {cover.by}", buttons=buttons if cover.awaits_answer else ())
    due = view.time((cover.delivered_at or view.now) + view.plan.timing.to_answer("immediate"))
    title = f"{unit.agency}: move {unit.name} up to cover {cover.to.label}? Answer by {due}"
    return Card(title, ("This is cover, not a call.", stay), footer=f"From {cover.by}", buttons=buttons)
