"""Reads the hazmat checklist, the EOC, evacuation of the public, and who handles what."""

import re

from rapidfuzz import fuzz

from domain.model.values import Refused
from domain.scene.commands.risks import ActivateEoc, RecordEvacuationOrder, TickChecklist
from handlers.dialogue import button_data
from handlers.dialogue.questions import prompt
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import prompted, tap, verb
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.words import plain_words
from handlers.messages.cards import Card
from handlers.messages.notices import Live
from handlers.messages.wording import listed, sentence

_BY = re.compile(
    r"[,;]?\s*\b(?:ordered by|authority:?|by order of|by|per)\s+(?!.*\b(?:by|per)\s)", re.IGNORECASE
)
_STOP_WORDS = ("the", "a", "an", "of", "for", "and", "?", "/", "to")


@verb("checklist|hazmat checklist")
def checklist(reading: Reading, scan: Scanner) -> None:
    scan.finish("checklist")
    reading.reply(Live("checklist", reading.incident().number))


@tap("tick")
def _tick(reading: Reading, arguments: list[str]) -> None:
    item = button_data.named(reading.plan.scene.hazmat_checklist, arguments[1], "item")
    reading.do(TickChecklist(incident=reading.enter(int(arguments[0])).number, item=item))


@verb("activate eoc|activate the eoc|open the eoc|open eoc")
def activate_eoc(reading: Reading, scan: Scanner) -> None:
    scan.finish("activate EOC")
    reading.do(ActivateEoc(incident=reading.incident().number))


@verb("evacuation order|order evacuation|order an evacuation|order evacuation of|evacuation ordered")
def evacuation_order(reading: Reading, scan: Scanner) -> None:
    number = reading.incident().number
    scan.eat("for", "of")
    area, *authority = _BY.split(scan.rest(), maxsplit=1)
    if not area.strip():
        raise NotUnderstood(
            "Say what is to be evacuated.", "Try: evacuation order Oak Street to the river, by the mayor"
        )

    def order(area: str, authority: str) -> RecordEvacuationOrder:
        return RecordEvacuationOrder(
            incident=number, area=reading.keep(area), authority=reading.keep(authority)
        )

    if authority:
        reading.do(order(area, authority[0]))
    elif known := reading.plan.scene.evacuation_authorities:
        choices = ((sentence(extent), [order(f"{area} ({extent})", who)]) for extent, who in known.items())
        lines = [f"{sentence(extent)}: {who}" for extent, who in known.items()]
        raise Unclear(
            "NOT RECORDED YET. On whose authority?",
            choices,
            [*lines, "Or type it again, ending with: by NAME"],
            names_itself=True,
        )
    else:
        title = "NOT RECORDED YET. On whose authority? Reply with who ordered it."
        prompt(reading, f"evacuation:{reading.keep(area)}", title, [], names_itself=True)


@prompted("evacuation")
def _authority_given(reading: Reading, arguments: list[str], words: str) -> None:
    number = reading.incident().number
    reading.do(RecordEvacuationOrder(incident=number, area=arguments[0], authority=reading.keep(words)))


@verb("who handles|who is responsible for|whos responsible for|who does")
def who_handles(reading: Reading, scan: Scanner) -> None:
    table, typed = reading.plan.responsibilities, scan.rest().rstrip("? ")
    if not table:
        raise Refused(
            "This county's plan has no table of responsibilities.",
            "An admin adds it under [responsibilities].",
        )
    asked = [word for word in plain_words(typed) if word not in _STOP_WORDS]

    def fit(duty: str) -> int:
        words = plain_words(duty)
        return sum(
            any(fuzz.ratio(a, w) >= 80 or (len(a) > 3 and w.startswith(a)) for w in words) for a in asked
        )

    scored = [(fit(duty), agency, duty) for agency, duties in table.items() for duty in duties]
    best = max(score for score, _, _ in scored) if scored else 0
    if not best:
        raise NotUnderstood(
            f"The plan names nobody for “{typed}”.", f"It covers {listed(table)}.", quoting=typed
        )
    found = [(agency, duty) for score, agency, duty in scored if score == best]
    title = (
        f"{sentence(typed)}: {listed(agency for agency, _ in found)}"
        if best == len(asked)
        else f"The nearest that the plan has to “{typed}”"
    )
    reading.reply(Card(reading.keep(title), tuple(f"{agency}: {duty}" for agency, duty in found)))
