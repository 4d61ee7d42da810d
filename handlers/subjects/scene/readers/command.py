"""Transfer of command with its briefing, unified command, and objectives."""

import re
from collections.abc import Iterator

from domain.events import scene
from domain.model.incident import HAZARDS, Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.scene.commands import command as decisions
from handlers.dialogue.registry import announces, button, command, live, on_board, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.par_wording import alarm_lines, danger, par_line
from handlers.messages.wording import (
    View,
    channel_lines,
    command_name,
    contact_of,
    counted,
    detail_lines,
    listed,
    present,
)
from handlers.subjects.ordering.cards.request import progress
from handlers.subjects.scene.grammar import require_person
from handlers.subjects.scene.readers.organization import staff_lines
from handlers.subjects.units.cards import unit_sections

_DONE = any_of("done|complete|completed|met|drop|remove")


@command("transfer command|pass command|transfer of command|passing command|transferring command")
def transfer(turn: Turn, scan: Scanner) -> None:
    scan.eat("to")
    to = require_person(turn, scan, "transfer command to NAME")
    scan.finish("transfer command to NAME")
    decisions.offer_transfer(turn.ledger, turn.person, turn.incident(), to)


def _offered_to(turn: Turn) -> Incident:
    waiting = [
        i for i in turn.county.open_incidents if i.scene.transfer and i.scene.transfer.to == turn.person.name
    ]
    return (
        turn.enter(waiting[0].number)
        if len(waiting) == 1
        else turn.incident(lambda i: i.scene.transfer is not None)
    )


@command("assume command|assuming command|take command|i have command")
def assume(turn: Turn, scan: Scanner) -> None:
    scan.finish("assume command")
    decisions.assume(turn.ledger, turn.person, _offered_to(turn))


@command("cancel transfer|cancel the transfer|keep command")
def keep(turn: Turn, scan: Scanner) -> None:
    scan.finish("cancel transfer")
    decisions.drop_transfer(turn.ledger, turn.person, _offered_to(turn))


@tap("transfer")
def _answer(turn: Turn, arguments: list[str]) -> None:
    act = decisions.assume if arguments[1] == "yes" else decisions.drop_transfer
    act(turn.ledger, turn.person, turn.enter(int(arguments[0])))


@command("unified command|unify command")
def unified(turn: Turn, scan: Scanner) -> None:
    others: list[Person] = []
    while scan.eat("with", "and", ",", ":") or not others:
        others.append(require_person(turn, scan, "unified command with NAME and NAME"))
    scan.finish("unified command with NAME and NAME")
    decisions.unify(turn.ledger, turn.person, turn.incident(), others)


@command("single command")
def single(turn: Turn, scan: Scanner) -> None:
    scan.finish("single command")
    decisions.unify(turn.ledger, turn.person, turn.incident(), [])


@command("objectives|set objectives")
def objectives(turn: Turn, scan: Scanner) -> None:
    incident = turn.incident()
    scan.eat("?")
    if typed := scan.rest():
        numbered = re.split(r"(?:^|[\s,;])\d{1,2}[.)]\s+|[;\n]", typed)
        parts = numbered if len(numbered) > 1 else typed.split(",")
        decisions.set_objectives(
            turn.ledger, turn.person, incident, [turn.keep(p.strip(" ,")) for p in parts if p.strip(" ,")]
        )
        offer_order_within(turn, ", ".join(parts))
    else:
        turn.reply(_objectives_card(incident))


@command("objective|add objective")
def objective(turn: Turn, scan: Scanner) -> None:
    incident, start = turn.incident(), scan.at
    now, number = list(incident.scene.objectives), scan.number()
    if number is not None and scan.take(_DONE) is not None and scan.done:
        if not 1 <= number <= len(now):
            raise Refused(f"{incident.name} has no objective {number}.", "To see them, type: objectives")
        del now[number - 1]
    else:
        placed = number is not None and scan.word().plain in (":", ",")
        scan.at = scan.at if placed else start
        if not (text := scan.rest()):
            raise NotUnderstood("An objective needs its words.", "Try: objective 1: search the second floor")
        now.insert(max((number or 1) - 1, 0) if placed else len(now), turn.keep(text))
    decisions.set_objectives(turn.ledger, turn.person, incident, now)


def _numbered(incident: Incident) -> tuple[str, ...]:
    return tuple(f"{n}. {text}" for n, text in enumerate(incident.scene.objectives, 1))


