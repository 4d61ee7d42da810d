"""Tells a question from an order that is put politely, and from a statement that begins like one."""

from collections.abc import Sequence
from itertools import pairwise

from handlers.language.parts import EDGE, Part
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner

_A_SUMMARY = "(a|an|the|) (eta|status|update|list|rundown|run down|recap|count|summary)"
_OPENS = any_of(
    "is|are|was|has|had|did|does|whens|isnt|arent|hasnt|havent|didnt|any|anything|am i|"
    "(have|were|do|will) (we|i|you|they|any|anyone)|when (is|are|will|did|does|do)|"
    "status|etas|eta (on|for|of|?)|update (on|me|please)|advise (units|status|eta|who|what|if)|word on|list|"
    "show (me|the|units|incidents|board|status|roster)|tell me|remind me|check on|run down|catch me up|"
    "(available|free|all) units|can you (tell|show|list|check)|"
    f"(can|could) (i|we) (get|have|see) {_A_SUMMARY}|(give|get|send) me {_A_SUMMARY}|(i|) need {_A_SUMMARY}"
)
CUES = (
    _OPENS | "?|what|whats|who|whos|whove|where|wheres|why|how|hows|which|anyone|anybody|eta|available|free"
)
"""A line with none of these is no question."""


def is_a_question(scan: Scanner, parts: Sequence[Part]) -> bool:
    at = next((i for i, part in enumerate(parts) if not part.has("FILLER", ",", "AND")), 0)
    first, marked = parts[at], parts[-1].has("?")
    opens = _OPENS.match(scan.words, first.start)
    if _gives_a_command([part for part in parts[at:] if part.start >= (opens.end if opens else 0)], first):
        return False
    if marked:
        return (
            bool(opens)
            or first.has("ASKING")
            or (
                not any(p.has("COUNTED", "POLITE", "ASK", "GIVE", "INSTEAD") for p in parts[:2])
                and not (first.has("YES", "NO"))
            )
        )
    last = next((part for part in reversed(parts) if not part.has("FILLER")), EDGE)
    statements = (
        first.has("IS") and at > 0 and parts[at - 1].has("SENDER"),  # "command is on scene"
        first.has("status", "ALL") and last.has("STATUS", "ETA_GIVEN") and not last.has("available"),
        any(part.has("COUNTED") for part in parts)
        and not first.has("did", "does", "why", "when", "how", "where", "wheres"),
    )
    brief = len(parts) == 2 and (
        parts[1].has("status", "eta") or (first.has("available", "free") and parts[1].has("PLURAL"))
    )
    return (first.has("ASKING") or bool(opens) or brief) and not any(statements)


def _gives_a_command(parts: Sequence[Part], first: Part) -> bool:
    """As "do we need 2 tenders" and the end of "whos closest, send them" may."""
    for before, (part, following) in zip(
        [EDGE.also(without=[","]), *parts], pairwise([*parts, EDGE]), strict=False
    ):
        if part.has("SMALL"):
            continue
        if part.has("ASK") and following.has("COUNTED") and not first.has("did", "why"):
            return True
        asks = part.has("ASK", "POLITE") and following.has("KIND", "UNIT", "ASK", "WE", "THAT")
        if before.has(",", "?", "AND", "POLITE") and (
            asks or part.has("CANCEL", "RELEASE", "YES", "NO", "COUNTED")
        ):
            return True
    return False
