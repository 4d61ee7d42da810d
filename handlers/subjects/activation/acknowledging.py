"""`acknowledge`, which answers whatever is waiting for it: a safety message, a page or a test page."""

from domain.activation.commands import AcknowledgePage
from domain.admin.commands import AnswerTestPage
from domain.coordination import posts
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.queries import coordinators
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.questions import ask, choice, for_each_incident
from handlers.dialogue.registry import TAPS, command, tap
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import listed
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import answering

_ALL = any_of("all|both|everything|them all|all of them|all pages|all incidents")
_TEST = any_of("test|test page|the test|the test page")


@command("acknowledge|ack|acknowledged|on radio")
def acknowledge(turn: Turn, scan: Scanner) -> None:
    person, test = turn.person, turn.county.phone_test
    everything, for_test = scan.take(_ALL) is not None, scan.take(_TEST) is not None
    named = read_incident(turn, scan)
    scan.finish("acknowledge, or: acknowledge all")
    if everything:
        _acknowledge_all(turn)
        return
    if not for_test and _answers_safety_message(turn):
        return
    paged = _paged_for(turn)
    if test and person.name in test.people and not named:
        unanswered = any(not incident.page.acknowledged_by for incident in paged)
        awaited = person.name in test.silent and not test.reported and not unanswered
        if for_test or awaited or not (paged or answering.is_being_asked(turn) or turn.number):
            turn.do(AnswerTestPage(number=test.number))
            return
    if for_test:
        raise Refused("You have had no test page.")
    if not paged and answering.is_being_asked(turn):
        turn.outcome = "asked"
        show_offers(turn, "That is neither a yes nor a no. Your offer is not answered yet.")
        return
    try:
        incident = turn.incident(lambda i: person.name not in i.page.acknowledged_by)
    except WhichIncident as which:
        choices = for_each_incident(turn, which.incidents, "acknowledge")
        ask(turn, scan.line, "Acknowledge which?", [*choices, choice(turn, "All", ["acknowledge all"])])
    else:
        _acknowledge(turn, [incident])


def _paged_for(turn: Turn) -> list[Incident]:
    person = turn.person
    return [
        incident
        for incident in turn.county.open_incidents
        if person.name not in (*incident.page.acknowledged_by, *incident.commanders)
        if person.coordinates or person.name in coordinators.to_page(turn.county, incident)
    ]


def _answers_safety_message(turn: Turn) -> bool:
    for incident in turn.county.open_incidents:
        for message in reversed(incident.scene.safety_messages):
            if turn.person.name in message.waiting_on and turn.number in (None, incident.number):
                TAPS["safety"](turn, [str(incident.number), str(message.number)])
                return True
    return False


def _acknowledge_all(turn: Turn) -> None:
    """Pages only. A safety message has to be read, so it is answered by itself."""
    if not (paged := _paged_for(turn)):
        raise Refused("No incident's page is waiting for you.", "To see what is open, type: incidents")
    # An exercise's card is marked DRILL, so it cannot share one with real incidents.
    for exercise in (False, True):
        _acknowledge(turn, [incident for incident in paged if incident.exercise == exercise])


@tap("ack")
def _tapped(turn: Turn, arguments: list[str]) -> None:
    _acknowledge(turn, [turn.enter(int(arguments[0]))])


def _acknowledge(turn: Turn, incidents: list[Incident]) -> None:
    without_posts = []
    for incident in incidents:
        turn.do(AcknowledgePage(incident=turn.enter(incident.number).number))
        if not (posts.level_of(turn.county, incident) and coordinators.is_member(turn.plan, turn.person)):
            without_posts.append(incident)
        elif why := posts.why_no_post(turn.ledger, incident, turn.person):
            turn.reply(Card(f"Acknowledged, but you get no post at {incident.name}: you are {why}"))
        elif turn.person.name in incident.team.posts:
            turn.reply(Live("post", incident.number, about=turn.person.name))
    if without_posts:
        card = Card(f"Acknowledged: you are coordinating {listed(i.name for i in without_posts)}")
        turn.tell(Notice(card, without_posts[-1].number, sender=True, quiet=True))
