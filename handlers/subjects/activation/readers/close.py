"""Reads `close`, and asks first when in doubt, because it cannot be taken back."""

from domain.model.incident import Incident
from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import in_doubt
from domain.workflows.closing import CloseIncident
from handlers.dialogue import exercises, stand_down
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import open_names, read_incident
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, shape, verb
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import COURTESY, FIRE_OUT, IF, MAYBE, NEGATION, ORDER_VERBS
from handlers.messages.wording import present

_ANYWAY = any_of("anyway|override|because|, override|, because")
_CLOSE = any_of(
    "close|close incident|close the incident|deactivate|terminate command|release the scene|release scene"
)
_IN_OTHER_WORDS = any_of(
    "end incident|end the incident|end the call|close it|close it out|close out|close the call|terminate|"
    "command terminated|terminating command|incident over|incident is over|incident closed|"
    "were done|we are done|were done here|we are done here|close out the incident|close this out|"
    "close this one|close this one out|close this incident|close it up|close it down|closing it out|"
    "shut it down|wrap it up"
)
_END_THE_EXERCISE = any_of(
    "(close|close out|end|end of|terminate|finish) (the|this|) (drill|exercise)|endex|"
    "(the|) (drill|exercise) (is|) (over|complete|finished|done|ended)"
)
_CLOSING = _CLOSE | _IN_OTHER_WORDS
_OVER = FIRE_OUT | (
    "fire out|its out|all out|no fire|not needed|no longer needed|nothing found|nothing showing|unfounded|"
    "extinguished|controlled burn|permitted burn|good intent|false call|duplicate|by mistake|in error|"
    "all done|all clear|all units clear|all units released|everyones clear|mop up complete|mop up done|"
    "overhaul complete|turned over|under control|unable to locate|drill over|drill complete|were done"
)
_NOT_YET = (
    NEGATION
    | IF
    | MAYBE
    | ORDER_VERBS
    | (
        "?|but|keep|leave|when|once|after|until|till|later|soon|almost|nearly|yet|still|wait|isnt|think|tomorrow|"
        "min|mins|minutes|hour|hours|should|probably"
    )
)
_BEFORE_THE_VERB = COURTESY | "and|so|you can|we can"
_BEFORE_A_REASON = any_of(",|:|as|as a|it was|it was a|its a")


@verb(_CLOSE)
def close(reading: Reading, scan: Scanner) -> None:
    _read_close(reading, scan, "", doubtful=False)


@verb(_IN_OTHER_WORDS)
def _close_in_other_words(reading: Reading, scan: Scanner) -> None:
    _read_close(reading, scan, "", doubtful=True)


@verb(_END_THE_EXERCISE)
def _close_the_exercise(reading: Reading, scan: Scanner) -> None:
    end = scan.at
    # As in "close drill Tank Farm", and "close Drill Rig", which is a real one.
    if (named := scan.sees(open_names(reading), -1)) and named.end > end:
        scan.at -= 1
        _read_close(reading, scan, "", doubtful=True)
        return
    exercises.enter_exercise(reading)
    scan.skip(_BEFORE_THE_VERB)
    if not scan.match(_CLOSING):
        scan.at = end
    if not (scan.done or scan.sees(COURTESY | _ANYWAY)):
        scan.finish("close drill")
    _read_close(reading, scan, "", doubtful=reading.overheard)


@shape(_OVER)
def _close_after_a_reason(reading: Reading, scan: Scanner) -> bool:
    """As in "fire's out, close it out"."""
    if scan.sees(VERBS) or not access.may_command_any(reading.county, reading.person):
        return False
    words = reading.scan(scan.text(scan.at))
    for at in range(len(words.words)):
        if not (over := words.sees(_OVER, at - words.at)):
            continue
        words.at = over.end
        words.skip(_BEFORE_THE_VERB)
        other, verb = words.sees(_IN_OTHER_WORDS), words.match(_CLOSING)
        if verb and (words.done or words.sees(COURTESY)):
            _read_close(reading, words, words.text(0, over.end), doubtful=bool(other))
            return True
    return False


def _read_close(reading: Reading, scan: Scanner, note: str, *, doubtful: bool) -> None:
    # "Close CR 200" is also how a road is closed.
    by_name = not scan.sees(_OVER) and read_incident(reading, scan) and scan.word(-1).number != reading.number
    overrides = not doubtful and scan.take(_ANYWAY) is not None
    reason = scan.rest() if overrides else ""
    if overrides and not reason:
        raise Refused("An override needs its reason, so nothing was closed.", "Try: close anyway, REASON")
    end = scan.at
    scan.skip(COURTESY)
    if not scan.done:
        scan.at = end
        scan.skip(_BEFORE_A_REASON)
        if scan.sees(_OVER) or scan.word(-1).plain in (",", ":"):
            note = ", ".join(present(note, scan.rest()))
    scan.finish("close")
    if doubtful and not access.may_command_any(reading.county, reading.person):
        raise NotUnderstood("Nothing was closed: you command no open incident.", "To see what is open: board")
    if reading.number is None and reading.scan(note).finds(_END_THE_EXERCISE):
        exercises.enter_exercise(reading)
    unsure = bool(note) and (reading.overheard or not _says_it_is_over(reading.scan(note)))
    _close(reading, scan.line, reason, note, doubtful=doubtful or by_name or unsure)


def _says_it_is_over(scan: Scanner) -> bool:
    """Any other words, such as "after overhaul" or "but keep Engine 21", may mean not now."""
    over = False
    while not scan.done:
        if scan.match(_OVER):
            over = True
        elif scan.sees(_NOT_YET) or scan.thing():
            return False
        else:
            scan.at += 1
    return over


def _close(reading: Reading, line: str, reason: str, note: str, *, doubtful: bool) -> None:
    def closing(incident: Incident) -> CloseIncident:
        return CloseIncident(incident=incident.number, reason=reading.keep(reason), note=reading.keep(note))

    try:
        # The one just activated is the likeliest for an order, but that is too little to close it on.
        theirs = [i for i in reading.county.open_incidents if reading.person.name in i.commanders]
        if reading.number is None and len(theirs) > 1:
            raise WhichIncident(theirs)
        incident = reading.incident()
    except WhichIncident as which:
        choices = [choice(reading, f"{i.number}: {i.label}", [closing(i)], i.number) for i in which.incidents]
        lines = [f"{i.number}: {i.label}. {stand_down.at_stake(reading.view, i)}" for i in which.incidents]
        ask(reading, line, "Close which incident? Everyone on it is stood down.", choices, lines)
        return
    would_close = reason or not in_doubt(incident)
    doubtful = doubtful or stand_down.may_be_the_wrong_incident(reading, incident)
    if would_close and doubtful and not reading.confirmed:
        closing(incident).permit(reading.county, reading.person)
        title = f"Close incident {incident.number}, {incident.name}? Everyone on it is stood down."
        stand_down.ask_first(reading, line, incident, title, "Close it", [closing(incident)])
    else:
        reading.do(closing(incident))
