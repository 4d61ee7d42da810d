"""Finds orders in talk, edits and remarks. They never dispatch, and are offered for one tap."""

from collections.abc import Sequence

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.queries import access
from domain.queries.availability import is_free
from handlers.dialogue.context import Context
from handlers.dialogue.exercises import says_real
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import IN_TALK, in_free_text
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import (
    CANCEL_VERBS,
    COURTESY,
    GIVE_ME,
    NEED,
    NEGATION,
    ORDER_VERBS,
    PLEASE,
    RELEASE,
    WANT,
)
from handlers.messages.cards import Card
from handlers.messages.wording import sort_of
from handlers.subjects.ordering.cards.order_summary import not_understood, summary
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from
from handlers.subjects.ordering.readers.confirming import ordering
from handlers.subjects.ordering.readers.first_call import offer_for_real

RECORDED = "The rest is recorded."
ASKS_FOR = NEED | WANT | GIVE_ME | "needing|get me|could use"
# A rig "needs a pump", which asks nothing of anyone.
_ASKS_FOR_ANYTHING = NEED | GIVE_ME | "requesting|get me|get us"
_REPLACEMENT = any_of(
    "replacement|a replacement|replacements|another|another one|another unit|another rig|a sub|a substitute|"
    "someone else|somebody else|a replacement unit|a replacement rig|a different unit|a backfill"
)
_REPLACE = any_of("replace it|replace us|replace them|replacement needed|needs replacing|needs a replacement")
_TAKES_BACK = CANCEL_VERBS | RELEASE
_WHAT_IS_TAKEN_BACK = any_of("request|all|everyone|everything|the rest|mutual aid")
_PLEASE = PLEASE | "asap"
_UNABLE = any_of("cannot|unable to|no longer|wouldnt|couldnt|failed to")
_KEEPS = any_of("at home|our own|for our|need our|need my|fixed|repaired|in district|in our district")
_JOINTS = (",", ":", "and", "but", "so", "then", "also")
_OF_A_REQUEST = ("fill", "cancel", "make", "approve", "for", "on", "of", "from")
_LOOK_AHEAD = 30
"""How many words are tried from each start of a clause, so that a long line costs in step with its length."""


def reads_as_order(context: Context, line: str) -> bool:
    """Whether talk is worth offering as an order. It errs towards silence, because talk is mostly talk."""
    try:
        stated = read_order(context.scan(line), context.now)
    except Unclear:
        return context.scan(line).finds(ORDER_VERBS)
    except Refused:
        return False
    counted = any(item.counted for item in stated.wanted)
    return (
        bool(stated.drafts) and not stated.negated and (stated.has_verb or (counted and not stated.unknown))
    )


def _command_in_talk(context: Context, line: str) -> str | None:
    return next(filter(None, (hears(Reading.of(context), context.scan(line)) for hears in IN_TALK)), None)


def offer_talk(context: Context, line: str) -> None:
    if meant := _command_in_talk(context, line):
        ask(
            context,
            line,
            f"Talk orders nothing. Order this: {meant}?",
            [yes(context, "Order it", [meant])],
            dismiss="No order",
        )
    elif reads_as_order(context, line):
        offer_as_order(context, line)


def offer_as_order(context: Context, line: str, why_not: str = "Talk orders nothing.") -> bool:
    """False if it could not be ordered as it stands."""
    incident = context.incident()
    scan = context.scan(line)
    if _is_real_in_an_exercise(context, incident, scan):
        offer_for_real(context, line)
        return True
    try:
        stated = read_order(scan, context.now)
        orders = orders_from(scan, stated, incident, context.keep)
    except Unclear as unclear:
        title, lines = unclear.question, unclear.lines
        choices = [choice(context, label, commands) for label, commands in unclear.choices]
    except Refused:
        return False
    else:
        title, lines = f"Order {summary(context, orders)}?", not_understood(stated)
        choices = [yes(context, "Order it", ordering(context, incident, orders))]
    ask(context, line, f"{why_not} {title}", choices, lines, dismiss="No order", about_order=True)
    return True


def _is_real_in_an_exercise(context: Context, incident: Incident | None, scan: Scanner) -> bool:
    if incident is None:
        return context.for_real and not context.likely_incidents()
    return incident.exercise and (context.for_real or says_real(scan))


