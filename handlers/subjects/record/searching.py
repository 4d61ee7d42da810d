"""`find TEXT`: the lines that hold those words, among those that the asker may see."""

import re
from collections.abc import Iterator

from domain.model.plan import Person
from domain.model.values import Refused
from domain.queries import record_access
from handlers.dialogue.registry import attaches, command
from handlers.dialogue.turn import Turn
from handlers.documents import transcript
from handlers.documents.documents import Archive
from handlers.documents.lines import heard_order, with_changes
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.words import plain_words
from handlers.messages.cards import Card
from handlers.messages.files import File, FileAsked
from handlers.messages.wording import printable
from handlers.subjects.record.sending import clearance_here, hand_over, in_its_room

MOST_FOUND = 200


@command("find")
def find(turn: Turn, scan: Scanner) -> None:
    if turn.overheard:
        raise NotUnderstood("It may have been meant for the crews.", "To search, begin with: /aid find")
    _ask_if_an_order(turn, scan)
    if not _folded(typed := scan.rest()):
        raise Refused("There is nothing to look for.", "Try: find power lines")
    number = turn.number if in_its_room(turn, turn.number) else None
    where = "the records that you may see"
    if number:
        folder = record_access.folder_of(turn.county, number)
        clearance_here(turn, folder)
        where = folder.name
    # Kept out of the transcript, where each search would be found by the next.
    turn.number = None
    file = f"found:{turn.keep(typed)}:{turn.keep(turn.person.name)}"
    hand_over(turn, Card(f"Search of {where}"), number, file)


def _ask_if_an_order(turn: Turn, scan: Scanner) -> None:
    """Taking "find me two tenders" for a search would lose an order."""
    start = scan.at
    for_me = scan.eat("me", "us")
    counted = scan.word().number is not None or scan.word().plain in ("a", "an", "another", "some", "more")
    wanted, scan.at = scan.text(scan.at), start
    if (for_me or counted) and scan.finds(scan.lexicon.things) and turn.county.open_incidents:
        turn.ordering = True
        choices = [("Order it", [f"need {wanted}"]), ("Search the record", [f'find "{scan.text(start)}"'])]
        raise Unclear(f"Is “{scan.text(start)}” an order?", choices)


@attaches("found")
def _found(asked: FileAsked) -> File:
    only = [asked.incident] if asked.incident else None
    now, people = asked.view.now, dict(asked.view.county.people)

    def make() -> bytes:
        with asked.journal() as journal:
            typed, name = map(journal.spell_out, asked.arguments)
            asker = people.get(name)
            hits = list(_search(Archive(journal, now, only), asker, asked.incident, typed)) if asker else []
        count = (
            f"{len(hits):,} {'line holds' if len(hits) == 1 else 'lines hold'}" if hits else "No line holds"
        )
        out, heading = [f"{count} “{' '.join(typed.split())}”."], ""
        out += [f"The {MOST_FOUND} of the latest incidents are shown."] if len(hits) > MOST_FOUND else []
        for title, lines in hits[:MOST_FOUND]:
            out += [*(["", title] if title != heading else []), *lines]
            heading = title
        return "".join(f"{printable(line)}\n" for line in out).encode()

    return File("found.txt", make)


def _folded(text: str) -> str:
    """Without case, accents or punctuation."""
    return " ".join(word for word in plain_words(re.sub('["“”„]', " ", text)) if word != ",")


def _search(archive: Archive, asker: Person, room: int | None, typed: str) -> Iterator[tuple[str, list[str]]]:
    sought = _folded(typed)
    for incident in reversed(archive.history.county.incidents.values()):
        cleared = record_access.clearance(asker, record_access.label(incident))
        if cleared is None or room not in (None, incident.number):
            continue
        dossier = archive.dossier(incident.number, "shared" if room else cleared)
        # What is searched is what this reader is shown, so that a search cannot probe what is withheld.
        for line in with_changes(heard_order(dossier.entries, dossier.words)):
            if sought in _folded(" ".join((line.text, *(file.name for file in line.files)))):
                yield f"Incident {incident.number}: {incident.label}", transcript.written(dossier, line)
