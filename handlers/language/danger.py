"""Hears danger to a responder in a line, however it is worded or spelt, and says how sure that is.

"Certain" takes words that can mean nothing else. In any doubt it is "possible", which costs command one look.
Harm to the public is the ordinary work.
"""

import re

from handlers.language import danger_settings as qualifiers
from handlers.language import danger_words as known
from handlers.language.danger_calls import ONE, call_at, if_real, is_about_staffing
from handlers.language.danger_clauses import NEAR, Clause, Meaning, clauses_of
from handlers.language.danger_names import harm_by_name, surnames_in
from handlers.language.danger_subjects import (
    ABOUT,
    APPARATUS,
    OURS,
    OVERTAKEN,
    is_a_thing,
    is_done_to_a_thing,
    is_said_of_a_thing,
    named_after,
    object_of,
    subject_of,
)
from handlers.language.danger_weighing import Finding, Heard, weigh, weigh_signs
from handlers.language.danger_withdrawal import withdrawal_at
from handlers.language.danger_words import Harm, spellings, words_in
from handlers.language.lexicon import Lexicon
from handlers.language.phrases import any_of
from handlers.language.words import split

_ATTACKS = frozenset(spellings(known.ATTACKS))
_NOT_A_DRILL = any_of(
    "|".join(spellings(f"{qualifiers.NOT_A_DRILL}|(real/actual) (emergency/mayday/injury)|real:"))
)
_FIGURATIVE = frozenset(spellings(qualifiers.FIGURATIVE))
_VEHICLES = words_in("car|vehicle|suv|pickup|semi|van|truck|motorist|tree|limb|snag")
_PLAIN_OF_A_RESPONDER = ("missing", "mia", "down", "in trouble", "burned", "burnt")
_WHERE = {("missing", "in"), ("missing", "on"), ("missing", "since"), ("down", "in")}
_OBJECTS = ONE | words_in("it|the|my|our|you|him|her|them")
_MANY = frozenset(spellings("crew(s/)|(my/our) (guys/men/people/team)|personnel|chief"))
_BREAKS_DOWN = words_in("pump|radiator|tire|motor|transmission|hose|saw|fan|phone|radio|fire|wind|knee")
_AFTER_IT = ("", "inside", "and", "need", "send", "get", "bad", "badly")
_LUNAR = re.compile(r"(?i)\blocation\W+(?!unit\b)\w.*\bunit\b.*\bname\b.*\b(?:air|resources)\b")
"""A mayday's report, given under its headings."""
_LONGEST_LUNAR = 300
_IN_AND_OUT = re.compile(
    r"\b(?:went in with|(?=\d (?:of us )?went in)) ?(\d)\b(?! (?:hose|line|bottle|"
    r"tool))\D*?(?=\d (?:came )?out|out with)\D*(\d)\b"
)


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
    if _LUNAR.search(line[:_LONGEST_LUNAR]):
        return [Heard("mayday", certain=not any(each.is_about("training") for each in clauses))]
    found = [
        Finding(each, clause, at)
        for clause in clauses
        for at in range(len(clause.parts))
        if (each := _heard_at(clause, at))
    ]
    names = surnames_in(line)
    heard = weigh([each for each in found if each.heard.kind != "withdrawal"], clauses, names)
    heard += [each.heard for each in found if each.heard.kind == "withdrawal"]
    if not heard and _fewer_came_out(line):
        return [Heard("missing", certain=False)]
    if not heard and (kind := harm_by_name(clauses, names)):
        return [Heard(kind, certain=False, of_a_responder=False)]
    return heard or weigh_signs(clauses)


def _fewer_came_out(line: str) -> bool:
    words = (word.plain if word.number is None else str(word.number) for word in split(line[:_LONGEST_LUNAR]))
    counts = _IN_AND_OUT.search(" ".join(words))
    return counts is not None and int(counts[2]) < int(counts[1])


def is_for_real(line: str) -> bool:
    """Whether it says that it is no part of an exercise."""
    words = split(line)
    return any(_NOT_A_DRILL.match(words, at) for at in range(len(words)))


def begins_with_a_mayday(line: str, lexicon: Lexicon) -> bool:
    ways = {line, lexicon.local_words.spell_out(line)}
    return any(clause.text(0) == "mayday" for way in ways for clause in clauses_of(way, lexicon)[:1])


