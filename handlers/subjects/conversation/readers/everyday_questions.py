"""Reads a question by what it is about. It changes nothing, so it is simply answered, and briefly."""

from collections.abc import Sequence

from domain.model.incident import Detail
from handlers.dialogue.incident_names import open_names
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import Fit, shape
from handlers.language.parts import EDGE, Part
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.subjects.conversation import cards
from handlers.subjects.ordering.pending_offers import show_my_offers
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
# The first whose words are there. Those in quotes in `_answer` are plain commands.
_TOPICS = {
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
    "go through|went through|owed|short|missing|responded|toned|paged|open (orders|requests|slots)|"
    "still open|left to fill",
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
_FIRST_OF_ALL = any_of("open (orders|requests|slots)|still open|left to fill")
_OPENS = any_of(
    "is|are|was|were|has|have|had|do|did|does|will|when|whens|am|isnt|arent|hasnt|havent|didnt|any|anything|"
    "status|eta|etas|update (on|me|please)|advise (units|status|eta|who|what|if)|word on|"
    "show (me|the|units|incidents|board|status|roster)|list|tell me|remind me|(available|free|all) units|"
    "check on|run down|available|free|can you (tell|show|list|check)|catch me up|(can|could) (i|we) "
    "(get|have|see) (a|an|the|) (eta|status|update|list|rundown|run down|recap|count|summary)|"
    "(give|get|send) me (a|an|the|) (eta|status|update|list|rundown|run down|recap|count|summary)|"
    "(i|) need (a|an|the|) (eta|status|update|list|rundown)"
)
_PERFECT = any_of("have (we|you|they|i|any|all)|been|yet|answered|arrived|accepted|left")
_ENDS = any_of("status|eta|yet")
# Where direct messages are the room, these are as likely to be put to a person.
_TO_ANYONE = any_of("any update|any updates|where are we|whats going on|what is going on|eta?|any eta")


@shape(fit=Fit.QUESTION)
def _question(reading: Reading, scan: Scanner) -> bool:
    start = scan.at
    if (reading.overheard and scan.sees(_TO_ANYONE)) or not _may_be_a_question(scan):
        return False
    parts = parts_of(reading, scan)
    scan.at = start
    if not _is_a_question(scan, parts):
        return False
    for part in parts:
        if part.has("INCIDENT") and (found := open_names(reading).match(scan.words, part.start)):
            reading.number = found.meanings[0]
    return _answer(reading, scan, parts)


_ASKING = (
    any_of("?|what|whats|who|whos|whove|where|wheres|why|how|hows|which|anyone|anybody") | _OPENS | _ENDS
)


def _may_be_a_question(scan: Scanner) -> bool:
    return scan.finds(_ASKING, 0)


def _is_a_question(scan: Scanner, parts: Sequence[Part]) -> bool:
    """Not a polite order, nor a line that goes on to give one."""
    first = next((part for part in parts if not part.has("FILLER", ",", "AND") or part.has("KIND")), EDGE)
    if (
        first.has("IS")
        and first.start
        and parts[parts.index(first) - 1].has("SENDER")
        and not parts[-1].has("?")
    ):
        return False
    opens = _OPENS.match(scan.words, first.start)
    after = next((part for part in parts if opens and part.start >= opens.end), EDGE)
    for before, part, following in zip([EDGE, *parts], parts, [*parts[1:], EDGE], strict=False):
        begins = before.has(",", "?", "AND", "POLITE") and part.start >= (opens.end if opens else 0)
        asks = (
            part.has("ASK", "POLITE") and following.has("KIND", "UNIT", "ASK", "WE") and not part.has("SMALL")
        )
        if (
            part.has("ASK")
            and following.has("COUNTED")
            and not part.has("SMALL")
            and not first.has("did", "why")
        ):
            return False
        if begins and (asks or part.has("CANCEL", "RELEASE", "YES", "NO")) and not part.has("SMALL"):
            return False
    # "Have Cedar send one" and "eta 10" tell, and "were" is mostly "we're".
    tells = opens and (
        (
            first.has("have", "were", "do", "will", "available", "free")
            and not after.has("WE", "you", "they", "DEFINITE", "PLURAL", "anyone")
        )
        or (
            first.has("ETA_GIVEN", "NOT", "YES", "NO", "DONT", "WHEN")
            and not first.has("when", "isnt", "hasnt", "didnt")
        )
        or (first.has("when") and not after.has("IS", "WILL"))
        or (first.has("have", "available", "free") and after.has("COUNTED"))
    )
    tells = tells or (
        first.has("status", "update") and any(part.has("STATUS", "ETA_GIVEN") for part in parts[-3:])
    )
    # Without a question mark, a line that counts resources or turns an offer down is no question.
    counts = any(part.has("COUNTED") for part in parts) and not first.has(
        "did", "does", "why", "when", "how", "wheres", "where"
    )
    if not parts[-1].has("?") and (counts or (first.has("have") and not scan.finds(_PERFECT, 0))):
        return False
    marked = parts[-1].has("?") and not any(
        part.has("COUNTED", "POLITE", "ASK", "GIVE", "INSTEAD") for part in parts[:2]
    )
    return (
        first.has("ASKING")
        or bool(opens and not tells)
        or marked
        or (len(parts) == 2 and parts[-1].has("status", "eta"))
    )


def _answer(reading: Reading, scan: Scanner, parts: Sequence[Part]) -> bool:
    """False if it is about nothing that is known here."""
    topics = [topic for topic, words in _TOPIC_WORDS.items() if scan.finds(words, 0)]
    topic = "requests" if scan.finds(_FIRST_OF_ALL, 0) else next(iter(topics), "")
    details = [
        found.meanings[0] for at in range(len(scan.words)) if (found := _DETAILS.match(scan.words, at))
    ]
    named = [unit for part in parts if part.has("UNIT") for unit in part.units]
    kind = next((part for part in parts if part.has("KIND") and part.needs and not part.has("SMALL")), None)
    agency = next((part.agency for part in parts if part.agency and not part.has("SMALL")), None)
    if any(part.has("INSTEAD", "INSTEAD_OF") for part in parts):
        return False  # it offers a substitute
    if details and not (named and "where" not in scan.bare_words) and not scan.finds(_WHO_IS_THERE, 0):
        reading.reply(cards.details(reading.view, reading.incident(), details))
    elif named and topic != "par":
        reading.reply(cards.units(reading.view, named, reading.county.incidents.get(reading.number or 0)))
    elif topic not in ("", "help", "on call", "free", "down") and not (
        kind or agency or reading.county.open_incidents
    ):
        reading.read("board")
    elif topic in ("help", "on call", "incidents", "roster", "warnings") and not (kind or agency):
        reading.read(topic)
    elif topic in ("free", "down") or ((kind or agency) and not reading.county.open_incidents):
        units = [unit.resource for unit in reading.plan.units if agency in (None, unit.agency)]
        if kind or agency or topic == "down":
            reading.reply(
                cards.readiness(
                    reading.view, among(reading, kind, units) if kind else units, down=topic == "down"
                )
            )
        else:
            reading.read("units all")
    elif topic in ("board", "place", "caller", "") and not (kind or agency) and _is_only_asked(reading):
        if not topic and not scan.finds(_ABOUT_THE_OFFER, 0):
            return False
        reading.reply(Card("This is all that I have on it. Your offer is not answered yet."))
        show_my_offers(reading)
    elif topic == "board" and not (kind or agency):
        reading.read("board")
    elif topic or kind or agency or any(part.has("REQUEST") for part in parts):
        reading.reply(_about_the_incident(reading, topic, kind, agency))
    else:
        return False
    return True


_WHO_IS_THERE = any_of("(in|at) staging")
_ABOUT_THE_OFFER = any_of("this|it|fire|call")


def _is_only_asked(reading: Reading) -> bool:
    commands = any(reading.person.name in incident.commanders for incident in reading.county.open_incidents)
    return answering.is_being_asked(reading) and not commands


def _about_the_incident(reading: Reading, topic: str, kind: Part | None, agency: str | None) -> Card:
    view, needs = reading.view, kind.needs if kind else []
    incident = reading.incident()
    if topic == "par":
        return cards.par(view, incident)
    if topic in ("commander", "caller") and not (kind or agency):
        return cards.command(view, incident)
    if topic == "place" and not (kind or agency):
        return cards.details(view, incident, [])
    units = [
        each.resource for each in incident.assignments.values() if agency in (None, each.resource.agency)
    ]
    if kind or agency:
        return cards.progress_of(
            view, incident, among(reading, kind, units) if kind else units, needs, agency
        )
    if topic == "there":
        return cards.on_scene(view, incident)
    return cards.coming(view, incident) if topic == "coming" else cards.requests(view, incident)
