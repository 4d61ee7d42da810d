"""Weighs what each clause told of against the whole line.

An everyday reason accounts for one word of danger, and two words that bear each other out are certain.
"""

import re
from dataclasses import dataclass, replace

from handlers.language.danger_clauses import Clause, Part
from handlers.language.danger_words import BODY, LOOSE_SIGNS, Harm, Kind, spellings, words_in


@dataclass(frozen=True)
class Heard:
    kind: Kind
    certain: bool
    of_a_responder: bool = True
    """False if the line does not say whom it happened to, or only speaks of it."""
    only_on_scene: bool = False
    """A door that will not open traps a crew at a fire, and only delays one at its station."""


@dataclass(frozen=True)
class Finding:
    heard: Heard
    clause: Clause
    at: int

    @property
    def strength(self) -> str:
        meaning = self.clause.meanings[self.at]
        return meaning.strength if isinstance(meaning, Harm) else "vague"


_BODY = frozenset(spellings(BODY))
_LOOSE = _BODY | frozenset(spellings(LOOSE_SIGNS))
_TOLD_BY_NAME = {"trapped": ("grave", "serious"), "injury": ("acute",), "missing": ("serious",)}
_BY_MISTAKE = re.compile(
    r"false alarm|accidental|(?:spare|empty|just a) (?:air )?pack|standing still|pack on the|"
    r"(?:ignore|disregard) (?:the|that) pass|"
    r"pass .*every(?:one|body)s? (?:is )?(?:fine|ok|accounted)"
)
_NOT_TRAFFIC = words_in("fire|flames|smoke|door|debris|rubble|help|room|fallen|downed|collapsed|water")
_SOMEONE_STILL = words_in("he|hes|him|she|shes|her|them|except|else|help|guy|man|someone|somebody")
_UNSURE = {"doubt", "supposing", "training", "another day", "over", "staffing"}
_EVERYDAY = {"off duty", "travel", "supply", "figure"}
_NO_CALL_FOR_HELP = {*_EVERYDAY, "unharmed", "a call"}


def weigh(findings: list[Finding], clauses: list[Clause], names: set[str]) -> list[Heard]:
    """`findings` are harms, and no order to withdraw. `names` are the words that may be surnames."""
    settings = _settings_of(clauses)
    alone = sum(each.strength != "vague" for each in findings) < 2 and "hazard" not in settings
    findings = [each for each in findings if not _is_explained(each, clauses, names, alone=alone)]
    heard = [each.heard for each in findings]
    if alone and findings and all(_is_only_delayed(each, clauses) for each in findings):
        return [Heard("trapped", certain=False, only_on_scene=True)]
    if findings and not any(each.certain for each in heard) and _is_borne_out(findings, clauses, names):
        kinds = (each.kind for each in heard if each.kind != "other")
        return [Heard(next(kinds, "mayday"), certain=True)]
    if "unharmed" in settings:
        return [replace(each, certain=False) if each.kind == "crash" else each for each in heard]
    return heard


def _is_only_delayed(finding: Finding, clauses: list[Clause]) -> bool:
    """By the station's door, or by whatever is ahead on the road."""
    is_inside = not finding.clause.settings_near.isdisjoint(("exposed", "gear"))
    cannot_leave = finding.clause.text(finding.at).endswith(("get out", "move", "stuck"))
    return not is_inside and (
        (cannot_leave and "station" in _settings_of(clauses)) or _is_held_up(finding, clauses)
    )


def _is_held_up(finding: Finding, clauses: list[Clause]) -> bool:
    """As in "trapped behind a hay wagon", with no word of a building, a fire or a body."""
    clause, parts = finding.clause, [part for each in clauses for part in each.parts]
    said = f"{clause.text(finding.at)} {clause.text(finding.at + 1)}"
    is_on_the_road = "travel" in _settings_of(clauses) and said.startswith("trapped at")
    return (is_on_the_road or said.startswith(("trapped behind", "stuck behind"))) and not (
        {"exposed", "gear"} & _settings_of(clauses)
        or any(part.meaning in ("structure", "sign") or part.text in _NOT_TRAFFIC for part in parts)
    )


