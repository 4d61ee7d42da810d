"""Reads `fill`, which names the county's units or those of an agency that the plan does not list."""

from domain.model.request import Request
from domain.model.resources import OVERHEAD, Need, Resource
from domain.ordering.commands.places import FillByHand
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language import names
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import COURTESY, JOINT
from handlers.subjects.ordering.readers.requests import find_request, read_request_number
from handlers.subjects.units.grammar import Extras, read_extras

LONGEST_OUTSIDE_NAME = 60
_USAGE = "fill request 2 with AGENCY UNIT and AGENCY UNIT, crew 3, eta 20"
_JOINTS = (*JOINT.listed, "/")


@verb("fill")
def fill(reading: Reading, scan: Scanner) -> None:
    """A crew or an ETA is for the units named since the last one."""
    number = read_request_number(scan, bare=True)
    if not scan.eat("with") or scan.done:
        raise NotUnderstood("Say which unit fills the place.", f"Try: {_USAGE}")
    incident, request = find_request(reading, number, f"fill request {{}} with {scan.text(scan.at)}")
    going: dict[Resource, Extras] = {}
    extras, last = Extras(), None
    while not scan.done:
        start = scan.at
        if (last := _read_resource(reading, scan, request, last)) is None:
            scan.at = start
            break
        going[last] = extras
        if read_extras(scan, reading.now, extras):
            extras = Extras()
        while scan.eat(*_JOINTS) or scan.match(COURTESY):
            pass
    scan.finish(_USAGE)
    for resource, said in going.items():
        reading.do(
            FillByHand(
                incident=incident.number,
                request=request.number,
                resource=resource,
                crew=said.crew,
                eta=said.eta,
            )
        )


def _read_resource(
    reading: Reading, scan: Scanner, request: Request, last: Resource | None
) -> Resource | None:
    start = scan.at
    if last and scan.word().digits is not None and scan.word(1).plain in ("", "with", "eta", *_JOINTS):
        # "Engine 9 and 10"
        sibling = f"{last.name.rstrip('0123456789')}{scan.word().plain}"
        scan.at += 1
        if last.outside:
            return last.model_copy(update={"name": sibling})
        if (unit := names.read_unit(reading.scan(sibling))) is None:
            raise names.no_such_unit(reading.plan, sibling, None)
        return names.same_agency_as(names.UnitName(unit.fits, start, scan.at), [last]).settle(scan)
    if unit := names.read_unit(scan):
        typed = scan.text(start, scan.at)
        if last and last.outside and _begins_call_sign(scan, start):
            wordings = (f"outside {last.agency} {typed}", *(each.label for each in unit.fits))
            raise scan.which(f"Whose is {typed}?", start, scan.at, wordings)
        return unit.settle(scan, lambda each: last is not None and each.agency == last.agency)
    if person := names.read_person(scan, reading.county.people.values()):
        return person.resource
    return _read_outside_unit(reading, scan, request, last)


def _begins_call_sign(scan: Scanner, index: int) -> bool:
    return bool(scan.thing(index - scan.at)) or scan.words[index].plain in scan.plan.call_signs


def _end_of_name(scan: Scanner) -> int:
    """A call sign's number ends it. An "and" before that is the agency's, as in "Fire and Rescue"."""
    for at in range(scan.at, len(scan.words)):
        word, before = scan.words[at], scan.word(at - scan.at - 1)
        numbered = at > scan.at + 1 and before.digits is not None
        signed = numbered and _begins_call_sign(scan, at - 2) and word.start > before.end
        if word.plain in (",", "with", "eta", "as", "outside") or signed:
            return at
        after_kind = at > scan.at + 1 and scan.thing(at - scan.at - 1)
        if word.plain in _JOINTS and (numbered or after_kind):
            return at
    return len(scan.words)


def _read_outside_unit(
    reading: Reading, scan: Scanner, request: Request, last: Resource | None
) -> Resource | None:
    """[outside] AGENCY CALL SIGN [as KIND]. After the first, the agency may be left out."""
    declared = scan.eat("outside")
    start, end = scan.at, _end_of_name(scan)
    agency = names.read_agency(scan)
    if agency in reading.plan.fire_agencies and scan.word().plain not in ("county", "co"):
        raise names.no_such_unit(reading.plan, scan.text(scan.at, end), agency)
    scan.at = start
    sign = next((i for i in reversed(range(start + 1, end)) if scan.thing(i - start)), None)
    if last and last.outside and start < end and sign is None and _begins_call_sign(scan, start):
        sign = start
    named = scan.thing(sign - start) if sign else None
    numbered = any(word.digits is not None for word in scan.words[start + 1 : end])
    if last and not (declared or named or numbered):
        return None  # a remark, and no unit
    if not numbered and ((named and named.plural) or scan.word().number is not None):
        raise NotUnderstood("Name each unit, so that each has a place of its own.", f"Try: {_USAGE}")
    pieces = scan.text(start, end).split()
    agency, name = (
        (scan.text(start, sign), scan.text(sign, end))
        if sign
        else (" ".join(pieces[:-1]), "".join(pieces[-1:]))
    )
    if name.isdigit() and len(pieces) > 2:
        agency, name = " ".join(pieces[:-2]), " ".join(pieces[-2:])
    if named and named.plural:
        name = f"{scan.text(sign or 0, named.end)[:-1]} {scan.text(named.end, end)}"
    agency = last.agency if last and sign == start else agency
    if not agency or len(agency + name) > LONGEST_OUTSIDE_NAME:
        raise names.no_such_unit(reading.plan, scan.text(start, end), None)

    scan.at = end
    if scan.eat("as"):
        scan.eat("a", "an")
        named = scan.match(scan.lexicon.things)
    open_needs = list(dict.fromkeys(request.places[index].need for index in request.open_places()))
    stated = [thing for thing in named.meanings if isinstance(thing, Need)] if named else []
    fitting = [need for need in open_needs if any(need.kind == thing.kind for thing in stated)]
    kinds = list(dict.fromkeys(need.kind for need in fitting or stated or open_needs))
    if len(kinds) > 1:
        labels = (reading.plan.kinds[k].label if k != OVERHEAD else "strike team leader" for k in kinds)
        raise Unclear(
            f"What is {agency} {name}?",
            ((label, [scan.replacing(end, scan.at, f"as {label}")]) for label in labels),
        )
    types = fitting[0].types if len(fitting) == 1 else ()
    kind = kinds[0] if kinds else "engine"
    return Resource(
        agency=agency, name=name, kind=kind, type=types[0] if len(types) == 1 else None, outside=True
    )
