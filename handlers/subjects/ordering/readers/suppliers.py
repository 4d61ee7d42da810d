"""Reads an order that names a supplier, such as the state, but nothing that the plan can order."""

from domain.model.incident import Incident
from domain.model.resources import Need
from domain.notifications.commands import RequestSupport
from handlers.dialogue.reading import Reading
from handlers.language.phrases import any_of
from handlers.language.scanner import Unclear
from handlers.language.vocabulary import COURTESY, FILLER, NEGATION, ORDER_VERBS, TO
from handlers.messages.cards import Card
from handlers.messages.wording import present, sentence, sort_of

_LEADS = any_of("from|the")
# Anything else after it makes it another name, such as the state park.
_AFTER = TO | ",|for|with|help|assistance|support|resources|now|asap|please"


def asked_for_nothing_known(reading: Reading, incident: Incident, line: str) -> bool:
    if not reading.plan.suppliers:
        return False
    scan = reading.scan(line)
    places = [
        at for at in range(1, len(scan.words)) if scan.sees(_LEADS, at - 1) or scan.sees(ORDER_VERBS, at - 1)
    ]
    named = ((at, scan.sees(scan.lexicon.suppliers, at)) for at in places)
    at, found = next(((at, m) for at, m in named if m and m.meanings[0] in reading.plan.suppliers), (0, None))
    if found is None or not scan.finds(ORDER_VERBS) or scan.finds(NEGATION) or "?" in line:
        return False
    if found.end < len(scan.words) and not scan.sees(_AFTER, found.end):
        return False
    # "TFS" would also read as task forces, so the source's own words are left out.
    rest = reading.scan(scan.replacing(at, found.end, ""))
    if (
        rest.finds(scan.lexicon.things)
        or rest.finds(scan.lexicon.units)
        or rest.finds(scan.lexicon.short_units)
    ):
        return False
    name = found.meanings[0]
    source = reading.plan.suppliers[name]
    rest.skip(ORDER_VERBS, FILLER, COURTESY, _LEADS)
    if source.kinds and rest.done:
        sorts = (sort_of(reading.plan, Need(kind=kind), 2) for kind in source.kinds)
        raise Unclear(
            f"What do you need from {name}?", ((sentence(s), [f"need {s} from {name}"]) for s in sorts)
        )
    if not source.through:
        return False
    reading.do(RequestSupport(incident=incident.number, party=source.through, why=reading.keep(line)))
    hours = source.lead_hours
    lines = present(
        f"Expect {hours[0]:g} to {hours[1]:g} hours." if hours else None,
        f"To have it tracked, order by number and type, as in: need 2 dozers from {name}",
    )
    reading.reply(Card(f"Passed to {source.through}, who ask {name}. NO REQUEST IS OPEN for it.", lines))
    return True
