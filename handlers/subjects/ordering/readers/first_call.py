"""Offers to activate, when someone who has no incident calls for help."""

from domain.activation.queries import own_jurisdiction
from domain.conversation.commands import WithdrawQuestion
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.operations.questions import questions_for
from domain.queries import access
from handlers.dialogue import exercises
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.registry import button
from handlers.dialogue.talk import offer_order_within
from handlers.language.danger import hear
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.size_up import place_in
from handlers.language.tagged_line import TaggedLine
from handlers.language.vocabulary import ADDITIONAL, CRASH, FIRE_OUT, HELP
from handlers.messages.cards import Button, Card
from handlers.messages.wording import present
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.orders_within import without_orders

_HELP = HELP | (
    "need some help|need more help|need mutual aid|mutual aid|assistance|backup|back up|mayday|need a hand|"
    "us a hand|could use help|could use some help|send everything|send everyone|send everybody"
)
_EMERGENCY = CRASH | (
    "fire|fires|wildfire|smoke|burning|flames|involved|pinned|spill|leak|flooding|explosion|collapse|"
    "derailment|drowning|tornado"
)
_NO_CALL = FIRE_OUT | "fire was out|no fire|yesterday|last night|last week|dont need|no need"
_STILL_A_CALL = any_of("out of control|out of hand")
_MORE = ADDITIONAL | "another|also|too|plus"


def activate_button(context: Context) -> tuple[Button, ...]:
    may = context.sender is not None and access.may_activate(context.sender)
    return (button("Activate an incident", "activate", style="primary"),) if may else ()


def has_no_incident(context: Context) -> bool:
    """And could start one. In an incident's room, whatever is said is about that incident."""
    person = context.person
    theirs = (
        access.may_command(person, i) or i.scene.roles_of(person.name)
        for i in context.county.open_incidents
        if not (i.exercise and context.for_real)
    )
    return context.number is None and access.may_activate(person) and not any(theirs)


def offer_for_loose_words(context: Context, line: str) -> bool:
    scan = context.scan(line)
    urgent = scan.finds(_HELP) or (scan.word().plain == "help" and scan.finds(_EMERGENCY))
    over = scan.finds(_NO_CALL) and not (scan.finds(_STILL_A_CALL) or hear(line, scan.lexicon))
    if not (urgent or scan.finds(_EMERGENCY)) or over or not has_no_incident(context):
        return False
    # Word of a fire, while one is open, is more likely talk about that one.
    if not urgent and context.county.open_incidents:
        return False
    _offer(context, scan, "NOT ACTIVATED YET, and nobody is paged.", waits=True)
    return True


def offer_for_order(context: Context, line: str, refusal: Refused) -> bool:
    """For an order that was refused because there is no incident for its sender to give it in."""
    if not has_no_incident(context):
        return False
    scan = context.scan(line)
    if context.county.open_incidents:
        _offer(
            context, scan, f"NOT ORDERED. {refusal.cause}", waits=scan.finds(_HELP) or scan.finds(_EMERGENCY)
        )
        context.outcome = "refused"
    else:
        _offer(context, scan, "NOT ORDERED YET. No incident is open.", waits=True)
    return True


def offer_for_real(context: Context, line: str) -> None:
    """For a real need that comes up in an exercise, where nobody would respond."""
    exercises.keep_out_of_exercise(context)
    if access.may_activate(context.person):
        _offer(
            context,
            context.scan(line),
            "NOT ORDERED YET. A real need is no part of the exercise.",
            waits=True,
        )
    else:
        context.outcome = "refused"
        title = "NOT ORDERED. A real need is no part of the exercise."
        context.reply(Card(title, ("USE THE RADIO, OR CALL 911.",)))


