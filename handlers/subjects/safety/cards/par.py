"""The PAR's cards, for command and for each crew, and its section of the board."""

from collections import defaultdict
from collections.abc import Iterator

from domain.model.incident import Incident
from domain.model.scene import Roll
from domain.queries.par import crew_of, open_par, unaccounted
from handlers.dialogue.registry import button, live, on_board
from handlers.messages.cards import Button, Card, Section
from handlers.messages.notices import Live
from handlers.messages.par_wording import alarm_lines, alarm_prefix, par_line
from handlers.messages.wording import View, listed, sentence
from handlers.subjects.units.cards import short_key

MOST_BUTTONS = 8


@on_board("par")
def _on_board(view: View, incident: Incident) -> Iterator[Section]:
    if incident.scene.par:
        yield Section("PAR", (*alarm_lines(incident), par_line(view, incident)))


def _buttons(incident: Incident, number: int, roll: Roll, name: str) -> Iterator[Button]:
    unit, assignment = roll.resource, incident.assignments[roll.resource.key]
    crew = 0 if unit.is_person else assignment.crew or 0
    ids = (incident.number, number, short_key(roll.resource))
    tail = f": {name}" if name else ""
    yield button(f"PAR {crew or 'all here'}{tail}", "par", *ids, crew, style="primary")
    if not unit.is_person and roll.answer != "short":
        yield button(f"Someone missing{tail}", "par", *ids, "missing", style="danger")


def _by_radio(incident: Incident, number: int, roll: Roll) -> Button:
    """Unlike a crew's own button, because this card can be in the room, where they see it too."""
    own = next(_buttons(incident, number, roll, ""))
    return Button(f"Radio: {roll.resource.label}, {own.label}", own.action)


def _theirs(view: View, incident: Incident, name: str) -> list[Roll]:
    rolls = unaccounted(incident) if incident.open else []
    return [roll for roll in rolls if name in crew_of(view.county, incident, roll.resource)]


def _account_for(rolls: list[Roll]) -> str:
    return f"account for {listed(roll.resource.name for roll in rolls)} now"


def _example(incident: Incident, roll: Roll, *, in_full: bool = False) -> str:
    """It uses the unit's real crew size, because people copy an example as it is."""
    crew = 1 if roll.resource.is_person else roll.expected or incident.assignments[roll.resource.key].crew
    return f"{roll.resource.label if in_full else roll.resource.name} par {crew or 'N'}"


@live("par")
def commanders_card(view: View, key: Live) -> Card:
    """Only who is outstanding. A copy that names its reader also asks for their own units."""
    late, _, reader = key.about.partition(":")
    incident = view.county.incidents[key.incident]
    par = incident.scene.par
    if par is None or par.completed_at:
        return Card(f"PAR at {incident.name}. {par_line(view, incident)}")
    silent, places = [roll for roll in par.unaccounted if roll.answer == "outstanding"], defaultdict(list)
    for roll in silent:
        assignment = incident.assignments[roll.resource.key]
        places[
            assignment.division or ("Staging" if assignment.presence == "staged" else "Not in a division")
        ].append(roll.resource.label)
    over = [button("Alarm is over", "alarm_over", incident.number)] if par.alarms else []
    own = _theirs(view, incident, reader)[:MOST_BUTTONS]
    few = [roll for roll in silent if roll not in own] if len(silent) <= MOST_BUTTONS else []
    buttons = (
        *over,
        *(b for roll in own for b in _buttons(incident, par.number, roll, roll.resource.name)),
        *(_by_radio(incident, par.number, roll) for roll in few),
    )
    crews = [roll for roll in par.unaccounted if not roll.resource.is_person]
    example = _example(incident, crews[0], in_full=True) if crews else "UNIT par N"
    return Card(
        f"{alarm_prefix(incident) or ('NO ANSWER. ' if late else '')}PAR at {incident.name}: "
        f"{len(par.unaccounted)} of {len(par.rolls)} outstanding since {view.time(par.began_at)}"
        + (f". {sentence(_account_for(own))}" if own else ""),
        alarm_lines(incident),
        tuple(
            Section(f"{place} ({len(labels)})", (", ".join(labels),))
            for place, labels in sorted(places.items())
        ),
        footer=f"Raise them by radio. Record an answer with a tap, or: {example} · division A has par",
        buttons=buttons if incident.open else (),
        for_real=par.for_real,
    )


@live("roll")
def crews_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    par, theirs = open_par(incident), _theirs(view, incident, key.about)
    if not (par and theirs):
        return Card(f"PAR at {incident.name}: nothing more is needed from you")
    return Card(
        f"PAR at {incident.name}: {_account_for(theirs)}",
        for_real=par.for_real,
        footer=f"Or type your count: {_example(incident, theirs[0])}",
        buttons=tuple(
            b
            for roll in theirs[:MOST_BUTTONS]
            for b in _buttons(incident, par.number, roll, roll.resource.name * (len(theirs) > 1))
        ),
    )