@in_free_text
def order_within(reading: Reading, text: str, loosely: bool = False, units: Sequence[Resource] = ()) -> bool:
    """As in "Engine 1 on scene, need 2 engines". Says whether there was one.

    With `loosely`, what the plan does not know counts too. `units` are those that a replacement is for.
    """
    scan, number, outcome = reading.scan(text), reading.number, reading.outcome
    likely = reading.likely_incidents() if number is None else []
    incident = likely[0] if len(likely) == 1 else reading.county.incidents.get(number or 0)
    for at in range(len(scan.words)):
        scan.at = at
        if _is_negated(scan):
            continue
        if units and (end := _end_of_replacement(scan, units)):
            if _is_being_replaced(reading, units):
                return order_within(reading, scan.text(end), loosely, ())
            kinds = (sort_of(reading.plan, _like(reading, incident, unit)) for unit in units)
            line, outcome = (
                f"need {' and '.join(f'another {kind}' for kind in kinds)} {scan.text(end)}",
                "asked",
            )
            _offer(reading, incident, line.strip(), plain=True)
        elif _is_an_order(reading, scan):
            if _is_real_in_an_exercise(reading, incident, scan):
                offer_for_real(reading, text)
            else:
                _offer(reading, incident, scan.text(at), plain=True)
        elif other := _other_command(reading, scan, loosely=loosely and number is not None):
            outcome = "asked"
            _offer(reading, incident, other, plain=False)
        else:
            continue
        reading.number, reading.outcome = number, outcome if reading.outcome == "asked" else reading.outcome
        return True
    return False


def say_not_ordered(reading: Reading, line: str) -> None:
    """For a line that was refused for its first part, as "Engine 31 busy, need a tanker" may be."""
    scan = reading.scan(line)
    scan.skip(COURTESY)
    for at in range(scan.at + 1, len(scan.words)):
        scan.at = at
        if not _is_negated(scan) and _is_an_order(reading, scan):
            reading.reply(Card(reading.keep(f"NOT ORDERED: “{scan.rest()}”"), ("Type that by itself.",)))
            return


def _is_negated(scan: Scanner) -> bool:
    """As in "dont really need", but not "no water need 2 tenders"."""
    apart = scan.word(-1).plain in _JOINTS or scan.word(-2).plain == "no"
    return bool(
        (scan.at and scan.sees(NEGATION, -1)) or (scan.at > 1 and not apart and scan.sees(NEGATION, -2))
    ) or any(
        (found := scan.sees(_UNABLE, -back)) and found.end == scan.at for back in (1, 2) if back <= scan.at
    )


def _opens_clause(scan: Scanner) -> bool:
    return scan.at == 0 or scan.word(-1).plain in _JOINTS or scan.sees(COURTESY, -1) is not None


def _end_of_replacement(scan: Scanner, units: Sequence[Resource]) -> int | None:
    verb = scan.sees(ORDER_VERBS)
    found = scan.sees(_REPLACE) or (scan.sees(_REPLACEMENT, verb.end - scan.at) if verb else None)
    if found is None:
        return None
    thing = scan.thing(found.end - scan.at)
    if thing and any(isinstance(need, Need) and need.kind == units[0].kind for need in thing.meanings):
        return thing.end
    # "A replacement pump" is a part.
    after = scan.word(found.end - scan.at).plain
    return found.end if after in ("", "for", "to", "at", "asap", "now", "please", *_JOINTS) else None


def _like(reading: Reading, incident: Incident | None, unit: Resource) -> Need:
    """What its place was ordered as, or else its own kind and type."""
    places = (place for request in incident.requests for place in request.places) if incident else ()
    need = next((place.need for place in places if place.filled_by == unit and not place.need.unit), None)
    if need:
        return Need(kind=need.kind, types=need.types, position=need.position)
    kind = reading.plan.kinds.get(unit.kind)
    usual = unit.type is None or kind is None or unit.type in (kind.usual_types or (unit.type,))
    return Need(kind=unit.kind, types=() if usual or unit.type is None else (unit.type,))


def _is_being_replaced(reading: Reading, units: Sequence[Resource]) -> bool:
    """The place of a unit that was being asked, or was on its way, is offered again by itself."""
    numbers = []
    for incident, request in reading.county.working_requests():
        numbers += [request.number for unit in units if _left_a_place_open(incident, request, unit)]
        asked = (offer.resource for offer in request.pending_offers if offer.resource in units)
        numbers += [request.number for unit in asked if not is_free(reading.county, unit, incident)]
    if numbers:
        reading.reply(
            Card(f"A replacement is being sought: its place on request {numbers[0]} is open again.")
        )
    return bool(numbers)


