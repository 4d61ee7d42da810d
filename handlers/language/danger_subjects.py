"""Finds whom or what a word of danger is said of."""

from handlers.language import danger_words as known
from handlers.language.danger_clauses import NEAR, Clause, Meaning, Part
from handlers.language.danger_words import Harm, spellings, words_in

OURS: tuple[Meaning, ...] = ("responder", "self")
APPARATUS: tuple[Meaning, ...] = ("apparatus", "maybe apparatus")
OVERTAKEN = frozenset(spellings("overrun|overran|(burned/burnt) over|entrapped|swept (away/off)"))
_PEOPLE: tuple[Meaning, ...] = ("responder", "public")
_CARE = ("cpr", "working a code")
IS_NOW = words_in("is|are|am|im|hes|shes|just")
_IS = IS_NOW | words_in("was|were|been|got|gets|getting|be")
ABOUT = words_in("the|that|your|for|about|after|during|since|before|had")
"""Before a word of danger, these make it something that is spoken of, and not a report."""
_DETERMINERS = words_in("the|a|an|my|our|it|that|some")
_ORDERS = words_in("need|send|request|requesting|want|dispatch|start|give|get|add|plus")
_HOW_MANY = words_in("a|an|one|two|three|another|more|me|us|hazmat|and")
_WHOSE = words_in("top|truck|ladder|attack|search|vent|three|s")
_BODY = words_in(known.BODY) - {"my", "his", "her", "back", "gear", "pain", "hurts"}
_TAKES_AN_OBJECT = words_in(
    "collapsed|flipped|crashed|wrecked|buried|pinned|tangled|crushed|shocked|overturned"
)


def subject_of(clause: Clause, at: int, harm: Harm) -> tuple[Meaning | None, bool]:
    """Whom or what the harm is said of, and whether that is plain. "We have one injured" does not say."""
    text, place = clause.text(at), clause.beside(at, -1)
    before, after = clause.meaning(place), clause.next_to(at, 1)
    if text.split()[0] in ("im", "i", "we", "were") or _is_of_the_sender(clause, at):
        return "self", True
    describes = (
        text in ("trapped", "injured", "unconscious", "unresponsive") and clause.text(at - 1) not in _IS
    )
    if describes and clause.meaning(at + 1) == "public" and place != at - 1:
        return "public", True  # "crew has an injured patient"
    if before == "apparatus" and text in OVERTAKEN:
        return before, True
    if text in _CARE and clause.text(at + 1) == "on" and (whose := named_after(clause, at + 1)) in _PEOPLE:
        return whose, True
    if at == 0 and clause.before and clause.before[-1].meaning == "responder" and harm.strength == "acute":
        return "responder", True  # "ambulance for a firefighter, chest pain"
    if place is not None and before in OURS and not _reports(clause, at):
        # "The firefighter was trapped" is one that command knows of.
        return before, not (clause.text(place - 1) in ("the", "that") and clause.text(at - 1) == "was")
    # In "no water no air", nothing is said of the water.
    if (
        place is not None
        and before in ("public", "structure", "thing")
        and clause.meaning(place - 1) != "denial"
    ):
        return before, True
    # In "struck by a car" and "Engine 1 hit a car", the car is not who was harmed.
    by_it = text.endswith(" by") or (before in APPARATUS and harm.kind == "crash")
    if after in ("responder", "public") and not by_it:
        return after, clause.text(at - 1) not in ABOUT and "supposing" not in clause.meanings
    wanted: tuple[Meaning, ...] = (*_PEOPLE, *APPARATUS) if harm.kind == "crash" else _PEOPLE
    earlier, later = _not_ordered(clause.parts[:at])[::-1], _not_ordered(clause.parts[at + 1 :])
    outward = [*earlier, *later, *_not_ordered(clause.before)[::-1], *_not_ordered(clause.after)]
    if text == "collapsed" and not any(part.meaning in (*OURS, *_PEOPLE) for part in earlier):
        fallen = ("thing", "structure") if "unharmed" in clause.settings_near else ("thing",)
        wanted = (*wanted, *(part.meaning for part in earlier if part.meaning in fallen))
    found = next((part.meaning for part in outward if part.meaning in wanted), None)
    # "Crew found one unconscious" names a responder, though not as the one who is harmed.
    follows_on = isinstance(clause.meaning(at - 1 - (clause.text(at - 1) == "and")), Harm)
    is_joined = (
        follows_on
        or (clause.text(at - 1) in ("he", "she", "hes", "shes") and "public" not in clause.meanings)
        or clause.text(at - 1) in IS_NOW
        or (place is not None and clause.text(place) == "with")
        or by_it
    )
    is_said_of_it = is_joined and any(part.meaning == found for part in earlier)
    is_plain = (
        is_said_of_it
        or (text == "entrapment" and not earlier)
        or harm.kind == "crash"
        or harm.strength == "grave"
    )
    return found or (before if before == "apparatus" else None), is_plain


def _not_ordered(parts: list[Part]) -> list[Part]:
    """The engine of "truck on its side, send an engine" has had no crash."""
    texts = ["", *(part.text for part in parts)]

    def is_ordered(at: int) -> bool:
        lead = next(text for text in reversed(texts[: at + 1]) if not (text in _HOW_MANY or text.isdigit()))
        return lead in _ORDERS or (not lead and texts[at].isdigit()) or texts[at + 2 :][:1] == ["please"]

    return [part for at, part in enumerate(parts) if part.meaning not in APPARATUS or not is_ordered(at)]


def named_after(clause: Clause, at: int) -> Meaning | None:
    """What is named after a part. In "the Engine 11 crew" that is the crew."""
    for place in range(at + 1, min(at + 2 * NEAR, len(clause.parts))):
        if not (clause.is_link(place) or clause.text(place) in _WHOSE):
            is_a_crew = "responder" in clause.meanings[place + 1 : place + 3]
            return (
                "responder" if is_a_crew and clause.meanings[place] in APPARATUS else clause.meanings[place]
            )
    return None


def object_of(clause: Clause, at: int) -> list[Meaning]:
    """What an active verb was done to, up to the first part that is known: "we collapsed the drop tank"."""
    text = clause.text(at)
    determined = text in _TAKES_AN_OBJECT and clause.text(at + 1) in _DETERMINERS - {"it"}
    if clause.text(at - 1) in _IS or not (determined or text in ("rolled the", "passed out")):
        return []
    following = clause.meanings[at + 1 : at + NEAR]
    known_at = next((n for n, meaning in enumerate(following) if meaning != "other"), len(following))
    if text == "passed out":
        return following[:1] if following[:1] == ["thing"] else []
    return following[: known_at + 1]


def _is_of_the_sender(clause: Clause, at: int) -> bool:
    """As in "crushed my hand", "my leg is pinned" and "fire has us surrounded"."""
    place = clause.beside(at, -1)
    if place is not None and clause.text(place).removeprefix("my ") in _BODY:
        return "my" in (clause.text(place - 1), clause.text(place).split()[0])
    return not {"my", "our", "us"}.isdisjoint(clause.text(at).split()[1:])


def _reports(clause: Clause, at: int) -> bool:
    """As in "we have one injured", but not "captain has a broken leg"."""
    between = [part.text for part in clause.parts[max(at - NEAR, 0) : at]]
    has = any(text in ("have", "has", "got", "weve", "ive") for text in between)
    counts = (text for text in between[-2:] if text in ("a", "an", "one", "two") or text.isdigit())
    return has and any(text not in ("a", "an") or clause.next_to(at, -1) == "self" for text in counts)