def _offer(context: Context, scan: Scanner, why: str, *, waits: bool) -> None:
    """With `waits`, it goes to the coordinator if it is not answered."""
    person, plan = context.person, context.plan
    withdrawn = [
        typed
        for typed in _withdraw_offers(context, person, place_in(context.scan(scan.line), context.now))
        if typed != scan.line
    ]
    replaced = [typed for typed in withdrawn if _asks_again(context.scan(typed), scan)]
    earlier = [typed for typed in withdrawn if typed not in replaced]
    scan = context.scan(", ".join([*earlier, scan.line]))
    size_up, order = _size_up_and_order(context, scan)
    place = place_in(context.scan(scan.line), context.now)
    # Should a coordinator answer for them, it is still their incident.
    own = own_jurisdiction(plan, person)
    clauses = [f"activate {place or 'mutual aid'}"]
    clauses += [f"in {person.agency}", f"commander {person.name}"] if own else []
    clauses += [f"size-up {size_up}"] if size_up else []
    activation, then = ", ".join(clauses), present(order)
    label = "Activate and order" if then else "Activate"
    choices = [
        choice(context, f"{label}, Level {level}", [f"{activation}, level {level}", *then])
        for level in plan.coordination.levels
    ]
    context.ordering = waits or bool(withdrawn)
    what = f"“{place}” as a new incident" if place else "a new incident"
    lines = [
        f"You typed: {scan.line}",
        *(f"It replaces: {typed}" for typed in replaced),
        "To name it yourself, type: activate NAME, SIZE-UP",
    ]
    passing_on = [
        choice(context, f"Tell {incident.name} Command", [f"say {scan.line}"], incident.number)
        for incident in context.county.open_incidents
        if incident.has_units_of(person.agency) and not context.for_real
    ]
    passing_on += [
        choice(context, f"Order for {incident.name}", [order], incident.number)
        for incident in context.county.open_incidents
        if order and context.for_real and not incident.exercise and access.may_command(person, incident)
    ]
    choices = [*passing_on, *(choices or [yes(context, label, [activation, *then])])]
    ask(
        context,
        scan.line,
        f"{why} Activate {what}?",
        choices,
        lines,
        offers_activation=True,
        names_itself=True,
    )


def _asks_again(earlier: Scanner, later: Scanner) -> bool:
    """Three tenders after two are three, and not five."""

    def kinds(scan: Scanner) -> set[str]:
        things = (part.things[0] for part in TaggedLine(scan).parts if part.things)
        return {thing if isinstance(thing, str) else thing.kind for thing in things}

    return bool(kinds(earlier) & kinds(later)) and not later.finds(_MORE, 0)


def _withdraw_offers(context: Context, person: Person, place: str = "") -> list[str]:
    """Left open, one would raise a false alarm, and a tap would activate twice. Returns what was typed.

    A call about some other place than `place` is another call, and stays.
    """
    withdrawn = []
    for question in questions_for(context.county, person):
        if question.offers_activation:
            typed = context.texts.spell_out(question.about)
            if not place or place_in(context.scan(typed), context.now).casefold() in ("", place.casefold()):
                context.do(WithdrawQuestion(number=question.number))
                withdrawn.append(typed)
    return withdrawn


def carry_over(context: Context, incident: Incident, person: Person) -> None:
    """For someone who now has an incident after all, so that what they had asked for is not lost."""
    for typed in _withdraw_offers(context, person):
        if order := _size_up_and_order(context, context.scan(typed))[1]:
            outcome, context.ordering = context.outcome, True
            choices = [yes(context, "Order it", [order])]
            ask(context, order, f"Is this for {incident.name}: {order}", choices, of=person.name)
            context.outcome = outcome
        elif person is context.person:
            offer_order_within(context, typed)


def carry_over_for_commander(context: Context) -> None:
    """For one whom somebody else has just named."""
    incident = context.county.incidents.get(context.number or 0)
    if incident and incident.open and not incident.exercise and context.county.conversations.waiting:
        commander = context.county.people.get(incident.commander or "")
        if commander and commander.name != context.person.name:
            carry_over(context, incident, commander)


def _size_up_and_order(context: Context, scan: Scanner) -> tuple[str, str]:
    """An order that is not wholly understood stays in the size-up, where it draws a question of its own."""
    within = without_orders(scan, context.now)
    for size_up, order in (("", scan.line), within) if within[1] else (("", scan.line),):
        try:
            stated = read_order(context.scan(order), context.now)
        except Unclear:
            if order == within[1]:
                return within
        except Refused:
            pass
        else:
            if stated.drafts and not (stated.unknown or stated.is_question or stated.may_be_report):
                return size_up, order
    return scan.line, ""