def _left_a_place_open(incident: Incident, request: Request, unit: Resource) -> bool:
    was = incident.assignments.get(unit.key)
    dropped_out = was is not None and was.ending == "dropped_out" and was.request == request.number
    return dropped_out and any(p.open and not p.unable and p.need.kind == unit.kind for p in request.places)


def _is_an_order(reading: Reading, scan: Scanner) -> bool:
    asks = scan.sees(ASKS_FOR) is not None
    # "We may need a tender" only looks ahead, and "fill request 1" names an order that exists.
    names_a_request = scan.word().plain == "request" and scan.word(-1).plain in _OF_A_REQUEST
    if not (asks or _opens_clause(scan)) or scan.word(-1).plain in ("may", "might") or names_a_request:
        return False
    # Whatever follows its clause, "no water here" included, is shown as not understood.
    most = min(scan.at + _LOOK_AHEAD, len(scan.words))
    end = next((at for at in range(scan.at, most) if scan.words[at].plain == ","), most)
    clause = reading.scan(scan.text(scan.at, end))
    if clause.finds(_KEEPS) and not access.may_command_any(reading.county, reading.person):
        return False  # "we need the engine at home"
    try:
        stated = read_order(clause, reading.now)
    except Unclear:
        return asks or scan.sees(ORDER_VERBS) is not None
    except Refused:
        return asks and clause.finds(scan.lexicon.things, 0)
    wanted = stated.has_verb or clause.finds(_PLEASE, 0) or any(item.more for item in stated.wanted)
    return bool(stated.drafts) and (asks or (wanted and not stated.unknown and not stated.negated))


def _other_command(reading: Reading, scan: Scanner, *, loosely: bool) -> str | None:
    """An alarm, a cancellation, or something that only dispatch could find."""
    start, rest = scan.at, scan.text(scan.at)
    begins = scan.sees(ASKS_FOR) or scan.sees(_TAKES_BACK) or scan.word(1).plain == "alarm"
    if not (begins or _opens_clause(scan) or scan.word().plain == "upgrade"):
        return None
    if _command_in_talk(reading, scan.text(start, start + _LOOK_AHEAD)) and (
        meant := _command_in_talk(reading, rest)
    ):
        return meant
    try:
        if scan.take(_TAKES_BACK):
            scan.at += scan.word().plain == "the" or scan.word().number is not None
            named = scan.thing(), scan.sees(_WHAT_IS_TAKEN_BACK), names.read_unit(scan)
            return rest if any(named) else None
        asks = scan.take(_ASKS_FOR_ANYTHING) is not None
        if loosely and asks and scan.word().plain not in ("", "to", *_JOINTS):
            return f"ask dispatch for {scan.rest()}"
        return None
    except Unclear:
        return rest
    finally:
        scan.at = start


def _offer(reading: Reading, incident: Incident | None, line: str, *, plain: bool) -> None:
    """`plain` is an order for resources, which can be read back."""
    name = reading.person.name
    if not (incident and incident.open):
        hint = "Type it by itself, for an open incident. For a new one: activate NAME"
        reading.reply(Card(reading.keep(f"NOT ORDERED: “{line}”"), (hint,)))
        return
    reading.number = incident.number
    if access.may_command(reading.person, incident):
        reading.ordering = not reading.scan(line).sees(_TAKES_BACK)
        if not (plain and offer_as_order(reading, line, RECORDED)):
            ask(
                reading,
                line,
                f"{RECORDED} Also do this: {line}?",
                [yes(reading, "Do it", [line])],
                dismiss="No",
            )
    elif incident.commander:
        reading.ordering = plain
        approve = [yes(reading, "Approve", [line])]
        title = f"{name} ({reading.person.agency}) asks: {line}"
        ask(reading, line, title, approve, of=incident.commander, dismiss="Refuse", on_behalf_of=name)
        reading.reply(
            Card(
                reading.keep(f"NOT ORDERED: “{line}”"), (f"It has gone to {incident.commander} to approve.",)
            )
        )
    else:
        reading.reply(Card(reading.keep(f"NOT ORDERED: “{line}”"), ("Ask a coordinator.",)))
