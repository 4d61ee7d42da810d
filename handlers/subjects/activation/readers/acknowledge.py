"""Reads `acknowledge`, which answers whatever is waiting for it: a safety message, a page or a test page."""

from domain.activation.commands import AcknowledgeAllPages, AcknowledgePage
from domain.activation.queries import pages_waiting_for
from domain.admin.commands import AnswerTestPage
from domain.model.values import Refused
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap, verb
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import answering
from handlers.subjects.safety.readers.evacuation import acknowledge_safety_order

_ALL = any_of("all|both|everything|them all|all of them|all pages|all incidents")
_TEST = any_of("test|test page|the test|the test page")


@verb("acknowledge|ack|acknowledged|on radio")
def acknowledge(reading: Reading, scan: Scanner) -> None:
    person, test = reading.person, reading.county.phone_test
    everything, for_test = scan.take(_ALL) is not None, scan.take(_TEST) is not None
    named = read_incident(reading, scan)
    scan.finish("acknowledge, or: acknowledge all")
    if everything:
        reading.do(AcknowledgeAllPages())
        return
    if not for_test and _answers_safety_message(reading):
        return
    paged = pages_waiting_for(reading.county, person)
    if test and person.name in test.people and not named:
        unanswered = any(not incident.page.acknowledged_by for incident in paged)
        awaited = person.name in test.silent and not test.reported and not unanswered
        if for_test or awaited or not (paged or answering.is_being_asked(reading) or reading.number):
            reading.do(AnswerTestPage(number=test.number))
            return
    if for_test:
        raise Refused("You have had no test page.")
    if not paged and answering.is_being_asked(reading):
        reading.outcome = "asked"
        show_offers(reading, "That is neither a yes nor a no. Your offer is not answered yet.")
        return
    try:
        incident = reading.incident(lambda i: person.name not in i.page.acknowledged_by)
    except WhichIncident as which:
        choices = [
            choice(reading, f"{i.number}: {i.label}", [AcknowledgePage(incident=i.number)], i.number)
            for i in which.incidents
        ]
        ask(
            reading,
            scan.line,
            "Acknowledge which?",
            [*choices, choice(reading, "All", [AcknowledgeAllPages()])],
        )
    else:
        reading.do(AcknowledgePage(incident=incident.number))


def _answers_safety_message(reading: Reading) -> bool:
    for incident in reading.county.open_incidents:
        for message in reversed(incident.scene.safety_messages):
            if reading.person.name in message.waiting_on and reading.number in (None, incident.number):
                acknowledge_safety_order(reading, incident.number, message.number)
                return True
    return False


@tap("ack")
def _acknowledge_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(AcknowledgePage(incident=reading.enter(int(arguments[0])).number))
