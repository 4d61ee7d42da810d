"""A call for help from someone who has no incident, which one tap turns into an activation."""

from domain import access
from domain.activation.state import Incident
from domain.conversation import decisions
from domain.values import Refused
from handlers.cards import Button
from handlers.conversation.questions import ask, choice, yes
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import read_when
from handlers.ordering.grammar import read_order
from handlers.ordering.overhearing import offer_order_within
from handlers.ordering.vocabulary import ORDER_VERBS
from handlers.registry import button
from handlers.turn import Turn
from handlers.wording import present

_HELP = any_of(
    "send help|need help|need some help|need more help|need mutual aid|mutual aid|assistance|backup|back up|"
    "need a hand|us a hand|could use help|could use some help|send everything|send everyone|send everybody"
)
_EMERGENCY = any_of(
    "fire|fires|wildfire|smoke|burning|flames|involved|wreck|crash|mva|mvc|rollover|entrapment|trapped|"
    "pinned|spill|leak|flooding|explosion|collapse|derailment|drowning|tornado"
)
_NO_CALL = any_of(
    "is out|was out|fires out|no fire|false alarm|yesterday|last night|last week|dont need|no need"
)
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
    if not (urgent or scan.finds(_EMERGENCY)) or scan.finds(_NO_CALL) or not has_no_incident(turn):
        return False
    # Word of a fire, while one is open, is more likely talk about that one.
    if not urgent and turn.county.open_incidents:
        return False
    _offer(turn, scan, "NOT ACTIVATED YET, and nobody is paged.", waits=urgent)
    return True


def offer_for_order(turn: Turn, line: str, refusal: Refused) -> bool:
    """For an order that was refused because there is no incident for its sender to give it in."""
    if not has_no_incident(turn):
        return False
    scan = turn.scan(line)
    if turn.county.open_incidents:
        _offer(turn, scan, f"NOT ORDERED. {refusal.cause}", waits=scan.finds(_HELP))
        turn.outcome = "refused"
    else:
        _offer(turn, scan, "NOT ORDERED YET. No incident is open.", waits=True)
    return True


def _offer(turn: Turn, scan: Scanner, why: str, *, waits: bool) -> None:
    """With `waits`, it goes to the coordinator if it is not answered."""
    person, plan = turn.person, turn.plan
    earlier = [typed for typed in _withdraw_offers(turn) if typed != scan.line]
    scan = turn.scan(", ".join([*earlier, scan.line]))
    size_up, order = _size_up_and_order(turn, scan)
    place = _place(turn, scan)
    # Should a coordinator answer for them, it is still their incident.
    own = "officer" in person.roles and person.agency in plan.fire_agencies
    clauses = [f"activate {place or 'mutual aid'}"]
    clauses += [f"in {person.agency}", f"commander {person.name}"] if own else []
    clauses += [f"size-up {size_up}"] if size_up else []
    activation, then = ", ".join(clauses), present(order)
    label = "Activate and order" if then else "Activate"
    choices = [
        choice(turn, f"{label}, Level {level}", [f"{activation}, level {level}", *then])
        for level in plan.coordination.levels
    ]
    turn.ordering = waits or bool(earlier)
    what = f"“{place}” as {_A_NEW_ONE}" if place else _A_NEW_ONE
    lines = [
        f"You typed: {scan.line}",
        "To name it yourself, type: activate NAME, SIZE-UP",
    ]
    ask(turn, scan.line, f"{why} Activate {what}", choices or [yes(turn, label, [activation, *then])], lines)


def _withdraw_offers(turn: Turn) -> list[str]:
    """Left open, one would raise a false alarm, and a tap would activate twice. Returns what was typed."""
    questions = decisions.questions_for(turn.county, turn.person)
    offers = [q for q in questions if turn.texts.spell_out(q.title).endswith(_A_NEW_ONE)]
    for question in offers:
        decisions.withdraw(turn.ledger, question)
    return [turn.texts.spell_out(question.about) for question in offers]


def carry_over(turn: Turn, incident: Incident) -> None:
    """For someone who activated by typing after all, so that what they had asked for is not lost."""
    for typed in _withdraw_offers(turn):
        if order := _size_up_and_order(turn, turn.scan(typed))[1]:
            outcome, turn.ordering = turn.outcome, True
            ask(turn, order, f"Is this for {incident.name}: {order}", [yes(turn, "Order it", [order])])
            turn.outcome = outcome
        else:
            offer_order_within(turn, typed)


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
