"""Reads a question by what it is about. It changes nothing, so it is simply answered, and briefly."""

from collections.abc import Callable, Iterable, Sequence

from domain.model.incident import Detail, Incident
from domain.model.resources import Resource
from handlers.dialogue.incident_names import open_names
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import Fit, shape
from handlers.language.parts import Part
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.question_forms import CUES, is_a_question
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import View
from handlers.subjects.conversation import cards
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.clauses.naming import among, parts_of

_DETAILS: Phrases[Detail] = table(
    {
        "staging": "staging|stage|report|want (us|me)|need (us|me)|meet",
        "command_post": "cp|icp|command post",
        "channel": "channel|channels|frequency|freq|talkgroup|tac",
        "contact": "contact|phone|call back",
        "mission": "mission",
        "size_up": "size up|sizeup|how big|what (kind|type) of (fire|call)|whats burning",
        "rehab": "wheres rehab|where is rehab",
    }
)
# A question is about the first of these whose words it has.
_TOPICS = {
    "unfilled": "open (orders|requests|slots)|still open|left to fill",
    "help": "(what|how) (can|do) (i|you) (do|type|use|work)|how does this work",
    "on call": "duty officer|(has|on) (the|) duty",
    "par": "par|accounted|unaccounted|roll call",
    "caller": "(who is|whos) (this|asking|calling)",
    "commander": "command|commander|ic|in charge|(whos|who is) running",
    "incidents": "incidents|going on|open|"
    "(anything|whats|what is|what else is) (working|active|burning|happening)|active",
    "roster": "roster",
    "warnings": "hazards|warnings",
    "free": "available|avail|free|left|in service|closest|nearest|spare|who has|whos got|to send",
    "requests": "ask|asked|asking|answer|answered|accept|accepted|decline|declined|outstanding|pending|"
    "unfilled|filled|fill|waiting|so long|hold up|holdup|takers|luck|bite|reply|replied|"
    "(get|got|gotten|heard) back|said|say|turned|orders|order|ordered|requests|request|requested|"
    "go through|went through|owed|short|missing|responded|toned|paged",
    "coming": "coming|responding|enroute|en route|on the way|inbound|eta|etas|how (long|far|soon)|rolling|"
    "headed|going|on the road|when",
    "there": "on scene|here|there|arrived|staged|checked in|on location|"
    "(units|people|personnel|resources|crews)|released|assigned|committed|working",
    "down": "out of service|oos|down|busy",
    "place": "address|location|where is (it|this|the fire)|wheres (it|this|the fire)|where at|directions",
    "board": "board|status|update|updates|rundown|run down|recap|summary|sitrep|stand|where are we|"
    "what (do|have) (i|we) (have|got)|what (i|we) (have|got)|(how are|hows) (we|it|things)|news",
}
_TOPIC_WORDS = {topic: any_of(words) for topic, words in _TOPICS.items()}
_PLAIN_COMMANDS = ("help", "on call", "incidents", "roster", "warnings", "board")
_CARDS: dict[str, Callable[[View, Incident], Card]] = {
    "par": cards.par,
    "caller": cards.command,
    "commander": cards.command,
    "place": lambda view, incident: cards.details(view, incident, []),
    "there": cards.on_scene,
    "coming": cards.coming,
    "requests": cards.requests,
    "unfilled": cards.requests,
}
_WHO_IS_THERE = any_of("(in|at) staging")
_ABOUT_THE_OFFER = any_of("this|it|fire|call")
# Where direct messages are the room, these are as likely to be put to a person.
_TO_ANYONE = any_of("any update|any updates|where are we|whats going on|what is going on|eta?|any eta")


@shape(CUES, fit=Fit.QUESTION)
def _question(reading: Reading, scan: Scanner) -> bool:
    if reading.overheard and scan.sees(_TO_ANYONE):
        return False
    parts = parts_of(reading, scan)
    # "Would an engine do instead?" answers an offer.
    if not is_a_question(scan, parts) or any(part.has("INSTEAD", "INSTEAD_OF") for part in parts):
        return False
    for part in parts:
        if part.has("INCIDENT") and (found := open_names(reading).match(scan.words, part.start)):
            reading.number = found.meanings[0]
    topic = next((topic for topic, words in _TOPIC_WORDS.items() if scan.finds(words, 0)), "")
    topic = topic or ("requests" if any(part.has("REQUEST") for part in parts) else "")
    if card := _about_what_it_names(reading, scan, parts, topic):
        reading.reply(card)
        return True
    return _in_general(reading, scan, topic)


def _about_what_it_names(reading: Reading, scan: Scanner, parts: Sequence[Part], topic: str) -> Card | None:
    """A detail of the incident, a unit, a kind or an agency."""
    view, county = reading.view, reading.county
    details = [
        found.meanings[0] for at in range(len(scan.words)) if (found := _DETAILS.match(scan.words, at))
    ]
    named = [unit for part in parts for unit in part.units]
    kind = next((part for part in parts if part.has("KIND") and part.needs and not part.has("SMALL")), None)
    agency = next((part.agency for part in parts if part.agency and not part.has("SMALL")), None)
    if details and not (named and "where" not in scan.bare_words) and not scan.finds(_WHO_IS_THERE, 0):
        return cards.details(view, reading.incident(), details)
    if topic == "par" or not (named or kind or agency or topic == "down"):
        return None
    if named:
        return cards.units(view, named, county.incidents.get(reading.number or 0))

    def theirs(units: Iterable[Resource]) -> list[Resource]:
        own = [unit for unit in units if agency in (None, unit.agency)]
        return among(reading, kind, own) if kind else own

    if topic in ("free", "down") or not county.open_incidents:
        return cards.readiness(
            view, theirs(unit.resource for unit in reading.plan.units), down=topic == "down"
        )
    incident = reading.incident()
    assigned = theirs(each.resource for each in incident.assignments.values())
    return cards.progress_of(view, incident, assigned, kind.needs if kind else [], agency)


def _in_general(reading: Reading, scan: Scanner, topic: str) -> bool:
    """False if it is about nothing that is known here."""
    commands = any(reading.person.name in incident.commanders for incident in reading.county.open_incidents)
    about_the_offer = topic in ("board", "place", "caller") or (not topic and scan.finds(_ABOUT_THE_OFFER, 0))
    if about_the_offer and not commands and answering.is_being_asked(reading):
        show_offers(reading, "This is all that I have on it. Your offer is not answered yet.")
    elif topic == "free":
        reading.read("units all")
    elif topic and topic not in ("help", "on call") and not reading.county.open_incidents:
        reading.read("board")
    elif topic in _PLAIN_COMMANDS:
        reading.read(topic)
    elif topic:
        reading.reply(_CARDS[topic](reading.view, reading.incident()))
    else:
        return False
    return True
