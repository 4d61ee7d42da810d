"""Finds whom or what a word of danger is said of."""

from itertools import takewhile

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
_BEFALLS_THINGS = frozenset(
    spellings(
        "trapped|trapped behind|buried|buried in|pinned|tangled|tangled up|crushed|overheated|"
        "(stuck/caught/wedged) under|(didnt/never) (come/came) out|(run/ran/backed) over"
    )
)
_DONE_TO_THINGS = frozenset(spellings("pinned|buried|bleeding|drowning|hurt|shocked|(ran/backed) over"))
_PREPOSITIONS = words_in("on|in|at|by|near|with|from|off")
_NO_NOUN = _PREPOSITIONS | words_in(
    "and|since|after|last|right|here|there|up|down|upstairs|downstairs|somewhere|more|again|so|not|need|send|"
    "get|help|please|i|no|out|back|probably|when|during|?"
)
_ELEMENTS = words_in("fire|flames|smoke|heat|air|water")
_ARTICLES = words_in("the|a|an|some|those|these")
_SOMEONE = _BODY | words_in(
    "man|men|guy|guys|gal|one|ones|other|others|rest|two|three|people|person|somebody|someone|he|she|they|him|her|"
    "them|boss|leader|lead|supervisor|sup|explorer|trainee|student|intern|newbie|timer|veteran|vet|deputy|trooper|"
    "cop|marshal|inspector|investigator|chaplain|sergeant|sarge|commander|ic|safety|company|team|group|"
    "first|second|third|nozzle|division|interior|hotshot|hotshots|faller|pilot|helper|son|nephew|cousin|buddy|friend|boys|lads|fella|dude|"
    "head|hand|hands|foot|feet|back|shoulder|finger|wrist|cab|lot|bunch|bit|ton|whole|entire|same|worst"
)
"""Things are too many to list, so an unknown noun is a thing unless it is one of these, or ends in "man"."""


def _may_be_someone(parts: list[Part]) -> bool:
    words = [word for part in parts for word in part.text.split()]
    return any(part.meaning not in ("other", "thing", "structure") for part in parts) or any(
        word in _SOMEONE or word.endswith(("man", "men")) for word in words
    )


def is_a_thing(clause: Clause, at: int) -> bool:
    """What is counted, as in "missing one spanner wrench"."""
    is_a_noun = bool(clause.text(at)) and clause.text(at) not in _NO_NOUN and not clause.is_link(at)
    return clause.text(at) in ("feet", "ft") or (is_a_noun and not _may_be_someone(clause.parts[at : at + 2]))


def is_said_of_a_thing(clause: Clause, at: int) -> bool:
    """As in "the shutoff is buried". A name takes no article, so "Kowalski is buried" is not."""
    place, line = clause.beside(at, -1), [*clause.before, *clause.parts, *clause.after]
    if place is None or clause.text(at) not in _BEFALLS_THINGS or _may_be_someone(clause.parts[:at]):
        return False
    is_described = clause.text(0) in _ARTICLES or "thing" in clause.meanings[:place]
    others = [part for part in line if part is not clause.parts[at]]
    is_alone = not any(
        isinstance(part.meaning, Harm)
        or part.meaning in ("sign", *OURS)
        or part.text in ("help", "he", "hes")
        for part in others
    )
    return is_described and place < NEAR and is_alone and not {"hazard", "gear"} & clause.settings_near


def is_done_to_a_thing(clause: Clause, at: int) -> bool:
    """As in "pinned the address" and "we ran over a mailbox"."""
    text = clause.text(at)
    is_passive = clause.text(at - 1) in _IS - {"just"} and not text.endswith("ing")
    if text not in _DONE_TO_THINGS or is_passive or clause.text(at + 1) not in _ARTICLES:
        return False
    done_to = list(takewhile(lambda part: part.meaning != "denial", clause.parts[at + 2 : at + 2 + NEAR]))
    is_someone_hurt = text == "hurt" and clause.next_to(at, -1) in OURS
    return bool(done_to) and not (_may_be_someone(done_to) or is_someone_hurt)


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
    if place is not None and before == "thing" and _only_stands_beside(clause, place, at):
        before = None
    # In "no water no air", nothing is said of the water.
    if (
        place is not None
        and before in ("public", "structure", "thing")
        and clause.meaning(place - 1) != "denial"
    ):
        is_driving = clause.text(place) == "driver" and not {*APPARATUS}.isdisjoint(clause.meanings[:place])
        return ("responder", False) if is_driving else (before, True)
    # In "struck by a car" and "Engine 1 hit a car", the car is not who was harmed.
    by_it = text.endswith(" by") or (before in APPARATUS and harm.kind == "crash")
    if after in ("responder", "public") and not by_it:
        return after, clause.text(at - 1) not in ABOUT and "supposing" not in clause.meanings
    wanted: tuple[Meaning, ...] = (*_PEOPLE, *APPARATUS) if harm.kind == "crash" else _PEOPLE
    earlier, later = _not_ordered(clause.parts[:at])[::-1], _not_ordered(clause.parts[at + 1 :])
    outward = [*earlier, *later, *_not_ordered(clause.before)[::-1], *_not_ordered(clause.after)]
    if text == "collapsed" and not any(part.meaning in (*OURS, *_PEOPLE) for part in earlier):
        fallen: tuple[Meaning, ...] = (
            ("thing", "structure") if "unharmed" in clause.settings_near else ("thing",)
        )
        fallen = () if any(part.text in _SOMEONE - _BODY - {"back"} for part in earlier) else fallen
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


def _only_stands_beside(clause: Clause, thing: int, at: int) -> bool:
    """It is not the subject in "heavy smoke trapped upstairs", nor in "guy on the hose collapsed"."""
    harm, lead = clause.meanings[at], clause.beside(thing, -1)
    if lead and clause.text(lead) in _PREPOSITIONS and clause.text(lead - 1) in _SOMEONE:
        return True
    is_of_people = clause.text(at).startswith(("trapped", "cant", "cannot", "disoriented")) or (
        harm == Harm("injury", "acute") and clause.text(at) != "collapsed"
    )
    return (
        is_of_people
        and thing == at - 1
        and clause.text(thing) in _ELEMENTS
        and clause.next_to(at, 1) != "public"
    )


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
