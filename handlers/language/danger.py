"""Hears danger to a responder in a line, however it is worded or spelt, and says how sure that is.

"Certain" takes words that can mean nothing else. In any doubt it is "possible", which costs command one look.
Harm to the public is the ordinary work.
"""

import re
from dataclasses import dataclass, replace

from handlers.language import danger_words as known
from handlers.language.danger_clauses import NEAR, Clause, Meaning, Part, clauses_of, words_in
from handlers.language.danger_withdrawal import withdrawal_at
from handlers.language.danger_words import Harm, Kind, spellings
from handlers.language.lexicon import Lexicon
from handlers.language.phrases import any_of
from handlers.language.words import split

_OURS: tuple[Meaning, ...] = ("responder", "self")
_APPARATUS: tuple[Meaning, ...] = ("apparatus", "maybe apparatus")
_ATTACKS = frozenset(spellings(known.ATTACKS))
_NOT_A_DRILL = any_of("|".join(spellings(f"{known.NOT_A_DRILL}|real (emergency/mayday/injury)|real:")))
_FIGURATIVE = frozenset(spellings(known.FIGURATIVE))
_IS_NOW = words_in("is|are|am|im|hes|shes|just")
_IS = _IS_NOW | words_in("was|were|been|got|gets|getting|be")
_ONE = words_in("a|an|one|two|three|1|2|3|another")
_DETERMINERS = words_in("the|a|an|my|our|it|that|some")
_ABOUT = words_in("the|that|your|for|about|after|during|since|before|had")
"""Before a word of danger, these make it something that is spoken of, and not a report."""
_QUOTES = words_in("the|say|said|call|called|hear|heard|hearing|yell|transmit")
_NONE = words_in("none|zero|0|nil|negative")
_SENDS = words_in("send|sending|sent|need|want|put|bring|bringing|move|take|walk")
_WHITHER = words_in("to|the|here|there|at|on|by|with")
_TAKES_AN_OBJECT = words_in(
    "collapsed|flipped|crashed|wrecked|buried|pinned|tangled|crushed|shocked|overturned"
)
_LOST_BY_NAME = re.compile(r"\b(?i:can(?:['’]?t|not) (?:find|locate|raise)) [A-Z][a-z]+[.!]*$")
"""Crews call each other by surname, which only its capital tells from any other word."""


@dataclass(frozen=True)
class Heard:
    kind: Kind
    certain: bool
    of_a_responder: bool = True
    """False if the line does not say whom it happened to, or only speaks of it."""


def hear(line: str, lexicon: Lexicon) -> list[Heard]:
    """The gravest harm that the line tells of, and any order to withdraw.

    It is heard both as typed and in plain words, so a local word can add danger and never hide it.
    """
    ways = dict.fromkeys((line, lexicon.local_words.spell_out(line)))
    heard = sorted((each for way in ways for each in _hear(way, lexicon)), key=_gravest_first)
    harms = [each for each in heard if each.kind != "withdrawal"][:1]
    return harms + [each for each in heard if each.kind == "withdrawal"][:1]


def _gravest_first(heard: Heard) -> tuple[bool, ...]:
    return not heard.certain, not heard.of_a_responder, heard.kind != "mayday", heard.kind == "other"


def _hear(line: str, lexicon: Lexicon) -> list[Heard]:
    clauses = clauses_of(line, lexicon)
    heard = [each for clause in clauses for at in range(len(clause.parts)) if (each := _heard_at(clause, at))]
    if not heard and _LOST_BY_NAME.search(line):
        return [Heard("missing", certain=False, of_a_responder=False)]
    if not heard and _shows_signs([part for clause in clauses for part in clause.parts]):
        return [Heard("other", certain=False, of_a_responder=False)]
    return heard


def is_for_real(line: str) -> bool:
    """Whether it says that it is no part of an exercise."""
    words = split(line)
    return any(_NOT_A_DRILL.match(words, at) for at in range(len(words)))


