"""Reads a transfer of command, unified command, and objectives."""

import re

from domain.model.incident import Incident
from domain.model.values import Refused
from domain.scene.commands.command import (
    AssumeCommand,
    CancelTransfer,
    OfferTransfer,
    SetObjectives,
    UnifyCommand,
)
from handlers.dialogue.commands import look_up
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap, verb
from handlers.dialogue.talk import offer_order_within
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.subjects.scene.cards import objectives_card
from handlers.subjects.scene.grammar import require_person

_DONE = any_of("done|complete|completed|met|drop|remove")


@verb("transfer command|pass command|transfer of command|passing command|transferring command")
def transfer(reading: Reading, scan: Scanner) -> None:
    scan.eat("to")
    to = require_person(reading, scan, "transfer command to NAME")
    scan.finish("transfer command to NAME")
    reading.do(OfferTransfer(incident=reading.incident().number, to=to.name))


def _incident_in_transfer(reading: Reading) -> Incident:
    waiting = [
        i
        for i in reading.county.open_incidents
        if i.scene.transfer and i.scene.transfer.to == reading.person.name
    ]
    return (
        reading.enter(waiting[0].number)
        if len(waiting) == 1
        else reading.incident(lambda i: i.scene.transfer is not None)
    )


@verb("assume command|assuming command|take command|i have command")
def assume(reading: Reading, scan: Scanner) -> None:
    scan.finish("assume command")
    reading.do(AssumeCommand(incident=_incident_in_transfer(reading).number))


@verb("cancel transfer|cancel the transfer|keep command")
def cancel_transfer(reading: Reading, scan: Scanner) -> None:
    scan.finish("cancel transfer")
    reading.do(CancelTransfer(incident=_incident_in_transfer(reading).number))


@tap("transfer")
def _answer(reading: Reading, arguments: list[str]) -> None:
    answer = AssumeCommand if arguments[1] == "yes" else CancelTransfer
    reading.do(answer(incident=reading.enter(int(arguments[0])).number))


@verb("unified command|unify command")
def unified(reading: Reading, scan: Scanner) -> None:
    others: list[str] = []
    while scan.eat("with", "and", ",", ":") or not others:
        others.append(require_person(reading, scan, "unified command with NAME and NAME").name)
    scan.finish("unified command with NAME and NAME")
    reading.do(UnifyCommand(incident=reading.incident().number, others=tuple(others)))


@verb("single command")
def single(reading: Reading, scan: Scanner) -> None:
    scan.finish("single command")
    reading.do(UnifyCommand(incident=reading.incident().number))


@verb("objectives|set objectives")
def objectives(reading: Reading, scan: Scanner) -> None:
    incident = reading.incident()
    scan.eat("?")
    if typed := scan.rest():
        numbered = re.split(r"(?:^|[\s,;])\d{1,2}[.)]\s+|[;\n]", typed)
        parts = numbered if len(numbered) > 1 else typed.split(",")
        kept = tuple(reading.keep(part.strip(" ,")) for part in parts if part.strip(" ,"))
        reading.do(SetObjectives(incident=incident.number, objectives=kept))
        offer_order_within(reading, ", ".join(parts))
    else:
        _show_objectives(reading, incident)


@look_up("objectives")
def _show_objectives(reading: Reading, incident: Incident) -> None:
    reading.reply(objectives_card(incident))


@verb("objective|add objective")
def objective(reading: Reading, scan: Scanner) -> None:
    incident, start = reading.incident(), scan.at
    current, number = list(incident.scene.objectives), scan.number()
    if number is not None and scan.take(_DONE) is not None and scan.done:
        if not 1 <= number <= len(current):
            raise Refused(f"{incident.name} has no objective {number}.", "To see them, type: objectives")
        del current[number - 1]
    else:
        placed = number is not None and scan.word().plain in (":", ",")
        scan.at = scan.at if placed else start
        if not (text := scan.rest()):
            raise NotUnderstood("An objective needs its words.", "Try: objective 1: search the second floor")
        current.insert(max((number or 1) - 1, 0) if placed else len(current), reading.keep(text))
    reading.do(SetObjectives(incident=incident.number, objectives=tuple(current)))
