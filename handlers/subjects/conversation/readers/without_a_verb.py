"""Reads the lines that begin with no verb of their own: answers, status reports and orders."""

from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.mistyped_verbs import mistyped_verb
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import Fit, shape
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import IS, ORDER_VERBS, QUESTION
from handlers.subjects.ordering.grammar.answer import PLAIN_NO, PLAIN_YES
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.readers import answering, placing
from handlers.subjects.units.readers.reports import try_report

_ASKS_ABOUT = QUESTION | IS | "how many|how far|whats|wheres|whos|when"
_QUESTION = any_of("did|didnt|does|doesnt|has anyone|who|whos|why")
"""Asking about an answer gives none."""
_PLAIN_ORDER = any_of("need")


@shape(PLAIN_YES, PLAIN_NO, any_of("no type"), fit=Fit.ANSWER)
def _answer(reading: Reading, scan: Scanner) -> bool:
    return not scan.sees(_QUESTION) and answering.try_answer(reading, scan)


@shape(fit=Fit.REPORT)
def _report(reading: Reading, scan: Scanner) -> bool:
    """ "Brush 1 is out of service" reports on the unit, which ends its offer too. A bare "oos" declines."""
    named = scan.finds(scan.lexicon.units) or scan.finds(scan.lexicon.short_units)
    return (named or reading.overheard or not answering.is_being_asked(reading)) and try_report(reading, scan)


@shape(fit=Fit.ORDER)
def _order(reading: Reading, scan: Scanner) -> bool:
    if scan.sees(_PLAIN_ORDER) or (not reading.overheard and _is_order(reading, scan)):
        placing.order(reading, reading.scan(scan.line))
        return True
    if not reading.overheard and _commands_any(reading) and mistyped_verb(scan) != "need":
        placing.ask_which_of_theirs(reading, reading.scan(scan.line))
    return False


def _is_order(reading: Reading, scan: Scanner) -> bool:
    if scan.sees(ORDER_VERBS):
        return True
    if scan.sees(_ASKS_ABOUT):
        return False
    try:
        stated = read_order(reading.scan(scan.line), reading.now)
    except (Unclear, Refused):
        return not mistyped_verb(scan)
    if stated.unknown and mistyped_verb(scan):
        return False
    if stated.negated and scan.finds(scan.lexicon.things) and scan.finds(ORDER_VERBS):
        return _commands_any(reading)
    plainly = stated.has_verb or not (stated.unknown or stated.may_be_report)
    if scan.word().plain == "another" or scan.word(1).plain == "more":
        return _commands_any(reading)
    return bool(stated.drafts) and (plainly or _commands_any(reading))


def _commands_any(reading: Reading) -> bool:
    return any(
        access.may_command(reading.person, i) or i.scene.roles_of(reading.person.name)
        for i in reading.county.open_incidents
    )
