"""Hears an order to withdraw, in any words."""

import re

from handlers.language import danger_words as known
from handlers.language.danger_clauses import Clause, Part
from handlers.language.danger_words import Harm, words_in

_TO_ALL = re.compile(r"every|\ball\b|crews|companies|evac|abandon|safety zone|horns|your tools")
_AS_ORDERED = words_in(known.AS_ORDERED)
_AS_ORDERED_TO_ALL = _AS_ORDERED | words_in(known.AS_ORDERED_TO_ALL)
_PULLS = words_in("withdraw|pull|get|back|bring|remove|evacuate")
_ALL_CREWS = words_in("everyone|everybody|crews|companies|personnel|firefighters|teams")
_OF_ALL_OUT = _AS_ORDERED | _PULLS | _ALL_CREWS | words_in("all|my|our|your|those|inside|come|must|move")
_FROM = ("from", "out of the", "out of that", "off the", "off", "out")
_HAS_HAPPENED = words_in("is|are|was|were|got|came|made it|have|has|had|keep|confirms|says")
_QUALIFIES = words_in("on|at|for|in|per|by|with|when|after|once|until|safe|safely|accounted")
_NOW = ("now", "immediately")


def withdrawal_at(clause: Clause, at: int) -> bool | None:
    """True for an order to every crew, False for what may be one, and None for neither."""
    meaning, text, after = clause.meanings[at], clause.text(at), clause.next_to(at, 1)
    if "doubt" in clause.meanings:
        return None
    if at == 0 and _is_all_out_in_any_order(clause):
        return True
    if meaning == "bare call":
        alone = all(part.meaning == meaning or part.text in ("now", "go") for part in clause.parts)
        if not alone or (text == "move" and not (clause.before or clause.after)):
            return None
        if any(part.meaning == "public" for part in clause.before) and not _gives_a_reason(clause):
            return None  # "family was inside, all out now"
        return text == "all out" and clause.text(len(clause.parts) - 1) == "now"
    if at == 0 and _pulls_a_crew_out(clause):
        return False
    # "Pull back the hose" is about the hose, and "pull back to the road" is not.
    moves_it = text.startswith(("pull", "get", "back")) and clause.text(at + 1) in ("the", "a", "that")
    of_something_else = after == "public" or (after == "thing" and moves_it)
    if meaning not in ("withdraw", "leaving") or (of_something_else and not text.endswith(("from", "of"))):
        return None
    if clause.text(at - 1) in ("cant", "cannot", "couldnt", "ill", "will"):
        return None
    if meaning == "leaving" and isinstance(clause.meaning(at - 1), Harm):
        return None  # "shocked off the panel"
    if _is_to_every_crew(clause, at):
        return True
    if clause.text(at - 1) in _HAS_HAPPENED and (meaning == "leaving" or text.startswith(("every", "all"))):
        return None
    from_inside = after == "structure" or clause.text(at + 2) == "there"
    if (meaning == "withdraw" or "every crew" in clause.meanings or from_inside) and _is_only_an_order(
        clause, at
    ):
        to_all = "every crew" in (part.meaning for part in (*clause.before, *clause.parts))
        return (
            to_all
            or bool(_TO_ALL.search(text))
            or _is_urgent(clause)
            or (from_inside and "out" in text.split()[1:])
        )
    if _has_another_purpose(clause):
        return None
    if meaning == "withdraw":
        before = clause.parts[:at]
        leads = all(part.meaning != "other" or _is_as_ordered(part) for part in before)
        plain = " " in text or (after == "structure" and "public" not in clause.meanings)
        if (leads or len(text.split()) > 2) and plain and "public" not in clause.meanings[:at]:
            return False
    to_all = meaning == "withdraw" and "every crew" in clause.meanings
    urgent = _is_urgent(clause) or to_all or (clause.meaning(clause.beside(at, -1)) == "every crew")
    return False if urgent and "public" not in clause.meanings else None


