"""Reads a change of level, a retone, calls for more coordinators, and all that gives or ends a post."""

from domain.coordination.commands.posts import (
    CallAnotherDutyOfficer,
    GivePost,
    PageAgain,
    ReleaseCoordinators,
    ReportCoordinatorOnScene,
    ReportOnResponse,
    SetLevel,
)
from domain.coordination.posts import level_of
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.notifications.commands import RequestSupport
from domain.queries import coordinators
from domain.scene.commands.organization import AnswerConsent
from handlers.dialogue.commands import look_up
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, short_name, tap, verb
from handlers.language import names
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import ADDITIONAL, COURTESY, NOW, ON_SCENE, ORDER_VERBS
from handlers.messages.cards import Card
from handlers.messages.wording import listed, present
from handlers.subjects.activation.readers.activate import activate
from handlers.subjects.coordination.cards import post_sections

_RAISE = any_of(
    "go to|going to|upgrade to|escalate to|make it|raise to|bump to|take it to|need|request|requesting"
)
_COORDINATION = any_of("coordination|activation|response")
_ON_SCENE = ON_SCENE | "at the scene|i am on scene|im on scene|coordinator on scene"
_AFTER_RETONE = any_of("coordinators|the coordinators|coordination|need|more|,")
_MORE = ADDITIONAL | "some|a|an|another|second|2nd|third|3rd|extra"
_COORDINATORS = any_of("coordinator|coordinators")
_DUTY_OFFICER = any_of("duty officer|duty officers")
_HERE = any_of("on scene|at the scene|to the scene|here|at the command post|at the cp|to respond")


@shape(any_of("level"))
def _level(reading: Reading, scan: Scanner) -> bool:
    """As in "go to level 2" and "level 1 coordination, need backfill"."""
    levels = reading.plan.coordination.levels
    raises = scan.take(_RAISE) is not None
    if not (levels and scan.eat("level")) or (level := scan.number()) is None:
        return False
    named = scan.take(_COORDINATION) is not None
    if not (scan.done or named) or "?" in scan.line:
        return False
    theirs = [
        i
        for i in reading.county.open_incidents
        if reading.person.name == i.commander or reading.person.coordinates
    ]
    # With words after it, it is about a new incident: a level alone is what changes an open one.
    if reading.number is None and (not scan.done or not (theirs or (raises and not named))):
        activate(reading, reading.scan(", ".join(present(f"level {level} coordination", scan.rest()))))
    else:
        scan.finish(f"level {level}")
        reading.do(SetLevel(incident=reading.incident().number, level=level))
    return True


@tap("level")
def _level_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(SetLevel(incident=reading.enter(int(arguments[0])).number, level=int(arguments[1])))


@verb(
    "retone|re tone|page again|repage|coordination retone|coordination re tone|"
    "request coordination retone|need a retone"
)
def retone(reading: Reading, scan: Scanner) -> None:
    scan.skip(_AFTER_RETONE)
    scan.number()
    scan.skip(_AFTER_RETONE)
    scan.finish("retone")
    reading.do(PageAgain(incident=reading.incident().number))


@tap("retone")
def _retone_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(PageAgain(incident=reading.enter(int(arguments[0])).number))


@shape(ORDER_VERBS)
def _more_coordinators(reading: Reading, scan: Scanner) -> bool:
    """As in "need 2 more coordinators", "need another duty officer" and "need CRC2"."""
    rules = reading.plan.coordination
    if not ((rules.levels or rules.designator) and scan.take(ORDER_VERBS)):
        return False
    theirs, start = scan.eat("the"), scan.at
    scan.number()
    scan.skip(_MORE)
    another = any(word.plain not in ("a", "an", "1", "one") for word in scan.words[start : scan.at])
    if rules.designator and scan.eat(rules.designator.casefold()):
        number = scan.number()
        if not (scan.take(_DUTY_OFFICER) or number):
            return False
        another = another or (number or 0) > 1
    elif not (scan.take(_COORDINATORS) or scan.take(_DUTY_OFFICER)):
        return False
    here = scan.take(_HERE) is not None
    scan.skip(NOW, COURTESY)
    if not scan.done:
        return False
    incident = reading.incident()
    if level_of(reading.county, incident) or not rules.designator:
        reading.do(PageAgain(incident=incident.number))
    elif here and (theirs or not another):
        # Whether the centre can do without them is for the centre to say.
        reading.do(
            RequestSupport(incident=incident.number, party="the duty officer", why=reading.keep(scan.line))
        )
        reading.reply(
            Card(
                "Dispatch is asked to send the duty officer. The channel is told when they have been called."
            )
        )
    elif another:
        reading.do(CallAnotherDutyOfficer(incident=incident.number))
    else:
        reading.do(PageAgain(incident=incident.number))
    return True


