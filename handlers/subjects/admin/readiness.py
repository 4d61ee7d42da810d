"""Will it work tonight? The findings that `readiness` in chat and `toneout doctor` share."""

from collections.abc import Callable, Iterator

from domain.model.plan import Person
from domain.queries import access
from domain.queries.access import gets_test_page
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.findings import Finding
from handlers.messages.wording import View, some_of


@command("readiness|doctor")
def readiness(turn: Turn, scan: Scanner) -> None:
    scan.eat("?")
    scan.finish("readiness")
    access.require_upkeep(turn.person, "check readiness")
    turn.number, turn.wants_checks = None, True


def _phone_findings(view: View, reachable: Callable[[Person], bool]) -> Iterator[Finding]:
    test = view.county.phone_test
    if test is None:
        yield Finding("warning", "No phone has been tested. In chat, type: test page")
        return
    # As things stand now: people have come and gone since the page.
    paged = [person for person in view.county.people.values() if gets_test_page(person)]
    on_chat = [person.name for person in paged if reachable(person)]
    missed = [name for name in on_chat if test.bounced(name) or (test.reported and name in test.silent)]
    untested = [name for name in on_chat if name not in (*test.answered, *test.silent, *missed)]
    absent = [person.name for person in paged if not reachable(person)]
    count = f"{len(test.answered)} of {len(test.people)} answered the test page of {view.time(test.sent_at)}"
    count += "." if test.reported else " so far."
    if missed:
        yield Finding("warning", f"{count} Check the phones of {some_of(missed)}, then type: test page")
    else:
        yield Finding("ok", count)
    if untested:
        yield Finding("warning", f"New since that page: {some_of(untested)}. In chat, type: test page")
    if absent:
        yield Finding("warning", f"Not on chat yet: {some_of(absent)}. For each, type: invite NAME")
