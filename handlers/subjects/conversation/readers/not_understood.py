"""Answers a line to the bot that no reader took."""

from domain.operations.questions import questions_for
from handlers.dialogue import misread
from handlers.dialogue.mistyped_verbs import mistyped_verb
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood
from handlers.language.vocabulary import COPY, COURTESY
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import sentence
from handlers.subjects.conversation.likeliest import likeliest_commands
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import answering, first_call
from handlers.subjects.units.clauses.naming import parts_of

SHORTEST_TALK = 3
MOST_GUESSES = 3
_COPY = COPY | "copied|roger that|got it|received|understood|👍"
_ACTIVATION_FIELDS = any_of(
    "cp|icp|command post|staging at|staging is|staging area|size up|sizeup|mission|channel"
)


def not_a_command(reading: Reading, line: str) -> None:
    scan = reading.scan(line)
    scan.skip(COURTESY)
    if first_call.offer_for_loose_words(reading, line):
        return
    if ((copied := scan.sees(_COPY)) and copied.end == len(scan.words)) or (scan.done and scan.words):
        _copied(reading, line)
        return
    misread.note(reading, line)
    parts = parts_of(reading, reading.scan(line))
    # What is denied or only foreseen is not offered as a command.
    stopped = any(part.has("DONT", "IF", "MAYBE") for part in parts) and not answering.is_being_asked(reading)
    guesses = [] if stopped else likeliest_commands(reading, parts)
    if verb := mistyped_verb(scan):
        meant = scan.replacing(scan.at, scan.at + 1, verb)
        reading.ordering = verb == "need"
        ask(reading, line, f"Did you mean: {meant}", [yes(reading, f"Yes, {verb}", [meant])])
    elif scan.sees(_ACTIVATION_FIELDS) and reading.county.open_incidents:
        ask(reading, line, f"Did you mean: set {line}", [yes(reading, "Yes, set it", [f"set {line}"])])
    elif answering.is_being_asked(reading) and not any(part.has("UNIT", "KIND") for part in parts):
        reading.outcome = "asked"
        show_offers(reading, f"I did not understand “{line}”. Your offer is not answered yet.")
    elif guesses or (len(scan.words) >= SHORTEST_TALK and reading.county.open_incidents):
        choices = [choice(reading, sentence(way[0]), way) for way in guesses[:MOST_GUESSES]]
        choices += [choice(reading, "Pass it on as talk", [f"say {line}"])] * bool(
            reading.county.open_incidents
        )
        if first_call.has_no_incident(reading):
            choices.append(choice(reading, "Activate a new incident", ["activate"]))
        choices.append(choice(reading, "Help", ["help"]))
        ask(reading, line, f"I did not understand “{line}”, so nothing was done.", choices)
    elif first_call.has_no_incident(reading):
        reading.outcome = "refused"
        title = reading.keep(f"I did not understand “{line}”, so nothing was done.")
        reading.reply(
            Card(title, ("For what you can type: help",), buttons=first_call.activate_button(reading))
        )
    else:
        raise NotUnderstood(
            f"I did not understand “{line}”, so nothing was done.",
            "For what you can type: help",
            quoting=line,
        )


def _copied(reading: Reading, line: str) -> None:
    """Too loose to answer a page or an offer, though it does show that a phone works."""
    test, person = reading.county.phone_test, reading.person
    if answering.is_being_asked(reading):
        reading.outcome = "asked"
        show_offers(reading, f"“{line}” is neither a yes nor a no. Your offer is not answered yet.")
    elif waiting := [q for q in questions_for(reading.county, person) if not q.private]:
        reading.outcome = "asked"
        reading.reply(Live("question", 0, about=str(waiting[-1].number)))
    elif person.coordinates and any(not i.page.acknowledged_by for i in reading.county.open_incidents):
        ask(reading, line, "A page is not acknowledged yet.", [yes(reading, "Acknowledge", ["acknowledge"])])
    elif test and person.name in test.silent and not test.reported:
        reading.read("acknowledge test page")
    else:
        reading.outcome = "refused"
        reading.tell(Notice(Card("Nothing was done, and that was not passed on."), sender=True, quiet=True))