def is_about_the_public_or_staffing(line: str, lexicon: Lexicon) -> bool:
    """As in "3 kids missing" and "short one today", which are no crew's count."""
    clauses = clauses_of(line, lexicon)
    meanings = {meaning for clause in clauses for meaning in clause.meanings}
    settings = {setting for clause in clauses for setting in clause.settings}
    is_staffing = ("staffing" in meanings or "off duty" in settings) and "short" in line.casefold()
    is_public = any(
        clause.text(at).startswith(("missing", "unaccounted"))
        and (clause.next_to(at, -1) == "public" or "a call" in clause.settings)
        and clause.text(clause.beside(at, -1) or 0) != "driver"
        for clause in clauses
        for at in range(len(clause.parts))
    )
    return is_staffing or (is_public and "responder" not in meanings)


def names_the_injured(words: str, lexicon: Lexicon) -> bool:
    """Whether the words after an order say which responder it is for, or that one is hurt."""
    meanings = [meaning for clause in clauses_of(words, lexicon) for meaning in clause.meanings]
    is_for_one = words.casefold().startswith("for ") and meanings[-1:] == ["responder"]
    return is_for_one or any(
        each.certain and each.kind in ("injury", "mayday") for each in hear(words, lexicon)
    )


def ends_in_harm(line: str, lexicon: Lexicon) -> bool:
    return any(isinstance(clause.meanings[-1], Harm) for clause in clauses_of(line, lexicon)[-1:])


def _heard_at(clause: Clause, at: int) -> Heard | None:
    meaning, found = clause.meanings[at], None
    if isinstance(meaning, Harm) and meaning.strength == "call":
        return call_at(clause, at, meaning)
    if isinstance(meaning, Harm):
        found = _harm(clause, at, meaning)
    elif at == 0 and clause.text(0) == "help":
        cries_out = clause.meaning(1) in ("self", "sign") or isinstance(clause.meaning(1), Harm)
        found = Heard("other", certain=False) if cries_out else None
    elif meaning == "lost touch":
        found = _lost_touch(clause, at)
    elif (certain := withdrawal_at(clause, at)) is not None:
        found = Heard("withdrawal", certain)
    found = found or _attack(clause, at)
    return if_real(clause, at, found) if found else None


def _harm(clause: Clause, at: int, harm: Harm) -> Heard | None:
    subject, is_plain = subject_of(clause, at, harm)
    (kind, strength), text = harm, clause.text(at)
    if subject is None and text in ("fell through", "fell thru") and clause.beside(at, -1) is not None:
        return None  # "the deal fell through"
    if text == "collapsed" and (
        subject == "structure" or (subject == "thing" and clause.text(at + 1) == "on")
    ):
        kind, strength = "collapse", "grave"
    if kind == "collapse":
        return _collapse(clause, at, strength)
    if _is_a_way_of_speaking(clause, at, subject) or is_done_to_a_thing(clause, at):
        return None
    if subject is None and is_said_of_a_thing(clause, at):
        return None
    if text in ("burned", "burnt", "downed", "down") and clause.meaning(at + 1) == "responder":
        is_one = clause.text(at - 1) in ONE
        if is_one or text != "down":
            return Heard(kind, certain=is_one and "doubt" not in clause.meanings)
    if strength == "vague":
        concerned = (*APPARATUS, "self") if kind == "crash" else OURS
        has_an_object = kind != "missing" and clause.text(at + 1) in _OBJECTS
        if clause.next_to(at, -1) not in concerned or has_an_object:
            return None
        return Heard(kind, certain=_is_plainly_said(clause, at))
    ours = subject in (*OURS, "apparatus")
    if kind == "other" or (ours and strength == "slight"):
        return Heard(kind, certain=False)
    if ours:
        done_to = object_of(clause, at)
        if done_to[-1:] == ["thing"]:
            return None  # "we rolled the hose"
        figurative = text in _FIGURATIVE and clause.text(at + 1) != "on" and subject != "apparatus"
        figurative = figurative or text in ("flipped around", "rolled over the")
        named = subject != "apparatus" or kind == "crash" or text in OVERTAKEN
        doubted = "doubt" in clause.meanings or (done_to and done_to[-1] not in APPARATUS)
        return Heard(kind, certain=named and is_plain and not doubted and not figurative)
    unsaid = subject == "maybe apparatus" if kind == "crash" else subject is None
    if unsaid or (strength == "grave" and subject not in ("public", "thing")):
        return Heard(kind, certain=False, of_a_responder=False)
    return None


