"""An agency's answer to a move-up."""

from domain.coverage import covers
from domain.model.coverage import Cover
from domain.model.resources import Resource
from domain.queries import access
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import shape, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.subjects.ordering.cards.request import names_of
from handlers.subjects.ordering.grammar.answer import PLAIN_NO, PLAIN_YES, read_answer
from handlers.subjects.ordering.readers import answering

_COVER = any_of("cover|covering|move up|moveup|backfill")


@tap("cover")
def _answer(turn: Turn, arguments: list[str]) -> None:
    cover = covers.find(turn.county, int(arguments[0]))
    if arguments[1] == "yes":
        covers.accept(turn.ledger, turn.person, cover)
    else:
        covers.decline(turn.ledger, turn.person, cover, "")


@shape()
def _answer_in_words(turn: Turn, scan: Scanner) -> bool:
    waiting = [cover for cover in turn.county.coverage.covers.values() if cover.awaits_answer]
    if not waiting:
        return False
    start = scan.at
    agency = names.read_agency(scan) if turn.person.coordinates else None
    if not (agency and (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO))):
        agency, scan.at = None, start
    waiting = [
        c
        for c in waiting
        if (
            c.resource.agency == agency if agency else access.speaks_for(turn.county, turn.person, c.resource)
        )
    ]
    to_it = turn.replying_to is not None and turn.replying_to.kind == "cover"
    if to_it and turn.replying_to:
        waiting = [cover for cover in waiting if str(cover.number) == turn.replying_to.about]
    # An offer for an incident has the first claim on a bare answer.
    others = [] if to_it or scan.finds(_COVER, 0) else answering.open_offers(turn, agency)
    if not waiting or any(asked.offers[0].pending for asked in others):
        return False
    said = scan.text(scan.at)
    answer = read_answer(scan, turn.now)
    if answer is None or answer.unknown or (turn.overheard and not (answer.plain or to_it)):
        return False
    named: set[Resource] = {unit for name in answer.units for unit in name.fits}
    meant: list[Cover] = [cover for cover in waiting if not named or cover.resource in named]
    if meant and others and answer.says == "yes" and not named:
        lead = f"{agency} " if agency else ""
        to_incidents = (
            choice(
                turn,
                f"{names_of(asked.offers)} to {asked.incident.label}",
                [f"request {asked.request.number}: {lead}{said}"],
                asked.incident.number,
            )
            for asked in others
        )
        to_cover = (
            choice(turn, f"{c.resource.name} to cover {c.to.label}", [f"{lead}accept {c.resource.name}"])
            for c in meant
        )
        ask(turn, scan.line, "Nothing is answered yet. Which is accepted?", [*to_incidents, *to_cover])
        return True
    for cover in meant:
        if answer.says == "yes":
            covers.accept(turn.ledger, turn.person, cover)
        else:
            covers.decline(turn.ledger, turn.person, cover, turn.keep(answer.reason))
    if meant:
        offer_order_within(turn, answer.reason)
    return bool(meant)
