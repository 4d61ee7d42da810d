"""Who is on a unit that has gone outside the county, and their relief."""

from collections.abc import Iterator

from domain.outside import decisions, events
from domain.values import Refused
from handlers.cards import Card
from handlers.conversation.questions import prompt
from handlers.language import names
from handlers.language.phrases import table
from handlers.language.scanner import Scanner
from handlers.notices import Notice
from handlers.registry import announces, prompted, shape, tap
from handlers.turn import Turn
from handlers.units.cards import people_of, short_key
from handlers.units.commands import tapped_unit, visitors
from handlers.wording import listed

_SWAPPED = table(
    {False: "names|crew names|personnel", True: "crew swap|crew swapped|crew change|crew relieved|new crew"}
)


@shape
def _names(turn: Turn, scan: Scanner) -> bool:
    """UNIT names: …, and UNIT crew swap: …, with the two halves in either order."""
    swapped = scan.take(_SWAPPED)
    if swapped is None and not scan.finds(_SWAPPED):
        return False
    scan.eat("for", "on")
    unit = names.read_unit(scan, visitors(turn))
    swapped = scan.take(_SWAPPED) if swapped is None else swapped
    if unit is None or swapped is None:
        return False
    resource = unit.settle(
        scan,
        lambda u: u.agency == turn.person.agency,
        lambda u: bool(turn.county.assignments_of(u, exercises=True)),
    )
    held = turn.county.assignments_of(resource, exercises=True)
    if not held:
        raise Refused(f"{resource.label} is not assigned to an incident.", "To see who is, type: board")
    turn.number = held[0][0].number
    arguments = [short_key(resource), "swap" if swapped else ""]
    scan.eat(":", ",")
    if scan.done:
        _ask_for_names(turn, [str(turn.number), *arguments])
    else:
        _named(turn, arguments, scan.rest())
    return True


@tap("names")
def _ask_for_names(turn: Turn, arguments: list[str]) -> None:
    unit = tapped_unit(turn, turn.enter(int(arguments[0])), arguments[1])
    prompt(
        turn, ":".join(["names", *arguments[1:]]), f"Who is on {unit.label}? Reply with ranks and names.", []
    )


@prompted("names")
def _named(turn: Turn, arguments: list[str], words: str) -> None:
    incident = turn.incident()
    unit = tapped_unit(turn, incident, arguments[0])
    decisions.name_crew(
        turn.ledger, turn.person, incident, unit, turn.keep(words), swapped="swap" in arguments
    )


def _leaders(turn: Turn, incident: int) -> tuple[str, ...]:
    return tuple(
        d.leader for d in turn.county.deployments.values() if d.incident == incident and not d.returned_at
    )


@announces(events.CrewNamed)
def _crew_named(turn: Turn, event: events.CrewNamed) -> Iterator[Notice]:
    card = Card(f"{event.resource.label}, {'new crew' if event.swapped else 'crew'}: {event.names}")
    told = turn.others(*turn.dispatchers, *_leaders(turn, event.incident)) if event.swapped else ()
    yield Notice(card, event.incident, sender=True, people=told, quiet=not told)


@announces(events.ReliefDue)
def _relief_due(turn: Turn, event: events.ReliefDue) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Relief is due at {incident.name}: {listed(r.label for r in event.resources)}",
        (
            f"These crews have been out {turn.plan.deployments.relief_days:g} days.",
            "Arrange it through the leader and dispatch, for when the team is off shift or demobilizing.",
        ),
        footer="When it is done, type: UNIT crew swap: RANK NAME, RANK NAME",
    )
    people = (*turn.dispatchers, *_leaders(turn, incident.number), *people_of(turn.county, event.resources))
    yield Notice(card, incident.number, people=people)
