"""Asks what a unit meant by a ten-code that the county's plan does not have."""

from collections.abc import Sequence

from domain.model.assignment import Readiness
from domain.model.resources import Resource
from domain.queries import access
from domain.units.commands.reports import Status
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language import names
from handlers.language.local_words import Found
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import ARTICLE, COPY, I_AM, IS, US, WE, WE_ARE
from handlers.messages.wording import listed, sentence, status_words
from handlers.subjects.units.readers.lookup import assignments_of, visitors

MOST_CHOICES = 8
_BEGINS_A_CODE = any_of("|".join(("10", "ten", *map(str, range(1060, 1100)))))
_AROUND_A_UNIT = WE | WE_ARE | I_AM | US | COPY | IS | "show|mark|put|this is|now|still|as|both|,|:"
_NEXT: dict[str | None, tuple[Status, ...]] = {
    None: ("enroute", "on_scene", "staged", "out_of_service"),
    "enroute": ("on_scene", "staged", "out_of_service", "enroute"),
    "staged": ("on_scene", "available", "out_of_service"),
}
"""By an assigned unit's presence, what it is likeliest to report next."""


@shape(_BEGINS_A_CODE)
def _unknown_code(reading: Reading, scan: Scanner) -> bool:
    unknown = {found.start: found for found in scan.lexicon.local_words.unknown_codes(scan.words)}
    if not unknown:
        return False
    scan.skip(_AROUND_A_UNIT)
    named = [] if scan.at in unknown else names.read_units(scan, visitors(reading))
    scan.skip(_AROUND_A_UNIT)
    if (found := unknown.get(scan.at)) is None:
        return False
    scan.at = found.end
    if not named:
        scan.eat(",", ":")
        named = names.read_units(scan, visitors(reading))
    if not named and scan.sees(ARTICLE):
        raise _not_in_the_plan(found)
    # "10-15 engines" is a count.
    if not named and not (scan.done or scan.word(-1).plain == "," or scan.eat("at", "to", "with", "eta")):
        return False
    theirs = senders_units(reading)
    units = [
        name.settle(scan, theirs.__contains__, lambda unit: unit.agency == reading.person.agency)
        for name in named
    ]
    if not (units or theirs):
        raise _not_in_the_plan(found)
    raise _which_status(reading, scan, found, [units] if units else [[unit] for unit in theirs])


def _not_in_the_plan(found: Found) -> NotUnderstood:
    return NotUnderstood(
        f"This county's plan does not have the code {found.code}, so nothing was done.",
        "Say it in plain words.",
    )


def _which_status(reading: Reading, scan: Scanner, found: Found, groups: list[list[Resource]]) -> Unclear:
    """Each group is the units of one possible report."""
    ranked = sorted(
        (
            (rank, units, status_words(status))
            for units in groups
            for rank, status in enumerate(likeliest_statuses(reading, units[0]))
        ),
        key=lambda each: each[0],
    )
    choices = [
        (
            f"{units[0].name} {words}" if len(groups) > 1 else sentence(words),
            [f"{' and '.join(unit.name if unit.is_person else unit.label for unit in units)} {words}"],
        )
        for _, units, words in ranked[:MOST_CHOICES]
    ]
    whose = listed(unit.label for unit in groups[0]) if len(groups) == 1 else "your unit"
    return Unclear(
        f"Nothing is recorded yet. This county's plan does not have the code {found.code}. "
        f"What is the status of {whose}?",
        choices,
        [f"You typed: {scan.line}"],
    )


def _offered(reading: Context) -> Sequence[Resource]:
    requests = reading.county.working_requests()
    return [offer.resource for _, request in requests for offer in request.pending_offers]


def senders_units(reading: Context) -> list[Resource]:
    """The sender's units that are at an incident or on the way, else those that are being asked for."""
    county, person = reading.county, reading.person
    assigned = [
        each.resource
        for incident in county.open_incidents
        for each in incident.active_assignments
        if each.resource.agency == person.agency
        if not each.resource.is_person or each.resource.name == person.name
    ]
    offered = (unit for unit in _offered(reading) if access.speaks_for(county, person, unit))
    return list(dict.fromkeys(assigned or (unit for unit in offered if unit.agency == person.agency)))


def likeliest_statuses(reading: Context, unit: Resource) -> tuple[Status, ...]:
    if held := assignments_of(reading, unit):
        return _NEXT.get(held[0][1].presence, ("available", "rehab", "out_of_service"))
    if unit in _offered(reading):
        return "enroute", "busy", "out_of_service"
    if reading.county.readiness_of(unit) != Readiness():
        return "available", "out_of_service", "busy"
    return "out_of_service", "busy", "available"
