"""Asking for an agency that sends no apparatus, such as the Red Cross or public works."""

from domain.notifications import commands as decisions
from domain.queries import access
from handlers.dialogue.registry import shape
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.distress import LAW
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, Scanner
from handlers.language.vocabulary import NEGATION, ORDER_VERBS
from handlers.messages.cards import Card

_NOTIFY = any_of("notify|call|contact|page")
_WHY = any_of("for|to|about|at|that")


@shape()
def _support_agency(turn: Turn, scan: Scanner) -> bool:
    if turn.overheard or not turn.plan.responsibilities:
        return False
    notifies = scan.take(_NOTIFY) is not None
    if not (notifies or scan.take(ORDER_VERBS) is not None):
        return False
    scan.eat("the")
    thing = scan.thing()
    parties: Phrases[str] = Phrases((name, name) for name in turn.plan.responsibilities)
    party = scan.take(parties)
    if party is None and thing and thing.meanings == (LAW,):
        # The police and the sheriff are whichever agency in the table is law enforcement.
        same = (
            name
            for name in turn.plan.responsibilities
            if (m := turn.scan(name).thing()) and m.meanings == (LAW,)
        )
        party, scan.at = next(same, None), thing.end
    # "Need EMS" orders an ambulance.
    orders = thing and (thing.meanings != (LAW,) or any(unit.kind == LAW.kind for unit in turn.plan.units))
    scan.skip(COURTESY)
    ends = scan.done or scan.sees(_WHY) or scan.eat(",", ":", "and")
    if party is None or (orders and not notifies) or not ends:
        return False
    if scan.sees(NEGATION) or scan.line.rstrip().endswith("?"):
        return False
    commands = access.may_command_any(turn.county, turn.person)
    if thing and thing.meanings == (LAW,) and not commands:
        return False  # read as an order, it goes to dispatch instead of being refused
    why, more = scan.text(scan.at), scan.word().number is not None
    decisions.call_support(turn.ledger, turn.person, turn.incident(), party, turn.keep(why))
    turn.reply(Card(f"{party} is being notified. The channel is told when that is done."))
    offer_order_within(turn, f"need {why}" if more else why)
    return True