def _is_all_clear(clauses: list[Clause]) -> bool:
    """In "Smitty collapsed, nobody near him" it is not."""
    words = {word for clause in clauses for part in clause.parts for word in part.text.split()}
    is_of_someone = words & _SOMEONE_STILL or any("sign" in clause.meanings for clause in clauses)
    return "unharmed" in _settings_of(clauses) and not (
        is_of_someone or any(map(_puts_a_crew_there, clauses))
    )


def _is_explained(finding: Finding, clauses: list[Clause], names: set[str], *, alone: bool) -> bool:
    """What is certain needs its reason in the same clause."""
    heard, strength, text = finding.heard, finding.strength, finding.clause.text(finding.at)
    settings = _settings_of(clauses)
    if strength == "call" or heard.kind == "other":
        return False
    if heard.kind == "collapse":
        return _is_all_clear(clauses) and not heard.certain
    if text == "collapsed" and not heard.of_a_responder and alone and _is_all_clear(clauses):
        subject = [part.text for part in finding.clause.parts[: finding.at]]
        if subject and {*subject}.isdisjoint(names | _SOMEONE_STILL):
            return True
    if not heard.of_a_responder and "a call" in settings and "gear" not in settings:
        return strength != "grave"
    if text.startswith("pass ") and alone:
        by_mistake = _BY_MISTAKE.search(" ".join(part.text for clause in clauses for part in clause.parts))
        return bool(by_mistake)
    if not alone or strength == "grave":
        return False
    if heard.kind == "crash":
        is_stranded = "travel" in settings and text.endswith(("ditch", "brakes"))
        return strength in ("mishap", "vague") and (is_stranded or "unharmed" in settings)
    if "travel" in settings and _is_held_up(finding, clauses):
        return True
    if "figure" in finding.clause.settings and text in ("trapped", "buried in") and "exposed" not in settings:
        return True
    declines = (
        ("off duty" in clauses[0].settings and len(clauses[0].parts) <= 3)
        or clauses[0].text(0) == "decline"
        or text == "buried"
    )
    if "off duty" in (finding.clause.settings if heard.certain and not declines else settings):
        return strength != "acute" or not heard.of_a_responder
    if heard.kind == "trapped" and "air" in text.split():
        return "supply" in settings or (strength == "slight" and "on the way out" in settings)
    reasons = {"figure"} if heard.kind == "injury" or heard.certain else _EVERYDAY
    return strength == "vague" and not settings.isdisjoint(reasons)


def _is_borne_out(findings: list[Finding], clauses: list[Clause], names: set[str]) -> bool:
    parts = [part for clause in clauses for part in clause.parts]
    meanings, settings = {part.meaning for part in parts}, _settings_of(clauses)
    if meanings & _UNSURE or settings & _NO_CALL_FOR_HELP:
        return False
    if "denial" in {each.clause.meanings[0] for each in findings}:
        return False
    named = [each for each in findings if each.heard.of_a_responder and each.heard.kind != "collapse"]
    kinds = {each.heard.kind for each in findings}
    if "public" in meanings and not ("responder" in meanings and named):
        return False
    if "collapse" in kinds and any(map(_puts_a_crew_there, clauses)):
        return True
    if any(_is_of_a_name(each, names) for each in findings):
        return True
    of_air = any(
        isinstance(p.meaning, Harm) and {"air", "pass", "vibralert"} & {*p.text.split()} for p in parts
    )
    if not of_air and "trapped" in {each.heard.kind for each in named} and settings & {"hazard", "exposed"}:
        return True
    if of_air and "exposed" in settings and any(each.strength == "grave" for each in findings):
        return True
    if clauses[0].text(0) == "lunar" and "apparatus" in meanings:
        return True
    # With nothing before it, as in "tangled in wires cant get loose", the sender speaks of themselves.
    of_the_sender = any(each.at == 0 and each.heard.kind == "trapped" for each in findings[:1])
    ours = (
        "responder" in meanings
        or (clauses[0].text(0) == "help" and len(findings) > 1)
        or "gear" in settings
        or of_air
        or of_the_sender
        or (named and _is_ours(parts))
    )
    told = {each.clause.text(each.at) for each in findings} | {
        part.text
        for part in parts
        if part.meaning in ("sign", "lost touch")
        or (
            isinstance(part.meaning, Harm)
            and (of_air or part.meaning.kind == "missing" or part.meaning.strength != "vague")
        )
    }
    return bool(ours) and len(told) > 1 and (kinds != {"collapse"} or "sign" in meanings)


