"""`test page`, and its result."""

from collections.abc import Iterator

from domain.admin import test_pages
from domain.events.admin import PhonesPaged, PhonesReported
from handlers.dialogue.registry import announces, button, command, delivered, draw, live, tap, undelivered
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, contact_of, listed, present


@command("test page|testpage|page test")
def send_test_page(turn: Turn, scan: Scanner) -> None:
    scan.finish("test page")
    turn.number = None
    test_pages.send(turn.ledger, turn.person)


@tap("tested")
def answer_test_page(turn: Turn, arguments: list[str]) -> None:
    test_pages.answer(turn.ledger, turn.person, int(arguments[0]))
    turn.tell(Notice(Card("Thank you: your phone works."), sender=True, quiet=True))


@delivered("test_page")
def _delivered(turn: Turn, key: Live, name: str) -> None:
    test_pages.delivered(turn.ledger, name)


@undelivered("test_page")
def _not_delivered(turn: Turn, key: Live, name: str, reason: str) -> None:
    test_pages.not_delivered(turn.ledger, name, reason)


@announces(PhonesPaged)
def _paged(turn: Turn, event: PhonesPaged) -> Iterator[Notice]:
    yield Notice(Live("test_result", 0, about=str(event.number)), sender=True, quiet=True)
    yield Notice(Live("test_page", 0, about=str(event.number)), people=event.people)


@announces(PhonesReported)
def _reported(turn: Turn, event: PhonesReported) -> Iterator[Notice]:
    if test := turn.county.phone_test:
        yield Notice(draw(turn.view, Live("test_result", 0, about=str(test.number))), people=(test.by,))


@live("test_page")
def page(view: View, key: Live) -> Card:
    return Card(
        f"TEST PAGE from {view.plan.name}. Do not respond: just tap Acknowledge.",
        ("If your phone made no sound, turn on this app's notifications.",),
        buttons=(button("Acknowledge", "tested", key.about, style="primary"),),
    )


@live("test_result")
def result(view: View, key: Live) -> Card:
    test, people = view.county.phone_test, view.county.people
    if test is None or str(test.number) != key.about:
        return Card("This test page has been followed by a newer one.")

    def named(name: str) -> str:
        return f"{people[name].agency}: {contact_of(view, name)}" if name in people else name

    officers = (people[name] for name in test.answered if name in people and "officer" in people[name].roles)
    heard = {officer.agency for officer in officers}
    unheard = listed(agency for agency in view.plan.fire_agencies if agency not in heard)
    sections = (
        Section("Not delivered", tuple(f"{named(name)} ({why})" for name, why in test.undelivered.items())),
        Section("No answer", tuple(map(named, test.silent)) if test.reported else ()),
        Section("Answered", present(listed(test.answered))),
    )
    return Card(
        f"Test page of {view.time(test.sent_at)}: {len(test.answered)} of {len(test.people)} answered",
        present(f"No officer answered for {unheard}." if unheard else "Every agency answered.")
        if test.reported
        else (f"The result follows by {view.time(test.due)}.",),
        tuple(section for section in sections if section.lines),
    )