def begins_with_a_mayday(line: str, lexicon: Lexicon) -> bool:
    ways = {line, lexicon.local_words.spell_out(line)}
    return any(clause.text(0) == "mayday" for way in ways for clause in clauses_of(way, lexicon)[:1])


def ends_in_harm(line: str, lexicon: Lexicon) -> bool:
    return any(isinstance(clause.meanings[-1], Harm) for clause in clauses_of(line, lexicon)[-1:])


def _shows_signs(parts: list[Part]) -> bool:
    """Nobody can list every way to be hurt, so a line with no known harm is judged by its weaker words."""
    meanings = [part.meaning for part in parts]
    ours = any(p.meaning in ("responder", "self") or p.text.partition(" ")[0] in ("my", "our") for p in parts)
    signs = [at for at, m in enumerate(meanings) if m in ("sign", "lost touch") or isinstance(m, Harm)]
    if "sign" not in meanings or {"training", "another day"} & {*meanings}:
        return False
    if {"supposing", "denial"} & {*meanings[: signs[0]]}:
        return False
    if "public" in meanings[: signs[0] + 2] and "responder" not in meanings:
        return False
    return ours or len(signs) > 1


def _heard_at(clause: Clause, at: int) -> Heard | None:
    meaning, found = clause.meanings[at], None
    if isinstance(meaning, Harm) and meaning.strength == "call":
        return _call(clause, at, meaning)
    if isinstance(meaning, Harm):
        found = _harm(clause, at, meaning)
    elif meaning == "lost touch":
        found = _lost_touch(clause, at)
    elif (certain := withdrawal_at(clause, at)) is not None:
        found = Heard("withdrawal", certain)
    found = found or _attack(clause, at)
    return _if_real(clause, at, found) if found else None


def _if_real(clause: Clause, at: int, found: Heard) -> Heard | None:
    """Nothing, if it is denied, supposed or of another day. If that is not plain, it is still possible."""
    if _is_denied(clause, at):
        return None
    meanings, supposings = clause.meanings, clause.supposings_before(at)
    another_day, training = clause.is_about("another day"), clause.is_about("training")
    if not (supposings or another_day or training):
        return found
    stated = found.certain or (found.of_a_responder and found.kind == "withdrawal")
    if supposings:
        # In "if you get this we are trapped", the "if" is about something else.
        between = (place for place in range(supposings[-1] + 1, at) if not clause.is_link(place))
        stated = stated and any(meanings[place] not in (*_OURS, "every crew") for place in between)
    if found.kind == "withdrawal":
        stated = stated and clause.text(len(meanings) - 1) == "now"
    elif another_day or (training and found.kind == "mayday"):
        stated = stated and (clause.text(at - 1) in _IS_NOW or clause.text(at).split()[0] in _IS_NOW)
    return replace(found, certain=False) if stated else None


def _is_denied(clause: Clause, at: int) -> bool:
    who = ("responder", "structure", "apparatus")
    subject = next((place for place in (at - 1, at - 2) if clause.meaning(place) in who), None)
    # In "negative captain is down", the first word answers something else.
    answers = subject == at - 2 and clause.text(at - 3) in ("negative", "neg")
    of_nobody = subject is not None and clause.meaning(subject - 1) == "denial" and not answers
    rest = [part.text for part in (*clause.parts[at + 1 : at + 4], *clause.after[:2]) if part.text != ":"]
    is_a_tally = clause.text(at) in ("injuries", "injury", "injured") and bool(rest) and rest[0] in _NONE
    return clause.next_to(at, -1) == "denial" or of_nobody or (is_a_tally and rest[1:2] in ([], ["reported"]))