@verb("posts")
def showpost_sections(reading: Reading, scan: Scanner) -> None:
    scan.finish("posts")
    _show_posts(reading, reading.incident())


@look_up("posts")
def _show_posts(reading: Reading, incident: Incident) -> None:
    sections = tuple(section for section in post_sections(reading.view, incident) if section.lines)
    reading.reply(
        Card(f"Posts at {incident.name}" if sections else f"{incident.name} has no posts", sections=sections)
    )


@shape(_ON_SCENE)
def _on_scene(reading: Reading, scan: Scanner) -> bool:
    """A coordinator's own arrival. From anyone else, these words are about a unit."""
    if not (scan.take(_ON_SCENE) and scan.done and coordinators.is_member(reading.plan, reading.person)):
        return False
    theirs = [
        incident
        for incident in reading.county.open_incidents
        if reading.number in (None, incident.number) and level_of(reading.county, incident)
        if not coordinators.is_responder(reading.county, incident, reading.person)
    ]
    if theirs:
        incident = reading.incident(lambda i: i in theirs and reading.person.name in i.team.posts)
        reading.do(ReportCoordinatorOnScene(incident=incident.number))
    return bool(theirs)


@tap("arrived")
def _on_scene_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(ReportCoordinatorOnScene(incident=reading.enter(int(arguments[0])).number))


@verb("i am on the response|im on the response|on the response")
def on_response(reading: Reading, scan: Scanner) -> None:
    scan.finish("I am on the response")
    reading.do(ReportOnResponse(incident=reading.incident().number))


@tap("responding")
def _on_response_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(ReportOnResponse(incident=reading.enter(int(arguments[0])).number))


@verb("post")
def give_post(reading: Reading, scan: Scanner) -> None:
    whom = names.read_person(scan, reading.county.people.values())
    if whom is None:
        raise NotUnderstood("Say who is given a post.", "Try: post NAME to POST")
    incident = reading.incident()
    level = level_of(reading.county, incident)
    known = [*(each.name for each in level.posts), *level.by_hand, level.others] if level else []
    scan.skip(any_of("to|at|as|the"))
    found = scan.take(Phrases(((name.removeprefix("to the "), name) for name in known), slips=True))
    scan.skip(COURTESY, any_of("override|anyway"))
    if found is None or not scan.done:
        raise NotUnderstood(f"{incident.name} has no such post.", f"Its posts: {listed(known) or 'none'}.")
    reading.do(GivePost(incident=incident.number, whom=whom.name, post=found))
    reading.reply(Card(f"{whom.name} is posted: {found}"))


@verb(
    "release coordinators|release the coordinators|release all coordinators|release scene coordinators|"
    "release the scene coordinators|release coordination|deactivate coordination|coordinators released"
)
def release_coordinators(reading: Reading, scan: Scanner) -> None:
    scan.finish("release coordinators")
    reading.do(ReleaseCoordinators(incident=reading.incident().number))


@tap("consent")
def _consent_tapped(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    whom = next((name for name in incident.team.wanted_as if short_name(name) == arguments[1]), None)
    if whom is None:
        raise Refused("That has already been answered.")
    reading.do(AnswerConsent(incident=incident.number, whom=whom, given=arguments[2] == "yes"))