def _is_as_ordered(part: Part) -> bool:
    return part.meaning in ("withdraw", "every crew") or {*part.text.split()} <= _AS_ORDERED


def _is_all_out_in_any_order(clause: Clause) -> bool:
    """As in "out now everybody" and "get all the crews out": who, "out", and only the words of an order."""
    words = {word for part in clause.parts for word in part.text.split()}
    is_an_order = not words.isdisjoint((*_NOW, "want")) or clause.text(0).strip().partition(" ")[0] in _PULLS
    is_to_all = not words.isdisjoint(_ALL_CREWS) or ("all" in words and "structure" in clause.meanings)
    return "out" in words and is_to_all and is_an_order and words <= _OF_ALL_OUT


def _is_to_every_crew(clause: Clause, at: int) -> bool:
    """As in "all crews exit and give me a par"."""
    is_to_all = "every crew" in clause.meanings or _TO_ALL.search(clause.text(at)) is not None
    is_an_order = clause.meanings[at] == "withdraw" or clause.text(at) in ("exit", "into the black")
    words = {word for part in clause.parts if not _is_as_ordered(part) for word in part.text.split()}
    rest_fits = all(word in _AS_ORDERED_TO_ALL or word.isdigit() for word in words)
    # "Everyone back to the trucks" may be the end of the day.
    is_bare = clause.text(at).endswith(" back") and clause.text(at).startswith(("every", "all", "crews"))
    leads = all(map(_is_as_ordered, clause.parts[:at]))
    is_public = clause.text(at) in ("evacuate", "evac") and bool(words & {"street", "road", "ridge"})
    return is_to_all and is_an_order and leads and rest_fits and not (is_bare or is_public)


def _is_only_an_order(clause: Clause, at: int) -> bool:
    """With at most a reason before or after it, as in "roof is sagging everybody out"."""
    before = [part for part in clause.parts[:at] if not _is_as_ordered(part)]
    after = [part for part in clause.parts[at + 1 :] if not _is_as_ordered(part)]
    if not (before or after):
        return True
    others = {"public", "apparatus", "denial", "supposing"} & {part.meaning for part in before + after[:1]}
    qualified = (bool(after) and after[0].text in _QUALIFIES) or clause.text(at + 1) in ("to", "from")
    return not (others or qualified) and _gives_a_reason(clause)


def _gives_a_reason(clause: Clause) -> bool:
    near = (part.meaning for part in (*clause.before, *clause.parts, *clause.after))
    return "hazard" in clause.settings_near or any(isinstance(m, Harm) and m.kind == "collapse" for m in near)


def _has_another_purpose(clause: Clause) -> bool:
    """As in "pull your crew out for rehab"."""
    near = (*clause.parts, *clause.after)
    is_routine = any(part.meaning == "purpose" for part in near) or {"off duty", "travel"} & clause.settings
    return bool(is_routine) and not _gives_a_reason(clause)


def _pulls_a_crew_out(clause: Clause) -> bool:
    """As in "withdraw Engine 21 from the building"."""
    whom = clause.beside(0, 1)
    if whom is None or clause.text(0) not in _PULLS or clause.meaning(whom) not in ("apparatus", "responder"):
        return False
    leaves = (at for at in range(whom, len(clause.parts)) if clause.text(at) in _FROM)
    from_inside = any(
        clause.next_to(at, 1) == "structure" or clause.text(at + 1) == "inside" for at in leaves
    )
    return from_inside and not _has_another_purpose(clause)


def _is_urgent(clause: Clause) -> bool:
    near = (*clause.before, *clause.parts, *clause.after)
    return (
        sum(part.meaning == "withdraw" for part in near) > 1
        or _gives_a_reason(clause)
        or any(
            part.text in _NOW or (isinstance(part.meaning, Harm) and part.meaning.strength != "vague")
            for part in near
        )
    )
