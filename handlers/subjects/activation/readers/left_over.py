"""Offers for one tap whatever in an activation's name or size-up may have been a command."""

from contextlib import suppress

from domain.activation.commands import ActivateIncident
from domain.model.values import Refused
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.language.tagged_line import TaggedLine
from handlers.messages.wording import DETAIL_LABELS, present, sentence
from handlers.subjects.activation.grammar.left_over import fields_in, orders_in, reports_in
from handlers.subjects.activation.grammar.stated import SHORT_FIELDS


def offer_left_over(reading: Reading, command: ActivateIncident, *, orders: bool) -> None:
    """The first button does all of it. Without `orders`, one in these words has been offered already."""
    given = {detail: reading.texts.spell_out(text) for detail, text in command.particulars.details.items()}
    name, size_up = (TaggedLine(reading.scan(text)) for text in (command.name, given.get("size_up", "")))
    # An order may also have run on from a place, as in "cp the gate 2 tenders".
    places = [TaggedLine(reading.scan(text)) for detail, text in given.items() if detail in SHORT_FIELDS]
    fields = dict([*fields_in(name, after=2), *fields_in(size_up)])
    wanted = [each for line in (name, size_up, *places) if orders for each in orders_in(line)]
    order = f"need {' and '.join(wanted)}" if wanted else ""
    forms = [
        *(f"set {DETAIL_LABELS[d].lower()} {value}" for d, value in fields.items() if d not in given),
        *(each for line in (name, size_up, *places) for each in reports_in(line)),
        *present(order),
    ]
    if not (forms := [form for form in forms if _can_be_done(reading, form)]):
        return
    choices = [yes(reading, "Do all" if forms[1:] else sentence(forms[0]), forms)]
    choices += [choice(reading, sentence(form), [form]) for form in forms if forms[1:]]
    outcome, ordering, reading.ordering = reading.outcome, reading.ordering, order in forms
    meant = "; ".join(forms)
    ask(
        reading,
        meant,
        f"The incident is activated. Did you also mean: {meant}?",
        choices,
        dismiss="No",
        about_order=True,
    )
    reading.outcome, reading.ordering = outcome, ordering


def _can_be_done(reading: Reading, form: str) -> bool:
    trial = Reading.of(reading)
    with suppress(Refused):
        return trial.read(form) and trial.outcome != "refused"
    return False
