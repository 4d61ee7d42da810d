"""Hears an order to withdraw, in any words."""

import re

from handlers.language import danger_words as known
from handlers.language.danger_clauses import Clause, words_in
from handlers.language.danger_words import Harm

_TO_ALL = re.compile(r"every|\ball\b|crews|evac|abandon")
_AS_ORDERED = words_in(known.AS_ORDERED)
_PULLS = words_in("withdraw|pull|get|back|bring|remove|evacuate")
_FROM = ("from", "out of the", "out of that", "off the", "off", "out")
_HAS_HAPPENED = words_in("is|are|was|were|got|came|made it")


def withdrawal_at(clause: Clause, at: int) -> bool | None:
    """True for an order to every crew, False for what may be one, and None for neither."""
    meaning, text, after = clause.meanings[at], clause.text(at), clause.next_to(at, 1)
    if "doubt" in clause.meanings:
        return None
    if meaning == "bare call":
        alone = all(part.meaning == meaning or part.text in ("now", "go") for part in clause.parts)
        return False if alone and (text != "move" or clause.before or clause.after) else None
    if at == 0 and _pulls_a_crew_out(clause):
        return False
    # "Pull back the hose" is about the hose, and "pull back to the road" is not.
    moves_it = text.startswith(("pull", "get", "back")) and clause.text(at + 1) not in ("to", "from")
    of_something_else = after == "public" or (after == "thing" and moves_it)
    if meaning not in ("withdraw", "leaving") or (of_something_else and not text.endswith(("from", "of"))):
        return None
    if meaning == "leaving" and clause.text(at - 1) in _HAS_HAPPENED:
        return None
    if meaning == "withdraw":
        others = [part for part in clause.parts if part.meaning not in ("withdraw", "every crew")]
        if all({*part.text.split()} <= _AS_ORDERED for part in others):
            return "every crew" in clause.meanings or _TO_ALL.search(text) is not None
        before = clause.parts[:at]
        leads = all(part.meaning != "other" or {*part.text.split()} <= _AS_ORDERED for part in before)
        plain = " " in text or (after == "structure" and "public" not in clause.meanings)
        if (leads or len(text.split()) > 2) and plain and "public" not in clause.meanings[:at]:
            return False
    return False if _is_urgent(clause) and "public" not in clause.meanings else None


def _pulls_a_crew_out(clause: Clause) -> bool:
    """As in "withdraw Engine 21 from the building"."""
    whom = clause.beside(0, 1)
    if whom is None or clause.text(0) not in _PULLS or clause.meaning(whom) not in ("apparatus", "responder"):
        return False
    leaves = (at for at in range(whom, len(clause.parts)) if clause.text(at) in _FROM)
    return any(clause.next_to(at, 1) == "structure" or clause.text(at + 1) == "inside" for at in leaves)


def _is_urgent(clause: Clause) -> bool:
    return clause.meanings.count("withdraw") > 1 or any(
        part.meaning == "every crew"
        or (isinstance(part.meaning, Harm) and part.meaning.strength != "vague")
        or part.text in ("now", "immediately")
        for part in (*clause.before, *clause.parts, *clause.after)
    )
