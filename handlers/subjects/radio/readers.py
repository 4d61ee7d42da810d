"""Reads the secondary and air channels, and requests for another."""

from domain.model.incident import Use
from domain.model.values import Refused
from domain.radio.commands import AddChannel, SetChannel
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.dialogue.talk import offer_order_within
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import COURTESY, NOW
from handlers.language.words import plain_words
from handlers.messages.cards import Card
from handlers.subjects.ordering.readers.overheard_orders import reads_as_order

LONGEST_NAME = 40
_ANOTHER = "|".join(
    f"{asks} {one} {sort}channel"
    for asks in ("need", "we need", "request", "requesting", "give me")
    for one in ("another", "a", "an", "a second", "an additional", "one more")
    for sort in ("", "radio ", "tactical ", "tac ", "operations ", "ops ")
)


@verb("set secondary channel|set air channel|set response channel|set staging channel")
def set_channel(reading: Reading, scan: Scanner) -> None:
    use: Use = "air" if scan.word(-2).plain == "air" else "secondary"
    scan.eat("to", "is")
    typed, radio = " ".join(scan.rest().split()), reading.plan.radio
    if not 0 < len(typed) <= LONGEST_NAME:
        raise Refused(
            f"Give the channel's name, in at most {LONGEST_NAME} characters.", f"Try: set {use} channel TAC 4"
        )
    known = (
        name
        for name in (*radio.reserved, *radio.pool, *radio.air_pool)
        if plain_words(name) == plain_words(typed)
    )
    reading.do(SetChannel(incident=reading.incident().number, use=use, channel=next(known, typed)))


@verb(_ANOTHER)
def another_channel(reading: Reading, scan: Scanner) -> None:
    if not (
        scan.done or scan.sees(COURTESY) or scan.sees(NOW) or scan.word().plain in ("for", "and", "plus")
    ):
        words = scan.rest()
        raise NotUnderstood(
            f"I did not understand “{words}”, so nothing was done.",
            "Try: need another channel for water supply",
            quoting=words,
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
    reading.do(AddChannel(incident=reading.incident().number, purpose=reading.keep(purpose)))
    if rest := scan.rest():
        if reads_as_order(reading, line := f"need {rest}"):
            offer_order_within(reading, line)
        else:
            reading.reply(Card(reading.keep(f"Nothing was done about “{rest}”.")))
