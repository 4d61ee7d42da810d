"""The words around the name of a kind, a request or a place, and the counts that are not figures."""

from handlers.language.phrases import Phrases

NAMING: dict[str, Phrases[str] | str] = {
    "VEHICLE": "unit|units|truck|trucks|rig|rigs|trailer|team|company|companies|apparatus|piece|pieces",
    "REQUEST_WORD": "request|req|order|(request|req|order) (#|no|no,|number)|#",
    "NEXT": "next due|(first|next|closest|nearest) available|second|2nd|third|3rd|additional|"
    "single increment",
    "OFFICER": "me|myself|capt|captain|lt|lieutenant|officer|driver",
    "DETAIL": "staging|staging area|cp|icp|command post|channel|tac",
    "SEVERAL": "some|(a|) few|several|a bunch of",
}

COUNTS = {
    1: "a|an|another|a single|(a|an) (second|2nd|third|3rd)",
    2: "(a|) (couple|pair) (of|)",
    6: "half a dozen|a half dozen|half dozen",
    12: "a dozen",
}