def _is_of_a_name(finding: Finding, names: set[str]) -> bool:
    """Crews call each other by surname, and the public by none."""
    clause, who = finding.clause, finding.clause.beside(finding.at, -1)
    is_grave = finding.strength in _TOLD_BY_NAME.get(finding.heard.kind, ())
    is_a_name = who is not None and clause.meaning(who) == "other" and clause.text(who) in names
    return is_grave and is_a_name and clause.text((who or 0) - 1) in ("", "and")


def _settings_of(clauses: list[Clause]) -> set[str]:
    return {each for clause in clauses for each in clause.settings}


def _is_ours(parts: list[Part]) -> bool:
    return any(p.meaning in ("responder", "self") or p.text.partition(" ")[0] in ("my", "our") for p in parts)


def _puts_a_crew_there(clause: Clause) -> bool:
    """As in "with two of ours inside"."""
    who = {"responder", "self"} & {*clause.meanings}
    return bool(who) and "exposed" in clause.settings and not {"denial", "withdraw"} & {*clause.meanings}


def weigh_signs(clauses: list[Clause]) -> list[Heard]:
    """Nobody can list every way to be hurt, so a line with no known harm is judged by its weaker words."""
    parts = [part for clause in clauses for part in clause.parts]
    meanings, settings = [part.meaning for part in parts], _settings_of(clauses)
    signs = {each.text(at) for each in clauses for at in range(len(each.parts)) if _is_a_sign(each, at)}
    weak = [at for at, m in enumerate(meanings) if m in ("sign", "lost touch") or isinstance(m, Harm)]
    weak = [at for at in weak if not (at and meanings[at - 1] == "thing" and parts[at].text == "collapsed")]
    if (
        not signs
        or {"training", "another day"} & {*meanings}
        or {"supposing", "denial"} & {*meanings[: weak[0]]}
    ):
        return []
    if "public" in meanings[: weak[0] + 2] and "responder" not in meanings:
        return []
    ours, is_everyday = _is_ours(parts), "hazard" not in settings and settings & _NO_CALL_FOR_HELP
    if len(weak) == 1 and (is_everyday or not _stands_alone(clauses)):
        return []
    if is_everyday and (signs <= _LOOSE or not ours):
        return []
    if (
        ours
        and not is_everyday
        and len(signs) > 1
        and signs - _LOOSE
        and not (_UNSURE | {"public"}) & {*meanings}
    ):
        return [Heard("injury" if signs & _BODY else "mayday", certain=True)]
    return [Heard("other", certain=False, of_a_responder=False)] if ours or len(weak) > 1 else []


def _stands_alone(clauses: list[Clause]) -> bool:
    """A word as loose as "slammed" tells of harm only when it is done to someone, or says where it hurts."""
    return any(
        clause.text(at) not in _LOOSE
        or "hazard" in clause.settings_near
        or (clause.next_to(at, -1) == "responder" and clause.text(at + 1) in ("by", "into", "under"))
        or (clause.text(at - 1) == "got" and clause.text(at + 1) == "by")
        or ("responder" in clause.meanings[at:] or {"me", "us"} & {*map(clause.text, range(at, at + 3))})
        or (clause.text(at) in _BODY and clause.text(at) not in ("pain", "hurts"))
        for clause in clauses
        for at, meaning in enumerate(clause.meanings)
        if meaning == "sign"
    )


def _is_a_sign(clause: Clause, at: int) -> bool:
    """Not if it is said of equipment, as in "we blew a tire" and "our pump is busted"."""
    before, after = clause.next_to(at, -1), clause.next_to(at, 1)
    of_equipment = (
        (before == "thing" or (before == "apparatus" and clause.text(at) in _LOOSE))
        and after in (None, "other", "thing")
    ) or (after == "thing" and before in ("self", "apparatus", "maybe apparatus"))
    if clause.text(at) == "one short" and ("staffing" in clause.meanings or clause.text(at - 1) == "riding"):
        return False
    return clause.meanings[at] == "sign" and not (of_equipment and "responder" not in clause.meanings)