def _call(clause: Clause, at: int, harm: Harm) -> Heard | None:
    meanings, text, following = clause.meanings, clause.text(at), clause.text(at + 1)
    if meanings.count(harm) > 1 and not {"training", "another day"} & {*meanings[: at + 3]}:
        first = meanings.index(harm)
        if following == text or "supposing" not in meanings[: at + 3]:
            return Heard(harm.kind, certain=clause.text(first - 1) not in _QUOTES)
    if "over" in (clause.next_to(at, -1), clause.next_to(at, 1)) and (at or meanings[-1] == "over"):
        return None
    before = clause.beside(at, -1)
    governed_by = "" if before is None else clause.text(before)
    if text.endswith(" down") and following in _WHITHER and governed_by in _SENDS:
        return None  # "send one firefighter down to the hydrant"
    lead = at - 1 - (clause.text(at - 1) in _ONE)
    is_short_handed = lead < at - 1 and clause.text(lead) in ("are", "were", "im", "am", "running", "be")
    if text.endswith(" down") and is_short_handed and clause.text(lead - 1) != "there":
        return None  # "we are a man down"
    spoken_of = clause.text(lead) in _ABOUT or following in known.OF_A_CALL.split("|")
    goes_on = text.endswith(" down") and (following in ("to", "the") or governed_by in _SENDS)
    doubted = "doubt" in meanings[:at] + meanings[-1:] or (text != "mayday" and _is_about_staffing(clause))
    found = Heard(
        harm.kind, not (spoken_of or goes_on or doubted), of_a_responder=not (spoken_of and text == "mayday")
    )
    # "Mayday if anyone can hear" supposes nothing, and nor does "mayday at the training tower".
    leads = at == 0 and clause.next_to(0, 1) not in ("training", "another day")
    if clause.text(at - 2) in ("call", "declare", "theres", "hear") and "if" in map(clause.text, range(at)):
        return None  # "if you get lost call a mayday"
    return _if_real(clause, at, found) or (replace(found, certain=False) if leads else None)


def _is_about_staffing(clause: Clause) -> bool:
    return any(part.meaning == "staffing" for part in (*clause.before, *clause.parts, *clause.after))


def _harm(clause: Clause, at: int, harm: Harm) -> Heard | None:
    subject, is_plain = _subject(clause, at, harm)
    (kind, strength), text = harm, clause.text(at)
    if subject == "structure" and text == "collapsed":
        kind, strength = "collapse", "grave"
    if kind == "collapse":
        return _collapse(clause, at, strength)
    if strength == "vague":
        concerned = (*_APPARATUS, "self") if kind == "crash" else _OURS
        has_an_object = clause.text(at + 1) in ("it", "the", "a", "you", "him", "her", "them")
        return (
            Heard(kind, certain=False) if clause.next_to(at, -1) in concerned and not has_an_object else None
        )
    ours = subject in (*_OURS, "apparatus")
    if kind == "other" or (ours and strength == "slight"):
        return Heard(kind, certain=False)
    if ours:
        done_to = _object(clause, at)
        if done_to[-1:] == ["thing"]:
            return None  # "we rolled the hose"
        named = subject != "apparatus" or kind == "crash"
        doubted = "doubt" in clause.meanings or (done_to and done_to[-1] not in _APPARATUS)
        return Heard(kind, certain=named and is_plain and not doubted and text not in _FIGURATIVE)
    unsaid = subject == "maybe apparatus" if kind == "crash" else subject is None
    if unsaid or (strength == "grave" and subject not in ("public", "thing")):
        return Heard(kind, certain=False, of_a_responder=False)
    return None


def _object(clause: Clause, at: int) -> list[Meaning]:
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


def _collapse(clause: Clause, at: int, strength: str) -> Heard | None:
    if strength == "vague" and clause.next_to(at, -1) != "structure":
        return None
    onto = clause.next_to(at, 1) if clause.text(at).endswith(" on") else None
    onto = clause.next_to(at + 1, 1) if clause.text(at + 1) == "on" else onto
    if onto in _OURS:
        return Heard("collapse", certain="doubt" not in clause.meanings and "to " not in clause.text(at))
    if onto in ("public", "thing") or (onto == "structure" and clause.next_to(at, -1) == "thing"):
        return None
    return Heard("collapse", certain=False, of_a_responder=any(each in clause.meanings for each in _OURS))