def _objectives_card(incident: Incident) -> Card:
    return Card(
        f"Objectives at {incident.name}, in order",
        _numbered(incident) or ("None. Set them with: objectives FIRST; SECOND",),
    )


@on_board
def _objectives(view: View, incident: Incident) -> Iterator[Section]:
    yield Section("Objectives", _numbered(incident))


@announces(scene.ObjectivesSet)
def _objectives_set(turn: Turn, event: scene.ObjectivesSet) -> Iterator[Notice]:
    yield Notice(
        _objectives_card(turn.county.incidents[event.incident]),
        event.incident,
        sender=True,
        room=True,
        quiet=True,
    )


@live("briefing")
def briefing(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    waiting = (
        incident.open and incident.scene.transfer is not None and incident.scene.transfer.to == key.about
    )
    if not waiting:
        return Card(
            f"{command_name(incident)} is {incident.commander or 'not named yet'}"
            if incident.open
            else f"{incident.name} is closed"
        )
    outstanding = tuple(
        f"{r.number}. {counted(view.plan, (r.places[i].need for i in r.open_places()))}: {progress(r)}"
        for r in incident.requests
        if r.open_places()
    )
    situation = (
        *detail_lines(incident, "size_up", *HAZARDS, "command_post", "staging", "secondary_staging"),
        *channel_lines(incident),
    )
    sections = (
        Section("Situation", situation),
        Section("Objectives", _numbered(incident)),
        Section("Staff", staff_lines(view, incident)),
        *(unit_sections(view, incident) or [Section("Assignments", ("No units yet.",))]),
        Section("Outstanding orders", outstanding or ("None.",)),
        Section("Last PAR", (par_line(view, incident),)),
    )
    return Card(
        f"{danger(incident)}Will you take {command_name(incident)} from {incident.commander or 'dispatch'}?",
        present(
            *alarm_lines(incident),
            f"Brief by radio or face to face too: {contact_of(view, incident.commander)}"
            if incident.commander
            else None,
        ),
        tuple(section for section in sections if section.lines),
        buttons=(
            button("Assume command", "transfer", incident.number, "yes", style="primary"),
            button("Not now", "transfer", incident.number, "no"),
        ),
    )


@announces(scene.TransferOffered)
def _offered(turn: Turn, event: scene.TransferOffered) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield Notice(
        Live("briefing", incident.number, about=event.to), incident.number, people=(event.to,), urgent=True
    )
    on_chat = turn.reachable(turn.county.people[event.to])
    card = Card(
        f"{event.to} has the briefing. {incident.commander or 'Nobody'} commands {incident.name} until they "
        "assume command."
        if on_chat
        else f"{event.to} is not on chat, so has no briefing and cannot tap",
        () if on_chat else (f"Once they have taken it by radio, record that: set commander {event.to}",),
    )
    yield Notice(card, incident.number, sender=True, quiet=on_chat)


@announces(scene.TransferChased)
def _chased(turn: Turn, event: scene.TransferChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if waiting := incident.scene.transfer:
        yield Notice(
            Live("briefing", incident.number, about=waiting.to),
            incident.number,
            people=(waiting.to,),
            urgent=True,
        )
        card = Card(f"{waiting.to} has not assumed command. You still command {incident.name}.")
        yield Notice(card, incident.number, people=present(incident.commander))


@announces(scene.TransferDropped)
def _dropped(turn: Turn, event: scene.TransferDropped) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Command of {incident.name} is NOT transferred to {event.to}. It stays with "
        f"{incident.commander or 'nobody'}."
    )
    yield Notice(
        card,
        incident.number,
        sender=event.by is not None,
        people=turn.others(event.to, incident.commander),
        urgent=True,
    )


@announces(scene.CommandAssumed)
def _assumed(turn: Turn, event: scene.CommandAssumed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{danger(incident, still=True)}{contact_of(turn.view, event.by)} is now {command_name(incident)}",
        present(
            *alarm_lines(incident),
            f"{event.relieved} is relieved, and no longer orders for it." if event.relieved else None,
        ),
    )
    staff = (name for holders in incident.scene.roles.values() for name in holders)
    alert = turn.others(event.relieved, *incident.commanders, *staff, *turn.coordinators)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)


@announces(scene.CommandUnified)
def _unified(turn: Turn, event: scene.CommandUnified) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{command_name(incident)} is {'unified' if event.others else 'single'}: "
        f"{listed(incident.commanders)}",
        ("Each of them can order.",) if event.others else (),
    )
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(*event.others))
