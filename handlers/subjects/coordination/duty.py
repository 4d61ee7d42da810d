"""Who is on call, and a heads-up for them."""

from collections.abc import Iterator

from domain.coordination import duty
from domain.events import coordination
from handlers.dialogue.registry import announces, command
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of, listed


@command("on call|duty officer|i am on call|im on call|whos on call|who is on call")
def on_call(turn: Turn, scan: Scanner) -> None:
    mine = scan.word(-3).plain in ("am", "im")
    scan.eat("is", ":", "?")
    typed, turn.number = scan.text(scan.at), None
    if scan.done and not mine:
        name = turn.county.duty.on_call
        turn.reply(
            Card(
                f"On call: {contact_of(turn.view, name)}"
                if name
                else "Nobody is on call, so every coordinator is paged"
            )
        )
        return
    nobody = scan.eat("nobody", "none")
    whom = turn.person if mine or scan.eat("me") else names.read_person(scan, turn.county.people.values())
    if not (whom or nobody) or not scan.done:
        raise NotUnderstood(f"Nobody called “{typed}” is enrolled.", "Try: on call NAME, or: on call nobody")
    duty.set_on_call(turn.ledger, turn.person, whom)


@announces(coordination.OnCallSet)
def _on_call_set(turn: Turn, event: coordination.OnCallSet) -> Iterator[Notice]:
    title = (
        f"{event.person} is on call, and is paged first"
        if event.person
        else "Nobody is on call, so every coordinator is paged"
    )
    yield Notice(
        Card(title, footer=f"Set by {event.by}"),
        sender=True,
        people=turn.others(event.person, *turn.dispatchers),
    )


@command("heads up|headsup")
def heads_up(turn: Turn, scan: Scanner) -> None:
    if turn.overheard or not (words := scan.rest()):
        raise NotUnderstood(
            "Say what the duty officer should know.", "Try: /aid heads up 10 acres near homes on CR 200"
        )
    turn.number = None
    duty.heads_up(turn.ledger, turn.person, turn.keep(words))


@announces(coordination.HeadsUp)
def _heads_up(turn: Turn, event: coordination.HeadsUp) -> Iterator[Notice]:
    on_call = turn.county.duty.on_call
    told = (on_call,) if on_call and on_call in turn.county.people else turn.approvers
    card = Card(
        f"Heads-up: {event.text}",
        ("Nothing is activated, and nobody is asked to respond.",),
        footer=f"From {contact_of(turn.view, event.by)}",
    )
    yield Notice(card, people=told, urgent=True)
    yield Notice(
        Card(
            f"Heads-up sent to {listed(told) or 'nobody: the county has no coordinator'}. Nothing is "
            "activated."
        ),
        sender=True,
    )
