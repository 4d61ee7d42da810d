"""Looking at the rotation lists, correcting one, and going off one for a while."""

from domain.model.rotation import Season
from domain.model.values import Refused
from domain.queries import rotation_lists
from domain.rotation import decisions
from handlers.dialogue import button_data
from handlers.dialogue.registry import command, shape, tap
from handlers.dialogue.turn import Turn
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
_GOES = table({False: "off|off of", True: "back on|on"})
_USAGE = "rotation LIST move NAME to top, REASON"


def _read_list(turn: Turn, scan: Scanner) -> str | None:
    known: Phrases[str] = Phrases((), plurals=True)
    for name, rules in rotation_lists.lists(turn.county).items():
        title = turn.plan.positions.get(rules.position or "", name)
        for spelling in (name, title, name.removesuffix(f" {rules.kind}")):
            known.add(spelling, name)
    start = scan.at
    scan.eat("the")
    found = scan.take(known)
    scan.take(_LIST)
    scan.at = scan.at if found else start
    return found


def _read_member(turn: Turn, scan: Scanner, name: str) -> str | None:
    if rotation_lists.lists(turn.county)[name].by == "agency":
        return names.read_agency(scan)
    person = names.read_person(scan, turn.county.people.values())
    return person.name if person else None


@command("rotation|rotations|rotation list|rotation lists|on deck|whos up")
def rotation(turn: Turn, scan: Scanner) -> None:
    known = rotation_lists.lists(turn.county)
    if not known:
        raise Refused("This county's plan has no rotation lists.", "Orders go to the closest suitable unit.")
    turn.number = None
    scan.eat("for")
    name = _read_list(turn, scan)
    scan.eat(":", ",", "?")
    if scan.done:
        turn.reply(cards.one_list(turn.view, name) if name else cards.overview(turn.view))
    elif name is None:
        raise NotUnderstood(
            f"“{scan.rest()}” does not begin with a list.", f"The lists: {listed(known)}. Try: {_USAGE}"
        )
    elif season := scan.take(_SEASON):
        scan.finish(f"rotation {name} season on")
        decisions.set_season(turn.ledger, turn.person, name, season)
        decisions.review(turn.ledger)
        turn.reply(cards.one_list(turn.view, name))
    else:
        scan.eat("move", "put")
        member = _read_member(turn, scan, name)
        place = _read_place(turn, scan, name)
        if member is None or place is None:
            raise NotUnderstood("Say who moves, and to which place. Nothing was changed.", f"Try: {_USAGE}")
        decisions.correct(turn.ledger, turn.person, name, member, place, turn.keep(scan.rest()))


def _read_place(turn: Turn, scan: Scanner, name: str) -> int | None:
    scan.eat("to", "at")
    scan.eat("the", "place", "position", "number")
    if scan.eat("bottom", "last"):
        return len(rotation_lists.holdings(turn.county, rotation_lists.lists(turn.county)[name]))
    return 1 if scan.eat("top", "first") else scan.number()


@tap("rotation")
def _moves(turn: Turn, arguments: list[str]) -> None:
    name = button_data.named(rotation_lists.lists(turn.county), arguments[0], "rotation")
    turn.reply(cards.one_list(turn.view, name))


@shape()
def _off_or_on(turn: Turn, scan: Scanner) -> bool:
    """As in "take us off the type 3 list until the 15th"."""
    if not (scan.eat("take", "put") and scan.finds(_LIST) and (known := rotation_lists.lists(turn.county))):
        return False
    person, start = turn.person, scan.at
    while not scan.done and not scan.sees(_GOES):
        scan.at += 1
    who, back = turn.scan(scan.text(start, scan.at)), scan.take(_GOES)
    if back is None:
        return False

    def member_on(name: str) -> str | None:
        who.at = 0
        if who.eat("us", "me"):
            return rotation_lists.member_for(known[name], person.resource)
        return _read_member(turn, who, name)

    theirs = [
        name
        for name, rules in known.items()
        if member_on(name) in rotation_lists.holdings(turn.county, rules)
    ]
    start = scan.at
    if named := _read_list(turn, scan):
        chosen = [named]
    elif scan.take(_EVERY_LIST) or len(theirs) == 1:
        chosen = [
            n for n in theirs if not back or member_on(n) in rotation_lists.state_of(turn.county, n).off_until
        ]
    else:
        scan.eat("the")
        scan.take(_LIST)
        readings = [*(f"the {name} list" for name in theirs), "all lists"]
        raise scan.which("Which list?", start, scan.at, readings) if theirs else _on_none(who.line)
    if not chosen:
        raise _on_none(who.line)
    turn.number, until = None, find_until(scan, turn.now)
    for name in chosen:
        member = member_on(name) or who.line
        if back:
            decisions.put_back(turn.ledger, person, name, member)
        else:
            decisions.take_off(turn.ledger, person, name, member, until)
    return True


def _on_none(who: str) -> Refused:
    return Refused(
        f"No such list has “{who}” on it, so nothing was changed.", "To see the lists, type: rotation"
    )
