"""Splits a line whose sentences each name their own incident, and refuses any other that is for two."""

from collections.abc import Iterator
from dataclasses import dataclass

from domain.model.incident import Incident
from domain.queries import access
from handlers.dialogue.addressing import AFTER_A_NAME, names_something_else
from handlers.dialogue.context import Context
from handlers.dialogue.incident_names import open_names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import ACTIVATE, COURTESY, FREE_TEXT_VERBS, INCIDENT, JOINT, NOW, SEARCH
from handlers.messages.wording import listed

_ANSWERS = table(
    {
        "accept": "(yes|accept|accepting) (to|for|on|) (the|)",
        "decline": "(no|negative|decline|declining) (to|for|on) (the|)|(decline|declining) (the|)",
    }
)
_BREAKS = (",", "and", "but")
_AFTER_AN_ADDRESS = COURTESY | JOINT | NOW | "but|:|?"
_QUOTES_OTHERS = ACTIVATE | SEARCH | "say"
_MOVES = any_of("divert|move|reassign|report to|respond to|stage at|staging at")
_WORDS_ONLY = any_of("note|say|objective|objectives|warning")


class TwoIncidents(NotUnderstood):
    """One line cannot be for both."""


@dataclass(frozen=True)
class _Name:
    incident: Incident
    start: int
    end: int
    in_full: bool


@dataclass(frozen=True)
class _Lead:
    name: _Name
    start: int
    answer: str = ""


def lines_by_incident(context: Context, line: str) -> list[str]:
    """The line itself, or one for each incident. A short name after "for" is put in full."""
    scan = context.scan(line)
    scan.skip(COURTESY)
    if len(context.county.open_incidents) < 2 or scan.sees(_QUOTES_OTHERS):
        return [line]
    names = [*_names(context, scan)]
    leads = [lead for name in names if (lead := _lead(context, scan, name))]
    if leads and leads[0].start == scan.at and (len(leads) > 1 or leads[0].answer):
        ends = [*(lead.start for lead in leads[1:]), len(scan.words)]
        parts = [_part(scan, lead, end) for lead, end in zip(leads, ends, strict=True)]
        return parts if len(parts) == 1 else [_for_one_incident(context, part) for part in parts]
    return [_for_one_incident(context, line)]


def _for_one_incident(context: Context, line: str) -> str:
    scan = context.scan(line)
    scan.skip(COURTESY)
    names = [*_names(context, scan)]
    leads = [lead for name in names if (lead := _lead(context, scan, name))]
    led = bool(leads) and leads[0].start == scan.at
    verb_at = leads[0].name.end if led else scan.at
    is_text = scan.finds(_WORDS_ONLY, verb_at, verb_at + 3)
    ending = [] if is_text else [name for name in names if _stands_alone(scan, name)]
    after_for = [name for name in ending if _follows(scan, name, "for")]
    meant = [*(lead.name.incident for lead in leads), *(name.incident for name in after_for)]
    if not (led or scan.finds(_MOVES) or scan.sees(FREE_TEXT_VERBS)):
        # To a commander, another's incident after "to" or "at" is only a place.
        places = (name.incident for name in ending if _follows(scan, name, "to", "at", "and"))
        meant += [
            incident
            for incident in places
            if access.may_command(context.person, incident) or _is_asked(context, incident)
        ]
    if leads and not led:
        here = context.county.incidents.get(context.number or 0)
        meant += [here] if here else context.likely_incidents()
    if len(named := [i for i in context.county.open_incidents if any(i is each for each in meant)]) > 1:
        raise TwoIncidents(
            f"That names {listed(incident.name for incident in named)}, so nothing was ordered or changed."
            if all(any(name.incident is incident for name in names) for incident in named)
            else "That is for more than one incident, so nothing was ordered or changed.",
            f"Send a line for each, beginning with its name, as in “{named[-1].name}:”",
        )
    short = next((name for name in after_for if not name.in_full), None)
    return scan.replacing(short.start, short.end, short.incident.name) if short else line


def _names(context: Context, scan: Scanner) -> Iterator[_Name]:
    incidents = {incident.number: incident for incident in context.county.open_incidents}
    loose, full, words, end = open_names(context, loose=True), open_names(context), scan.words, 0
    for at in range(len(words)):
        if at < end:
            continue
        numbered, found = INCIDENT.match(words, at), loose.match(words, at)
        if numbered and numbered.end < len(words) and (number := words[numbered.end].number) in incidents:
            yield _Name(incidents[number], at, end := numbered.end + 1, in_full=True)
        elif (
            found
            and len(found.meanings) == 1
            and not names_something_else(context.scan(scan.text(at, found.end)))
        ):
            end = found.end + (found.end < len(words) and words[found.end].plain in ("fire", "incident"))
            yield _Name(incidents[found.meanings[0]], at, end, full.match(words, at) is not None)


def _lead(context: Context, scan: Scanner, name: _Name) -> _Lead | None:
    """As in "Mill: ...", "Mill Road needs ..." and, from one who is asked, "yes to Mill"."""
    words = scan.words
    for start in range(max(name.start - 3, scan.at), name.start + 1):
        if start > scan.at and words[start - 1].plain not in _BREAKS:
            continue
        answer = _ANSWERS.match(words, start)
        if answer and answer.end == name.start and _is_asked(context, name.incident):
            return _Lead(name, start, answer.meanings[0])
        if start == name.start - _follows(scan, name, "for") and name.end < len(words):
            before = words[start - 1]
            new_sentence = start == scan.at or scan.line[before.start : before.end] in (".", ";", "\n")
            commands = name.in_full and new_sentence and AFTER_A_NAME.match(words, name.end)
            if words[name.end].plain == ":" or commands:
                return _Lead(name, start)
    return None


def _part(scan: Scanner, lead: _Lead, end: int) -> str:
    while scan.words[end - 1].plain in _BREAKS:
        end -= 1
    if lead.answer:
        rest = scan.text(lead.name.end, end).lstrip(".")
        return f"incident {lead.name.incident.number} {lead.answer} {rest}".strip()
    return scan.text(lead.start, end)


def _is_asked(context: Context, incident: Incident) -> bool:
    offers = (offer for request in incident.requests for offer in request.offers)
    return any(context.person.name in offer.recipients for offer in offers)


def _follows(scan: Scanner, name: _Name, *leads: str) -> bool:
    before = [word.plain for word in scan.words[: name.start] if word.plain != "the"]
    return bool(before) and before[-1] in leads


def _stands_alone(scan: Scanner, name: _Name) -> bool:
    return name.end == len(scan.words) or _AFTER_AN_ADDRESS.match(scan.words, name.end) is not None
