"""The hazmat checklist, the EOC, evacuation of the public, and who handles what."""

import re
from collections.abc import Iterator

from rapidfuzz import fuzz

from domain.events import scene as events
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.scene.commands import risks
from handlers.dialogue import button_data
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import announces, button, command, live, on_board, prompted, short_name, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.words import plain_words
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, listed, sentence

_BY = re.compile(
    r"[,;]?\s*\b(?:ordered by|authority:?|by order of|by|per)\s+(?!.*\b(?:by|per)\s)", re.IGNORECASE
)
_IDLE = ("the", "a", "an", "of", "for", "and", "?", "/", "to")


@command("hazmat:")
def hazmat(turn: Turn, scan: Scanner) -> None:
    turn.read(f"set substance {scan.rest()}")


@command("checklist|hazmat checklist")
def checklist(turn: Turn, scan: Scanner) -> None:
    scan.finish("checklist")
    turn.reply(Live("checklist", turn.incident().number))


@live("checklist")
def checklist_card(view: View, key: Live) -> Card:
    incident, items = view.county.incidents[key.incident], view.plan.scene.hazmat_checklist
    ticked = incident.scene.ticked
    return Card(
        f"Hazmat checklist for {incident.name}: {sum(item in ticked for item in items)} of {len(items)} done",
        tuple(
            f"{n}. {f'DONE ({ticked[item]}): ' if item in ticked else ''}{item}"
            for n, item in enumerate(items, 1)
        ),
        buttons=tuple(
            button(f"Done {n}", "tick", incident.number, short_name(item))
            for n, item in enumerate(items, 1)
            if item not in ticked and incident.open
        ),
    )


@tap("tick")
def _tick(turn: Turn, arguments: list[str]) -> None:
    item = button_data.named(turn.plan.scene.hazmat_checklist, arguments[1], "item")
    risks.tick(turn.ledger, turn.person, turn.enter(int(arguments[0])), item)


@announces(events.ManagementTold)
def _hazmat_began(turn: Turn, event: events.ManagementTold) -> Iterator[Notice]:
    if turn.plan.scene.hazmat_checklist:
        commanders = turn.county.incidents[event.incident].commanders
        yield Notice(
            Live("checklist", event.incident), event.incident, people=commanders or turn.coordinators
        )


@command("activate eoc|activate the eoc|open the eoc|open eoc")
def activate_eoc(turn: Turn, scan: Scanner) -> None:
    scan.finish("activate EOC")
    risks.activate_eoc(turn.ledger, turn.person, turn.incident())


@announces(events.EocActivated)
def _eoc(turn: Turn, event: events.EocActivated) -> Iterator[Notice]:
    card = Card(f"{event.by} has activated the EOC for {turn.county.incidents[event.incident].name}")
    yield Notice(card, event.incident, sender=True, room=True, alert=turn.others(*turn.approvers))


@command("evacuation order|order evacuation|order an evacuation|order evacuation of|evacuation ordered")
def evacuation_order(turn: Turn, scan: Scanner) -> None:
    turn.incident()
    scan.eat("for", "of")
    area, *authority = _BY.split(scan.rest(), maxsplit=1)
    if not area.strip():
        raise NotUnderstood(
            "Say what is to be evacuated.", "Try: evacuation order Oak Street to the river, by the mayor"
        )
    known = turn.plan.scene.evacuation_authorities
    if authority:
        _ordered(turn, [turn.keep(area)], authority[0])
    elif known:
        choices = (
            (sentence(extent), [f"evacuation order {area} ({extent}), by {who}"])
            for extent, who in known.items()
        )
        lines = [f"{sentence(extent)}: {who}" for extent, who in known.items()]
        raise Unclear(
            "NOT RECORDED YET. On whose authority?",
            choices,
            [*lines, "Or type it again, ending with: by NAME"],
        )
    else:
        prompt(
            turn,
            f"evacuation:{turn.keep(area)}",
            "NOT RECORDED YET. On whose authority? Reply with who ordered it.",
            [],
        )


@prompted("evacuation")
def _ordered(turn: Turn, arguments: list[str], words: str) -> None:
    risks.order_evacuation(turn.ledger, turn.person, turn.incident(), arguments[0], turn.keep(words))
    for text in (turn.texts.spell_out(arguments[0]), words):
        offer_order_within(turn, text)


@announces(events.EvacuationOrdered)
def _evacuation(turn: Turn, event: events.EvacuationOrdered) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Evacuation order at {incident.name}: {event.area}",
        (f"On the authority of {event.authority}",),
        footer=f"Recorded by {event.by}",
    )
    management = (person.name for person in turn.county.directory.staff(turn.plan.scene.emergency_management))
    alert = turn.others(*incident.commanders, *turn.coordinators, *management)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert, urgent=True)


@on_board
def _on_board(view: View, incident: Incident) -> Iterator[Section]:
    scene = incident.scene
    lines = [f"Evacuation: {each.area}, by {each.authority}" for each in scene.evacuations]
    yield Section(
        "The public",
        (*lines, *([f"EOC activated at {view.time(scene.eoc_since)}"] if scene.eoc_since else [])),
    )


@command("who handles|who is responsible for|whos responsible for|who does")
def who_handles(turn: Turn, scan: Scanner) -> None:
    table, typed = turn.plan.responsibilities, scan.rest().rstrip("? ")
    if not table:
        raise Refused(
            "This county's plan has no table of responsibilities.",
            "An admin adds it under [responsibilities].",
        )
    asked = [word for word in plain_words(typed) if word not in _IDLE]

    def fit(duty: str) -> int:
        words = plain_words(duty)
        return sum(
            any(fuzz.ratio(a, w) >= 80 or (len(a) > 3 and w.startswith(a)) for w in words) for a in asked
        )

    scored = [(fit(duty), agency, duty) for agency, duties in table.items() for duty in duties]
    best = max(score for score, _, _ in scored) if scored else 0
    if not best:
        raise NotUnderstood(f"The plan names nobody for “{typed}”.", f"It covers {listed(table)}.")
    found = [(agency, duty) for score, agency, duty in scored if score == best]
    title = (
        f"{sentence(typed)}: {listed(agency for agency, _ in found)}"
        if best == len(asked)
        else f"The nearest that the plan has to “{typed}”"
    )
    turn.reply(Card(turn.keep(title), tuple(f"{agency}: {duty}" for agency, duty in found)))
