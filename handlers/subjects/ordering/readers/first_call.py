"""A call for help from someone who has no incident, which one tap turns into an activation."""

from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.operations.questions import questions_for, withdraw
from domain.queries import access
from domain.queries.activation import own_jurisdiction
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.registry import button
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import read_when
from handlers.language.vocabulary import ORDER_VERBS
from handlers.messages.cards import Button
from handlers.messages.wording import present
from handlers.subjects.ordering.grammar.order import read_order

_HELP = any_of(
    "send help|need help|need some help|need more help|need mutual aid|mutual aid|assistance|backup|back up|"
    "mayday|need a hand|us a hand|could use help|could use some help|"
    "send everything|send everyone|send everybody"
)
_EMERGENCY = any_of(
    "fire|fires|wildfire|smoke|burning|flames|involved|wreck|crash|mva|mvc|rollover|entrapment|trapped|"
    "pinned|spill|leak|flooding|explosion|collapse|derailment|drowning|tornado"
)
_NO_CALL = any_of(
    "fire is out|fire was out|fires out|no fire|false alarm|yesterday|last night|last week|dont need|no need"
)
_STILL_A_CALL = any_of("out of control|out of hand|mayday")
_MORE = any_of("more|another|also|additional|too|plus")
_AT = any_of("at|on|off|off of|near")
_ENDS_A_PLACE = any_of(",|and|with|we|its|it|is|now|asap|please|spreading|moving|heading|for|?")
_LONGEST_PLACE = 5
_A_NEW_ONE = "a new incident?"


def activate_button(turn: Turn) -> tuple[Button, ...]:
    may = turn.sender is not None and access.may_activate(turn.sender)
    return (button("Activate an incident", "activate", style="primary"),) if may else ()


def has_no_incident(turn: Turn) -> bool:
    """And could start one. In an incident's room, whatever is said is about that incident."""
    person = turn.person
    theirs = (
        access.may_command(person, i) or i.scene.roles_of(person.name) for i in turn.county.open_incidents
    )
    return turn.number is None and access.may_activate(person) and not any(theirs)


def offer_for_loose_words(turn: Turn, line: str) -> bool:
    scan = turn.scan(line)
    urgent = scan.finds(_HELP) or (scan.word().plain == "help" and scan.finds(_EMERGENCY))
    over = scan.finds(_NO_CALL) and not scan.finds(_STILL_A_CALL)
    if not (urgent or scan.finds(_EMERGENCY)) or over or not has_no_incident(turn):
        return False
    # Word of a fire, while one is open, is more likely talk about that one.
    if not urgent and turn.county.open_incidents:
        return False
    _offer(turn, scan, "NOT ACTIVATED YET, and nobody is paged.", waits=True)
    return True


def offer_for_order(turn: Turn, line: str, refusal: Refused) -> bool:
    """For an order that was refused because there is no incident for its sender to give it in."""
    if not has_no_incident(turn):
        return False
    scan = turn.scan(line)
    if turn.county.open_incidents:
        _offer(turn, scan, f"NOT ORDERED. {refusal.cause}", waits=scan.finds(_HELP) or scan.finds(_EMERGENCY))
        turn.outcome = "refused"
    else:
        _offer(turn, scan, "NOT ORDERED YET. No incident is open.", waits=True)
    return True


def _offer(turn: Turn, scan: Scanner, why: str, *, waits: bool) -> None:
    """With `waits`, it goes to the coordinator if it is not answered."""
    person, plan = turn.person, turn.plan
    withdrawn = [typed for typed in _withdraw_offers(turn, person, _place(turn, scan)) if typed != scan.line]
    replaced = [typed for typed in withdrawn if _asks_again(turn.scan(typed), scan)]
    earlier = [typed for typed in withdrawn if typed not in replaced]
    scan = turn.scan(", ".join([*earlier, scan.line]))
    size_up, order = _size_up_and_order(turn, scan)
    place = _place(turn, scan)
    # Should a coordinator answer for them, it is still their incident.
    own = own_jurisdiction(plan, person)
    clauses = [f"activate {place or 'mutual aid'}"]
    clauses += [f"in {person.agency}", f"commander {person.name}"] if own else []
    clauses += [f"size-up {size_up}"] if size_up else []
    activation, then = ", ".join(clauses), present(order)
    label = "Activate and order" if then else "Activate"
    choices = [
        choice(turn, f"{label}, Level {level}", [f"{activation}, level {level}", *then])
        for level in plan.coordination.levels
    ]
    turn.ordering = waits or bool(withdrawn)
    what = f"“{place}” as {_A_NEW_ONE}" if place else _A_NEW_ONE
    lines = [
        f"You typed: {scan.line}",
        *(f"It replaces: {typed}" for typed in replaced),
        "To name it yourself, type: activate NAME, SIZE-UP",
    ]
    passing_on = [
        choice(turn, f"Tell {incident.name} Command", [f"say {scan.line}"], incident.number)
        for incident in turn.county.open_incidents
        if incident.has_units_of(person.agency)
    ]
    choices = [*passing_on, *(choices or [yes(turn, label, [activation, *then])])]
    ask(turn, scan.line, f"{why} Activate {what}", choices, lines)


