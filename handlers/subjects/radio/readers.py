"""The secondary and air channels, and any more that command asks for."""

from collections.abc import Iterator

from domain.events.radio import ChannelAdded, ChannelAssigned
from domain.model.incident import Incident, Use
from domain.model.values import Refused
from domain.radio import commands
from handlers.dialogue.registry import announces, command, on_board
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner
from handlers.language.vocabulary import NOW
from handlers.language.words import plain_words
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of
from handlers.messages.wording import View, dotted, present
from handlers.subjects.ordering.readers.overheard_orders import reads_as_order

LONGEST_NAME = 40
_ANOTHER = "|".join(
    f"{verb} {one} {sort}channel"
    for verb in ("need", "we need", "request", "requesting", "give me")
    for one in ("another", "a", "an", "a second", "an additional", "one more")
    for sort in ("", "radio ", "tactical ", "tac ", "operations ", "ops ")
)


@command("set secondary channel|set air channel|set response channel|set staging channel")
def set_channel(turn: Turn, scan: Scanner) -> None:
    use: Use = "air" if scan.word(-2).plain == "air" else "secondary"
    scan.eat("to", "is")
    typed, radio = " ".join(scan.rest().split()), turn.plan.radio
    if not 0 < len(typed) <= LONGEST_NAME:
        raise Refused(
            f"Give the channel's name, in at most {LONGEST_NAME} characters.", f"Try: set {use} channel TAC 4"
        )
    known = (
        name
        for name in (*radio.reserved, *radio.pool, *radio.air_pool)
        if plain_words(name) == plain_words(typed)
    )
    commands.set_channel(turn.ledger, turn.person, turn.incident(), use, next(known, typed))


@announces(ChannelAssigned)
def _assigned(turn: Turn, event: ChannelAssigned) -> Iterator[Notice]:
    incident, air = turn.county.incidents[event.incident], event.use == "air"
    if not event.channel:
        card = Card(
            f"No {event.use} channel is free for {incident.name}",
            (f"Name one: set {event.use} channel NAME",),
        )
        yield Notice(card, incident.number, people=turn.coordinators)
        return
    card = Card(
        f"{incident.name}. Air channel: {event.channel}"
        if air
        else f"{incident.name}. Later units respond and stage on {event.channel}",
        ("For aircraft only, and not patched to any other.",) if air else (),
    )
    ordered = [a.resource for a in incident.active_assignments if a.request]
    users = [resource for resource in ordered if (resource.kind in turn.plan.radio.aircraft) == air]
    alert = turn.others(*crews_of(turn.county, incident, users))
    yield Notice(card, incident.number, sender=event.by is not None, room=True, alert=alert, quiet=not alert)


@command(_ANOTHER)
def another_channel(turn: Turn, scan: Scanner) -> None:
    if not (
        scan.done or scan.sees(COURTESY) or scan.sees(NOW) or scan.word().plain in ("for", "and", "plus")
    ):
        raise NotUnderstood(
            f"I did not understand “{scan.rest()}”, so nothing was done.",
            "Try: need another channel for water supply",
        )
    scan.skip(COURTESY, NOW)
    purpose = ""
    if scan.word().plain == "for":
        start = scan.at
        while (
            not scan.done
            and scan.word().plain != ","
            and not (scan.word().plain == "and" and scan.finds(scan.lexicon.things))
        ):
            scan.at += 1
        purpose = scan.text(start, scan.at)
    scan.skip(COURTESY)
    scan.eat("and", "plus")
    if not commands.add_channel(turn.ledger, turn.person, turn.incident(), turn.keep(purpose)):
        turn.reply(Card("NO CHANNEL YET. Toneout has none to give, so dispatch is asked for one."))
    if rest := scan.rest():
        if reads_as_order(turn, line := f"need {rest}"):
            offer_order_within(turn, line)
        else:
            turn.reply(Card(turn.keep(f"Nothing was done about “{rest}”.")))


@announces(ChannelAdded)
def _added(turn: Turn, event: ChannelAdded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        " ".join(present(f"{incident.name} also has {event.channel}", event.purpose)),
        ("Stay on your channel until command moves you.",),
        footer=f"Asked for by {event.by}",
    )
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(*turn.dispatchers))


@on_board
def _further_channels(view: View, incident: Incident) -> Iterator[Section]:
    if incident.added_channels:
        yield Section("Further channels", tuple(dotted(*each) for each in incident.added_channels.items()))
