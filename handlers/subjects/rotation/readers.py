"""Reads `rotation`, corrections to a list, and going off one or back on."""

from domain.model.rotation import Season
from domain.model.values import Refused
from domain.queries import rotation_lists
from domain.rotation.commands import CorrectRotation, PutBackOnRotation, SetRotationSeason, TakeOffRotation
from handlers.dialogue import button_data
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.language import names
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.times import find_until
from handlers.messages.wording import listed
from handlers.subjects.rotation import cards

_LIST = any_of("list|lists|rotation|rotations|rotation list")
_EVERY_LIST = any_of("all lists|all the lists|the lists|every list|all rotations")
_SEASON: Phrases[Season] = table(
    {
        "on": "season on|in season",
        "off": "season off|out of season",
        "by_date": "season by date|season normal",
    }
)
_BACK_ON = table({False: "off|off of", True: "back on|on"})
_USAGE = "rotation LIST move NAME to top, REASON"


def _read_list(reading: Reading, scan: Scanner) -> str | None:
    known: Phrases[str] = Phrases((), plurals=True)
    for name, rules in rotation_lists.lists(reading.county).items():
        title = reading.plan.positions.get(rules.position or "", name)
        for spelling in (name, title, name.removesuffix(f" {rules.kind}")):
            known.add(spelling, name)
    start = scan.at
    scan.eat("the")
    found = scan.take(known)
    scan.take(_LIST)
    scan.at = scan.at if found else start
    return found


def _read_member(reading: Reading, scan: Scanner, name: str) -> str | None:
    if rotation_lists.lists(reading.county)[name].by == "agency":
        return names.read_agency(scan)
    person = names.read_person(scan, reading.county.people.values())
    return person.name if person else None


@verb("rotation|rotations|rotation list|rotation lists|on deck|whos up")
def rotation(reading: Reading, scan: Scanner) -> None:
    known = rotation_lists.lists(reading.county)
    if not known:
        raise Refused("This county's plan has no rotation lists.", "Orders go to the closest suitable unit.")
    reading.number = None
    scan.eat("for")
    name = _read_list(reading, scan)
    scan.eat(":", ",", "?")
    if scan.done:
        reading.reply(cards.one_list(reading.view, name) if name else cards.overview(reading.view))
    elif name is None:
        words = scan.rest()
        raise NotUnderstood(
            f"“{words}” does not begin with a list.",
            f"The lists: {listed(known)}. Try: {_USAGE}",
            quoting=words,
        )
    elif season := scan.take(_SEASON):
        scan.finish(f"rotation {name} season on")
        reading.do(SetRotationSeason(name=name, season=season))
    else:
        scan.eat("move", "put")
        member = _read_member(reading, scan, name)
        place = _read_place(reading, scan, name)
        if member is None or place is None:
            raise NotUnderstood("Say who moves, and to which place. Nothing was changed.", f"Try: {_USAGE}")
        reading.do(CorrectRotation(name=name, member=member, place=place, why=reading.keep(scan.rest())))


def _read_place(reading: Reading, scan: Scanner, name: str) -> int | None:
    scan.eat("to", "at")
    scan.eat("the", "place", "position", "number")
    if scan.eat("bottom", "last"):
        return len(
            rotation_lists.resources_by_member(reading.county, rotation_lists.lists(reading.county)[name])
        )
    return 1 if scan.eat("top", "first") else scan.number()


@tap("rotation")
def _moves(reading: Reading, arguments: list[str]) -> None:
    name = button_data.named(rotation_lists.lists(reading.county), arguments[0], "rotation")
    reading.reply(cards.one_list(reading.view, name))


@shape(_LIST)
def _off_or_on(reading: Reading, scan: Scanner) -> bool:
    """As in "take us off the type 3 list until the 15th"."""
    if not (
        scan.eat("take", "put") and scan.finds(_LIST) and (known := rotation_lists.lists(reading.county))
    ):
        return False
    person, start = reading.person, scan.at
    while not scan.done and not scan.sees(_BACK_ON):
        scan.at += 1
    who, back = reading.scan(scan.text(start, scan.at)), scan.take(_BACK_ON)
    if back is None:
        return False

    def member_on(name: str) -> str | None:
        who.at = 0
        if who.eat("us", "me"):
            return rotation_lists.member_for(known[name], person.resource)
        return _read_member(reading, who, name)

    theirs = [
        name
        for name, rules in known.items()
        if member_on(name) in rotation_lists.resources_by_member(reading.county, rules)
    ]
    start = scan.at
    if named := _read_list(reading, scan):
        chosen = [named]
    elif scan.take(_EVERY_LIST) or len(theirs) == 1:
        chosen = [
            n
            for n in theirs
            if not back or member_on(n) in rotation_lists.state_of(reading.county, n).off_until
        ]
    else:
        scan.eat("the")
        scan.take(_LIST)
        wordings = [*(f"the {name} list" for name in theirs), "all lists"]
        raise scan.which("Which list?", start, scan.at, wordings) if theirs else _on_no_list(who.line)
    if not chosen:
        raise _on_no_list(who.line)
    reading.number, until = None, find_until(scan, reading.now)
    for name in chosen:
        member = member_on(name) or who.line
        if back:
            reading.do(PutBackOnRotation(name=name, member=member))
        else:
            reading.do(TakeOffRotation(name=name, member=member, until=until))
    return True


def _on_no_list(who: str) -> Refused:
    return Refused(
        f"No such list has “{who}” on it, so nothing was changed.",
        "To see the lists, type: rotation",
        quoting=who,
    )
