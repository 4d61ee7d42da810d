"""Reads requests for a support agency, and for dispatch to find what the plan cannot order."""

from domain.model.values import Refused
from domain.notifications.commands import AskDispatch, ConfirmNotification, RequestSupport
from domain.queries import access
from handlers.dialogue.incident_names import without_incident_name
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.dialogue.talk import offer_order_within
from handlers.language.distress import LAW
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import COURTESY, NEGATION, ORDER_VERBS
from handlers.messages.cards import Card

_NOTIFY = any_of("notify|call|contact|page")
_WHY = any_of("for|to|about|at|that")


@shape(_NOTIFY, ORDER_VERBS)
def _support_agency(reading: Reading, scan: Scanner) -> bool:
    if reading.overheard or not reading.plan.responsibilities:
        return False
    asks, notifies = scan.sees(ORDER_VERBS) is not None, scan.take(_NOTIFY) is not None
    if not (notifies or scan.take(ORDER_VERBS) is not None):
        return False
    scan.eat("the")
    thing = scan.thing()
    law = thing is not None and thing.meanings == (LAW,)
    parties: Phrases[str] = Phrases((name, name) for name in reading.plan.responsibilities)
    party = scan.take(parties)
    if party is None and thing and law:
        # The police and the sheriff are whichever agency in the table is law enforcement.
        same = (
            name
            for name in reading.plan.responsibilities
            if (m := reading.scan(name).thing()) and m.meanings == (LAW,)
        )
        party, scan.at = next(same, None), thing.end
    # "Need EMS" orders an ambulance.
    orders = thing and (not law or any(unit.kind == LAW.kind for unit in reading.plan.units))
    scan.skip(COURTESY)
    ends = scan.done or scan.sees(_WHY) or scan.eat(",", ":", "and")
    if party is None or (orders and not notifies) or not ends:
        return False
    if scan.sees(NEGATION) or scan.line.rstrip().endswith("?"):
        return False
    if law and not access.may_command_any(reading.county, reading.person):
        return False  # read as an order, it goes to dispatch instead of being refused
    why, more = scan.text(scan.at), scan.word().number is not None
    if law and asks and reading.plan.law.codes and not more:
        return False  # where the plan has codes, this is a call for law enforcement
    reading.do(RequestSupport(incident=reading.incident().number, party=party, why=reading.keep(why)))
    reading.reply(Card(f"{party} is being notified. The channel is told when that is done."))
    offer_order_within(reading, f"need {why}" if more else why)
    return True


@verb("ask dispatch for|ask dispatch to find|have dispatch find")
def _ask_dispatch(reading: Reading, scan: Scanner) -> None:
    wanted = without_incident_name(reading, reading.scan(scan.rest()))
    if not (what := reading.keep(wanted.line)):
        raise Refused("Say what dispatch is to find.", "Try: ask dispatch for a wrecker")
    incident, lexicon = reading.incident(), wanted.lexicon
    ask_dispatch = AskDispatch(incident=incident.number, what=what)
    if not reading.confirmed and (wanted.finds(lexicon.things, 0) or wanted.finds(lexicon.units, 0)):
        access.require_command(reading.person, incident, "order")
        reading.ordering = True
        raise Unclear(
            f"I can ask the agencies for that now. Order {wanted.line}?",
            [("Order it", [f"need {wanted.line}"]), ("Leave it to dispatch", [ask_dispatch])],
        )
    reading.do(ask_dispatch)


@tap("notified")
def _notified(reading: Reading, arguments: list[str]) -> None:
    reading.do(ConfirmNotification(number=int(arguments[0])))