def _is_a_way_of_speaking(clause: Clause, at: int, subject: Meaning | None) -> bool:
    """As in "crew is down at the pond", "Engine 11 overheated" and "short a man today"."""
    text = clause.text(at)
    if text in ("down", "stuck", "buried", "caught", "hanging") and clause.text(at + 1) in (
        "at",
        "to",
        "for",
    ):
        if text == "down" and subject == "responder" and clause.text(clause.beside(at, -1) or 0) not in _MANY:
            return False
        return "structure" not in clause.meanings[at:] and not {"exposed", "hazard"} & clause.settings_near
    if text.startswith("short "):
        return text != "short of breath" and is_about_staffing(clause)
    if text == "entrapment":
        return subject != "responder"
    return subject == "apparatus" and text in ("overheated", "buried")


def _is_plainly_said(clause: Clause, at: int) -> bool:
    """A vague word with nothing after it to explain it: "my partner is down", but not "down at the pond"."""
    ends = clause.text(at + 1) in _AFTER_IT or (clause.text(at), clause.text(at + 1)) in _WHERE
    who = OURS if clause.text(at) in ("burned", "burnt") else ("responder",)
    is_of_one = clause.next_to(at, -1) in who and clause.text(at) in _PLAIN_OF_A_RESPONDER
    return ends and is_of_one and "doubt" not in clause.meanings and not is_about_staffing(clause)


def _collapse(clause: Clause, at: int, strength: str) -> Heard | None:
    if strength == "vague" and clause.next_to(at, -1) != "structure":
        return None
    if (
        clause.text(clause.beside(at, -1) or 0) in _BREAKS_DOWN
        and at
        and not {*OURS} & {*clause.meanings[at:]}
    ):
        return None
    on = at if clause.text(at).endswith(" on") else at + 1 + (clause.text(at + 1) in ("in", "down"))
    onto = named_after(clause, on) if clause.text(on).split()[-1:] in (["on"], ["onto"]) else None
    if onto in OURS or (onto == "apparatus" and clause.next_to(at, -1) == "structure"):
        return Heard("collapse", certain="doubt" not in clause.meanings and "to " not in clause.text(at))
    if onto in ("public", "thing") or (onto == "structure" and clause.next_to(at, -1) == "thing"):
        return None
    return Heard("collapse", certain=False, of_a_responder=any(each in clause.meanings for each in OURS))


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
    if not (at_us or clause.next_to(at, 1) == "responder"):
        return None
    by_a_vehicle = clause.text(clause.beside(at, -1) or 0) in _VEHICLES
    return Heard("injury", certain=by_a_vehicle and not at_us and "doubt" not in clause.meanings)


def _lost_touch(clause: Clause, at: int) -> Heard | None:
    after, text = named_after(clause, at), clause.text(at)
    after = "responder" if clause.text(at + 1) == "interior" and text.split()[-1] != "lost" else after
    if clause.text(clause.beside(at, 1) or 0) == "chief" and text.endswith(("reach", "of", "contact")):
        return None  # for leave to respond
    if text == "lost" and clause.text(at + 1) in ONE and clause.text(at + 2) in ("man", "guy", "men", "guys"):
        after = "responder"
    if after == "responder" or (after == "apparatus" and text.endswith(("with", "from", "raise"))):
        sure = after == "responder" and text.split()[-1] in (
            "find",
            "locate",
            "with",
            "missing",
            "lost",
            "of",
        )
        sure = sure and not text.endswith("hold of")
        sure = sure or (
            after == "responder" and "interior" in " ".join(map(clause.text, range(at, at + NEAR)))
        )
        spoken_of = clause.text(at - 1) in ABOUT
        return Heard("missing", certain=sure and not spoken_of and "doubt" not in clause.meanings)
    lost_one = text in ("lost", "missing") and after not in ("thing", "public", "structure")
    of_something = clause.text(at + 1).partition(" ")[0] in ("the", "a", "my", "our")
    counted = clause.text(at + 1) in ONE or clause.text(at + 1).isdigit()
    of_something = of_something or (counted and is_a_thing(clause, at + 2))
    of_something = of_something or clause.text(at + 1) in ("about", "around")
    if lost_one and clause.next_to(at, -1) in OURS and not of_something:
        return Heard("missing" if text == "missing" else "trapped", _is_plainly_said(clause, at))
    return None