def _subject(clause: Clause, at: int, harm: Harm) -> tuple[Meaning | None, bool]:
    """Whom or what the harm is said of, and whether that is plain. "We have one injured" does not say."""
    text, place = clause.text(at), clause.beside(at, -1)
    before, after = clause.meaning(place), clause.next_to(at, 1)
    if text.split()[0] in ("im", "i", "we", "were"):
        return "self", True
    describes = (
        text in ("trapped", "injured", "unconscious", "unresponsive") and clause.text(at - 1) not in _IS
    )
    if describes and clause.meaning(at + 1) == "public" and place != at - 1:
        return "public", True  # "crew has an injured patient"
    if place is not None and before in _OURS and not _reports(clause, at):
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
    by_it = text.endswith(" by") or (before in _APPARATUS and harm.kind == "crash")
    if after in ("responder", "public") and not by_it:
        return after, clause.text(at - 1) not in _ABOUT and "supposing" not in clause.meanings
    people: tuple[Meaning, ...] = ("responder", "public")
    wanted = (*people, *_APPARATUS) if harm.kind == "crash" else people
    earlier = [*reversed(clause.parts[:at])]
    outward = [*earlier, *clause.parts[at + 1 :], *reversed(clause.before), *clause.after]
    found = next((part.meaning for part in outward if part.meaning in wanted), None)
    # "Crew found one unconscious" names a responder, though not as the one who is harmed.
    follows_on = isinstance(clause.meaning(at - 1 - (clause.text(at - 1) == "and")), Harm)
    is_joined = (
        follows_on
        or clause.text(at - 1) in _IS_NOW
        or (place is not None and clause.text(place) == "with")
        or by_it
    )
    is_said_of_it = is_joined and any(part.meaning == found for part in earlier)
    is_plain = is_said_of_it or harm.kind == "crash" or harm.strength == "grave"
    return found or (before if before == "apparatus" else None), is_plain


def _reports(clause: Clause, at: int) -> bool:
    """As in "we have one injured", but not "captain has a broken leg"."""
    between = [part.text for part in clause.parts[max(at - NEAR, 0) : at]]
    has = any(text in ("have", "has", "got", "weve", "ive") for text in between)
    counts = (text for text in between[-2:] if text in ("a", "an", "one", "two") or text.isdigit())
    return has and any(text not in ("a", "an") or clause.next_to(at, -1) == "self" for text in counts)


def _attack(clause: Clause, at: int) -> Heard | None:
    """As in "homeowner shot a firefighter"."""
    if clause.text(at) not in _ATTACKS or at == 0:
        return None
    at_us = clause.text(at + 1) in ("me", "us") and clause.text(at + 2) not in (
        "up",
        "with",
        "a",
        "an",
        "the",
    )
    return Heard("injury", certain=False) if at_us or clause.next_to(at, 1) == "responder" else None


def _lost_touch(clause: Clause, at: int) -> Heard | None:
    after, text = clause.next_to(at, 1), clause.text(at)
    if after == "responder" or (after == "apparatus" and text.endswith(("with", "from", "raise"))):
        sure = after == "responder" and text.split()[-1] in ("find", "locate", "with", "missing", "lost")
        spoken_of = clause.text(at - 1) in _ABOUT
        return Heard("missing", certain=sure and not spoken_of and "doubt" not in clause.meanings)
    lost_one = text in ("lost", "missing") and after not in ("thing", "public", "structure")
    of_something = clause.text(at + 1) in ("the", "a", "my", "our")
    if lost_one and clause.next_to(at, -1) in _OURS and not of_something:
        return Heard("missing" if text == "missing" else "trapped", certain=False)
    return None
