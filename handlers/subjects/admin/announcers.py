"""Announces test pages, redactions and outages, and notes whether a test page was delivered."""

from collections.abc import Iterator

from domain.admin.commands import NoteTestPageDelivered, NoteTestPageUndelivered
from domain.events.admin import PhonesPaged, PhonesReported
from domain.events.conversation import FileNotSaved, Redacted
from domain.events.ordering import OffersSilenced, OffersStalled
from domain.events.outages import OutageBegan, OutageEnded
from domain.model.outages import ITSELF
from handlers.dialogue.registry import announces, delivered, draw, undelivered
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import contacts_for, listed, present, some_of
from handlers.subjects.admin.cards import REDACTION_LIMITS
from handlers.subjects.ordering.cards.offer import answer_buttons
from handlers.subjects.ordering.cards.request import answerer


@announces(PhonesPaged)
def _test_page_sent(turn: Turn, event: PhonesPaged) -> Iterator[Notice]:
    yield Notice(Live("test_result", 0, about=str(event.number)), sender=True, quiet=True)
    yield Notice(Live("test_page", 0, about=str(event.number)), people=event.people)


@announces(PhonesReported)
def _test_page_reported(turn: Turn, event: PhonesReported) -> Iterator[Notice]:
    if test := turn.county.phone_test:
        yield Notice(draw(turn.view, Live("test_result", 0, about=str(test.number))), people=(test.by,))


@delivered("test_page")
def _delivered(key: Live, name: str) -> NoteTestPageDelivered:
    return NoteTestPageDelivered(person=name)


@undelivered("test_page")
def _not_delivered(key: Live, name: str, reason: str) -> NoteTestPageUndelivered:
    return NoteTestPageUndelivered(person=name, reason=reason)


@announces(Redacted)
def _redacted(turn: Turn, event: Redacted) -> Iterator[Notice]:
    card = Card(f"{event.by} redacted entry {event.entry} of the record", (REDACTION_LIMITS,))
    yield Notice(card, event.incident, people=(event.by,))


@announces(OutageBegan)
def _outage_began(turn: Turn, event: OutageBegan) -> Iterator[Notice]:
    county = turn.county
    cut_off = [a for a in turn.plan.fire_agencies if county.outages.cut_off(county.directory.officers(a))]
    card = Card(
        f"{event.platform.title()} has been down since {turn.view.time(event.since)}",
        present(
            f"Only by phone or radio: {some_of(cut_off, 20)}." if cut_off else None,
            "Agencies that can be reached are asked first. Nobody loses a rotation place."
            if cut_off
            else None,
            f"Cause: {event.cause}." if event.cause else None,
        ),
    )
    commanders = (incident.commander for incident in county.open_incidents)
    told = turn.others(*turn.coordinators, *commanders, *(admin.name for admin in county.directory.admins))
    yield Notice(card, people=told, quiet=not county.open_incidents)


@announces(OutageEnded)
def _outage_ended(turn: Turn, event: OutageEnded) -> Iterator[Notice]:
    span = f"from {turn.view.time(event.since)} to {turn.view.time(turn.now)}"
    card = Card(
        f"{event.platform.title()} was down {span}, and is back",
        ("Taps and commands from that time may be lost. Check the board, and send again what is missing.",),
    )
    for incident in turn.county.open_incidents:
        yield Notice(card, incident.number, room=True, alert=present(incident.commander))
    yield Notice(card, people=turn.coordinators, quiet=not turn.county.open_incidents)
    for incident, request in turn.county.open_requests():
        seen = (offer for offer in request.pending_offers if offer.delivered_at)
        for name in dict.fromkeys(name for offer in seen for name in offer.recipients):
            person = turn.county.directory.recipient(name)
            if person and (event.platform == ITSELF or event.platform in person.accounts):
                offer = Live("offer", incident.number, request.number, name)
                yield Notice(offer, people=(name,), urgent=True)


@announces(OffersStalled)
def _offers_stalled(turn: Turn, event: OffersStalled) -> Iterator[Notice]:
    cause = "their chat service is down, and nobody else suitable can be reached"
    return _ask_to_phone(turn, event, "Not delivered to", cause)


@announces(OffersSilenced)
def _offers_silenced(turn: Turn, event: OffersSilenced) -> Iterator[Notice]:
    cause = "Do Not Disturb is on in their Slack, and nothing else reaches them"
    return _ask_to_phone(turn, event, "May not have sounded at", cause)


def _ask_to_phone(
    turn: Turn, event: OffersStalled | OffersSilenced, lead: str, cause: str
) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    offers = [request.offer(number) for number in event.offers]
    for name in dict.fromkeys(answerer(offer.resource) for offer in offers):
        theirs = [offer for offer in offers if answerer(offer.resource) == name]
        what = listed(offer.resource.name for offer in theirs)
        phones = contacts_for(turn.view, theirs[0].resource)
        card = Card(
            f"{lead} {name}: phone them about {what} for {incident.name} request {request.number}",
            (
                f"Cause: {cause}.",
                f"Call: {phones}",
                "The offer stays open. Tap to record what they say.",
            ),
            buttons=answer_buttons(turn.view, incident, request, theirs)[:2],
        )
        yield Notice(card, incident.number, people=turn.coordinators, urgent=True)


@announces(FileNotSaved)
def _file_not_saved(turn: Turn, event: FileNotSaved) -> Iterator[Notice]:
    card = Card("A file could not be saved with the record", (f"Cause: {event.reason}.",))
    yield Notice(card, event.incident, room=True, quiet=True)
