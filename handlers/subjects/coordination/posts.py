"""Levels and posts: raising the level, filling and handing over posts, and the two-step close."""

from collections import defaultdict
from collections.abc import Iterator

from domain.coordination import posts
from domain.coordination.posts import COMMAND
from domain.events import coordination
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.queries import coordinators
from domain.queries.closing import outstanding
from handlers.dialogue.registry import announces, button, command, live, on_board, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, contact_of, detail_lines, listed, present, some_of

_RAISE = any_of(
    "go to|going to|upgrade to|escalate to|make it|raise to|bump to|take it to|need|request|requesting"
)
_COORDINATION = any_of("coordination|activation|response")
_ON_SCENE = any_of("on scene|arrived|at the scene|at scene|i am on scene|im on scene|coordinator on scene")
_MORE = any_of("coordinators|the coordinators|coordination|need|more|,")


@shape()
def _level(turn: Turn, scan: Scanner) -> bool:
    """As in "go to level 2" and "level 1 coordination, need backfill"."""
    levels = turn.plan.coordination.levels
    raises = scan.take(_RAISE) is not None
    if not (levels and scan.eat("level")) or (level := scan.number()) is None:
        return False
    named = scan.take(_COORDINATION) is not None
    if not (scan.done or named) or "?" in scan.line:
        return False
    theirs = [
        i for i in turn.county.open_incidents if turn.person.name == i.commander or turn.person.coordinates
    ]
    # With words after it, it is about a new incident: a level alone is what changes an open one.
    if turn.number is None and (not scan.done or not (theirs or (raises and not named))):
        return turn.read(", ".join(present(f"activate level {level} coordination", scan.rest())))
    scan.finish(f"level {level}")
    _set_level(turn, [str(turn.incident().number), str(level)])
    return True


@tap("level")
def _set_level(turn: Turn, arguments: list[str]) -> None:
    levels, level = turn.plan.coordination.levels, int(arguments[1])
    if level not in levels:
        raise Refused(f"There is no level {level}.", f"Give {' or '.join(map(str, levels))}.")
    posts.set_level(turn.ledger, turn.person, turn.enter(int(arguments[0])), level)


@command(
    "retone|re tone|page again|repage|coordination retone|coordination re tone|"
    "request coordination retone|need a retone"
)
def retone(turn: Turn, scan: Scanner) -> None:
    scan.skip(_MORE)
    scan.number()
    scan.skip(_MORE)
    scan.finish("retone")
    page_again(turn, turn.incident())


@tap("retone")
def _retone(turn: Turn, arguments: list[str]) -> None:
    page_again(turn, turn.enter(int(arguments[0])))


def page_again(turn: Turn, incident: Incident) -> None:
    posts.retone(turn.ledger, turn.person, incident)
    turn.reply(
        Card(f"Those who have not answered for {incident.name} are paged again", _wanted(turn.view, incident))
    )


@command("posts")
def show(turn: Turn, scan: Scanner) -> None:
    scan.finish("posts")
    incident = turn.incident()
    sections = tuple(section for section in _posts(turn.view, incident) if section.lines)
    turn.reply(
        Card(f"Posts at {incident.name}" if sections else f"{incident.name} has no posts", sections=sections)
    )


@shape()
def _on_scene(turn: Turn, scan: Scanner) -> bool:
    """A coordinator's own arrival. From anyone else, these words are about a unit."""
    if not (scan.take(_ON_SCENE) and scan.done and coordinators.is_member(turn.plan, turn.person)):
        return False
    theirs = [
        incident
        for incident in turn.county.open_incidents
        if turn.number in (None, incident.number) and posts.level_of(turn.county, incident)
        if not coordinators.is_responder(turn.county, incident, turn.person)
    ]
    if theirs:
        _arrived(
            turn, [str(turn.incident(lambda i: i in theirs and turn.person.name in i.team.posts).number)]
        )
    return bool(theirs)


