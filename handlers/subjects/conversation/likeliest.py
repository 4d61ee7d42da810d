"""Guesses at whole commands for a line that was not understood, from what it names and who sent it."""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest

from domain.model.resources import Resource
from domain.ordering.commands.cancelling import cancellable_requests, places_by_resource
from handlers.dialogue.context import Context
from handlers.language.parts import Part
from handlers.messages.wording import status_words
from handlers.subjects.ordering.incidents import commanded
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.clauses.naming import among
from handlers.subjects.units.readers.unknown_codes import likeliest_statuses, senders_units


def likeliest_commands(context: Context, parts: Sequence[Part]) -> list[list[str]]:
    """Best first, in their plain forms. They are only ever offered."""
    names = [part for part in parts if part.has("UNIT", "KIND", "AGENCY") and not part.has("SMALL", "PEOPLE")]
    numbers = [part.number for part in parts if part.has("NUM", "SPAN") and part.number]
    if not (names or numbers or any(part.has("CANCEL", "WE", "STATUS") for part in parts)):
        return []
    each = (
        _answers(context, names),
        _changes(context, names, numbers, any(part.has("CANCEL") for part in parts)),
        _reports(context, names, numbers),
    )
    return [[form] for form in dict.fromkeys(chain(*each))]


def _answers(context: Context, names: Sequence[Part]) -> Iterator[str]:
    if context.person.coordinates:
        agencies = (
            agency for part in names for agency in (part.agency, *(unit.agency for unit in part.units))
        )
        for agency in (each for each in agencies if each and answering.open_offers(context, each)):
            yield from (f"{agency} accepts", f"{agency} declines")
        return
    if offered := [offer.resource for group in answering.open_offers(context) for offer in group.offers]:
        own = [unit.resource for unit in context.plan.units_by_agency.get(context.person.agency, ())]
        named = [unit for part in names if not part.has("AGENCY") for unit in among(context, part, own)]
        some = [*named, *offered] if named and [*dict.fromkeys(named)] != offered else []
        yield from (f"accept {unit.name}" for unit in [*dict.fromkeys(some)][:2])
        yield from ("accept", "decline")


def _changes(context: Context, names: Sequence[Part], numbers: Sequence[int], cancels: bool) -> Iterator[str]:
    if (incident := commanded(context)) is None:
        return
    coming = [*places_by_resource(incident)]
    assigned = [each.resource for each in incident.active_assignments]
    standing = cancellable_requests(incident)
    if standing and numbers and numbers[-1] < 10:
        yield f"make that {numbers[-1]}"
    for part in names:
        if part.has("COUNTED"):
            yield f"need {part.words}"
            continue
        for unit in among(context, part, [*assigned, *coming])[:2]:
            yield f"{'cancel' if unit in coming else 'release'} {unit.label}"
    if standing and cancels and not names:
        yield f"cancel request {standing[-1].number}"


def _reports(context: Context, names: Sequence[Part], numbers: Sequence[int]) -> Iterator[str]:
    incident, theirs = commanded(context), senders_units(context)
    own = [unit.resource for unit in context.plan.units_by_agency.get(context.person.agency, ())]
    known = [*own, *(each.resource for each in (incident.active_assignments if incident else ()))]
    named: list[Resource] = [
        u for part in names if part.has("UNIT", "KIND") for u in among(context, part, known)
    ]
    units = [*dict.fromkeys(named or theirs * (incident is None))][:2]
    for unit in (unit for unit in units if unit in theirs and numbers):
        yield from [f"{unit.label} crew {numbers[-1]}"] * (numbers[-1] < 7)
        yield f"{unit.label} eta {numbers[-1]}"
    ranked = ([f"{u.label} {status_words(each)}" for each in likeliest_statuses(context, u)] for u in units)
    yield from filter(None, chain(*zip_longest(*ranked)))
