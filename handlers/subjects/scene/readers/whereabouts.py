"""Reads `where`, which finds a name on the passports and in the organization, or a unit."""

from collections.abc import Iterator

from rapidfuzz import fuzz

from domain.model.incident import Incident
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language import names
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.words import plain_words
from handlers.messages.cards import Card
from handlers.messages.wording import assignment_words, dotted
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.cards import unit_status
from handlers.subjects.units.readers.lookup import visitors


@verb("where|where is|wheres")
def where(reading: Reading, scan: Scanner) -> None:
    start = scan.at
    typed = scan.rest().rstrip("? ")
    scan.at = start
    if not typed:
        raise NotUnderstood("Say who or what.", "Try: where NAME, or: where UNIT")
    unit = names.read_unit(scan, visitors(reading))
    scan.eat("?")
    if unit and scan.done:
        here = reading.county.incidents.get(reading.number or 0)
        lines = [f"{each.label}: {unit_status(reading.view, each, here)}" for each in unit.fits]
    else:
        lines = [
            line
            for incident in reading.county.open_incidents
            for line in _places_of(reading, incident, typed)
        ]
    if not lines and answering.is_being_asked(reading):
        reading.outcome = "asked"
        show_offers(reading, "This is all that I have on it. Your offer is not answered yet.")
        return
    if not lines:
        raise NotUnderstood(
            f"“{typed}” is on no passport and holds no role.",
            "A crew that gave only a head count has no names.",
            quoting=typed,
        )
    reading.reply(Card(lines[0], tuple(lines[1:])))


def _places_of(reading: Reading, incident: Incident, typed: str) -> Iterator[str]:
    def fits(name: str) -> bool:
        words = plain_words(name)
        return all(
            any(fuzz.ratio(part, word) >= 85 for word in words) for part in plain_words(typed) or ["?"]
        )

    for name in filter(fits, incident.commanders):
        yield f"{name}: in command of {incident.label}"
    for role, holders in (
        *incident.scene.roles.items(),
        *((post, [name]) for name, post in incident.team.posts.items()),
    ):
        yield from (f"{name}: {role} at {incident.label}" for name in filter(fits, holders))
    for assignment in incident.active_assignments:
        place = dotted(
            assignment.resource.label,
            assignment_words(reading.view, incident, assignment) or "assigned",
            incident.label,
        )
        found = [member for member in assignment.members if fits(reading.texts.spell_out(member.name))]
        for member in found:
            yield f"{member.name}: with {place}" + (f" · team {member.team}" if member.team else "")
        if not found:
            yield from (
                f"{name}: last reported for {place}" for name in filter(fits, assignment.spoken_for_by)
            )