@tap("arrived")
def _arrived(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    posts.arrive(turn.ledger, turn.person, incident)
    turn.reply(Card(f"{turn.person.name} is on scene at {incident.name}"))


@command("i am on the response|im on the response|on the response")
def responding(turn: Turn, scan: Scanner) -> None:
    scan.finish("I am on the response")
    _responding(turn, [str(turn.incident().number)])


@tap("responding")
def _responding(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    posts.stand_aside(turn.ledger, turn.person, incident)
    turn.reply(Card(f"Noted: you are working {incident.name}, and do not coordinate it"))


@command("post")
def post(turn: Turn, scan: Scanner) -> None:
    whom = names.read_person(scan, turn.county.people.values())
    if whom is None:
        raise NotUnderstood("Say who is given a post.", "Try: post NAME to POST")
    incident = turn.incident()
    level = posts.level_of(turn.county, incident)
    known = [*(each.name for each in level.posts), *level.by_hand, level.others] if level else []
    scan.skip(any_of("to|at|as|the"))
    found = scan.take(Phrases(((name.removeprefix("to the "), name) for name in known), slips=True))
    scan.skip(COURTESY, any_of("override|anyway"))
    if found is None or not scan.done:
        raise NotUnderstood(f"{incident.name} has no such post.", f"Its posts: {listed(known) or 'none'}.")
    posts.place(turn.ledger, turn.person, incident, whom, found)
    turn.reply(Card(f"{whom.name} is posted: {found}"))


def _wanted(view: View, incident: Incident) -> tuple[str, ...]:
    return tuple(
        f"UNFILLED: {name}" + (f", {n} more" if n > 1 else "")
        for name, n in posts.unfilled(view.county, incident).items()
    )


@on_board("posts")
def _posts(view: View, incident: Incident) -> Iterator[Section]:
    holders = defaultdict(list)
    for name, held in incident.team.posts.items():
        holders[held].append(name)
    filled = (
        f"{held[:1].upper()}{held[1:]}: {some_of(who)}"
        for held, who in sorted(holders.items(), key=lambda p: p[0] != COMMAND)
    )
    if incident.open:
        heading = f"Level {incident.level} coordination" if incident.level else "Coordination"
        yield Section(heading, (*filled, *_wanted(view, incident)))
    if incident.open and incident.team.scene_released_at:
        yield Section("Scene released. Waiting on", tuple(outstanding(view.county, incident)))


@live("post")
def your_post(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    team, level = incident.team, posts.level_of(view.county, incident)
    held = team.posts.get(key.about)
    if held is None or level is None or not incident.open:
        return Card(f"You no longer hold a post at {incident.name}")
    going = held == "to the scene" or any(p.name == held and p.at_scene for p in level.posts)
    going = going or held in level.by_hand or (held == COMMAND and level.others == "to the scene")
    does = {
        COMMAND: f"Contact the commander: {contact_of(view, incident.commander)}",
        "on radio": "Stay available in your own jurisdiction.",
        "to the scene": "Report to the commander, and stage until you are assigned.",
    }
    return Card(
        f"Your post at {incident.name}, Level {incident.level}: {held}",
        present(
            does.get(held),
            *(detail_lines(incident, "command_post") if going else ()),
            f"Command coordinator: {contact_of(view, team.command)}"
            if team.command not in (None, key.about)
            else None,
            f"Talk on {view.plan.coordination.channels}." if view.plan.coordination.channels else None,
        ),
        buttons=(button("On scene", "arrived", incident.number),)
        if going and key.about not in team.on_scene
        else (),
    )


@announces(coordination.PostsFilled)
def _filled(turn: Turn, event: coordination.PostsFilled) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    for name in event.changed:
        yield Notice(Live("post", incident.number, about=name), incident.number, people=(name,), urgent=True)
    if event.command in event.changed:
        card = Card(f"{contact_of(turn.view, event.command)} is command coordinator for {incident.name}")
        yield Notice(card, incident.number, room=True, alert=turn.others(incident.commander))


@announces(coordination.SceneReleased)
def _scene_released(turn: Turn, event: coordination.SceneReleased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if incident.open:
        card = Card(
            f"{event.by} has released the scene at {incident.name}. Coordination stays open until cover is "
            "back.",
            ("Coordinators at the scene are released.",),
            (Section("Waiting on", tuple(outstanding(turn.county, incident))),),
            footer="Units report: UNIT in quarters. To override: close anyway, REASON",
        )
        yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(*incident.team.posts))