def _asks_again(earlier: Scanner, later: Scanner) -> bool:
    """Three tenders after two are three, and not five."""

    def kinds(scan: Scanner) -> set[str]:
        found = (scan.thing(at - scan.at) for at in range(len(scan.words)))
        things = (match.meanings[0] for match in found if match)
        return {thing if isinstance(thing, str) else thing.kind for thing in things}

    return bool(kinds(earlier) & kinds(later)) and not later.finds(_MORE, 0)


def _withdraw_offers(turn: Turn, person: Person, place: str = "") -> list[str]:
    """Left open, one would raise a false alarm, and a tap would activate twice. Returns what was typed.

    A call about some other place than `place` is another call, and stays.
    """
    withdrawn = []
    for question in questions_for(turn.county, person):
        if turn.texts.spell_out(question.title).endswith(_A_NEW_ONE):
            typed = turn.texts.spell_out(question.about)
            if not place or _place(turn, turn.scan(typed)).casefold() in ("", place.casefold()):
                withdraw(turn.ledger, question)
                withdrawn.append(typed)
    return withdrawn


def carry_over(turn: Turn, incident: Incident, person: Person) -> None:
    """For someone who now has an incident after all, so that what they had asked for is not lost."""
    for typed in _withdraw_offers(turn, person):
        if order := _size_up_and_order(turn, turn.scan(typed))[1]:
            outcome, turn.ordering = turn.outcome, True
            choices = [yes(turn, "Order it", [order])]
            ask(turn, order, f"Is this for {incident.name}: {order}", choices, of=person.name)
            turn.outcome = outcome
        elif person is turn.person:
            offer_order_within(turn, typed)


def carry_over_for_commander(turn: Turn) -> None:
    """For one whom somebody else has just named."""
    incident = turn.county.incidents.get(turn.number or 0)
    if incident and incident.open and not incident.exercise and turn.county.conversations.waiting:
        commander = turn.county.people.get(incident.commander or "")
        if commander and commander.name != turn.person.name:
            carry_over(turn, incident, commander)


def _size_up_and_order(turn: Turn, scan: Scanner) -> tuple[str, str]:
    """An order that is not wholly understood stays in the size-up, where it draws a question of its own."""
    starts = [0, *(at for at in range(1, len(scan.words)) if scan.sees(ORDER_VERBS, at))][:4]
    for start in starts:
        try:
            reading = read_order(turn.scan(scan.text(start)), turn.now)
        except Unclear:
            if scan.sees(ORDER_VERBS, start):
                return scan.text(0, start), scan.text(start)
        except Refused:
            pass
        else:
            if reading.drafts and not (reading.unknown or reading.is_question or reading.may_be_report):
                return scan.text(0, start), scan.text(start)
    return scan.line, ""


def _place(turn: Turn, scan: Scanner) -> str:
    """As in "barn fire on Mill Road", to name the incident by. It is shown before it is used."""
    for at in range(1, len(scan.words)):
        scan.at = at
        if not (lead := scan.sees(_AT)) or _is_a_time(turn, scan):
            continue
        ends = (
            end
            for end in range(lead.end, len(scan.words))
            if any(words.match(scan.words, end) for words in (_ENDS_A_PLACE, ORDER_VERBS, _AT))
        )
        end = next(ends, len(scan.words))
        place = scan.text(lead.end, end).rstrip(".!")
        first = scan.words[lead.end].plain if place else ""
        if 0 < end - lead.end <= _LONGEST_PLACE and first not in (
            "fire",
            "scene",
            "the",
            "drill",
            "exercise",
        ):
            return place if any(letter.isalpha() for letter in place) else ""
    return ""


def _is_a_time(turn: Turn, scan: Scanner) -> bool:
    try:
        return read_when(scan, turn.now) is not None and (scan.done or scan.word().plain == ",")
    except (Refused, Unclear):
        return True
