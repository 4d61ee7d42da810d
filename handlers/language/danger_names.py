"""Hears that someone who is called only by name is missing or down.

No list holds the names, so a name is told by its place: an unknown word with no "the" or "a" before it.
"""

import re

from handlers.language.danger_clauses import LINKS, Clause
from handlers.language.danger_subjects import APPARATUS
from handlers.language.danger_words import Kind, words_in

_CAPITALISED = re.compile(r"\b(?:Mc|Mac|O['’])?[A-Z][a-z]{2,}\b")
_NO_NAME = LINKS | words_in(
    "somebody|someone|something|everything|anything|nothing|guy|man|she|they|three|this|who|and|it|"
    "its|you|them|"
    "mom|dad|wife|husband|grandma|grandpa|adult|infant|another|found|dispatch|county|command|staging|rehab|"
    "anybody|anyone|nobody|everyone|everybody|him|her|sheriff|police|coop|ems|cad|wifi|website|cell|"
    "service|lunch|food|parking|"
    "supply|location|address|connection|network|server|sun|ladder|truck|gear|meter|halligan|axe|bridge|temp"
)
_HE = words_in("he|hes|his|him|she|shes|her")
_ELSEWHERE = re.compile(
    r"\b(?:today|tonight|(?<!with me )anymore|(?:his|her|the|their) (?:phone|cell|pager?|door|own)|"
    r"(?:went|at|stayed) home|"
    r"(?:hes|shes|he is|she is) (?:with|at|on the (?:engine|tanker|tender|pump)|in rehab|in staging|"
    r"driving|fine|ok)|found (?:him|her))\b"
)
_WHO = (
    r"(?:^|, |\b(?:and|think|now|out) )(?:big |little |(?:one of )?(?:my|our) (?=guy|m[ae]n|"
    r"buddy|partner|probie))?(?P<who>[a-z]+) (?:is |was |has |still |just )*"
)
_WHOM = r"(?P<who>[a-z]+)"
_ENDS = (
    r"(?= ,| \?|$| (?:and|he|hes|she|shes|inside|since|last seen|anywhere|in here|in the|"
    r"upstairs|from (?:my|our|us|the crew))\b)"
)
_SILENT = r"(?:not|isnt|wont|stopped) (?:answer|answering|responding)"
_OF_A_PERSON: list[tuple[Kind, str]] = [
    ("missing", rf"{_WHO}(?:not|isnt|wasnt) (?:out )?with (?:us|me|the crew|his crew)(?: anymore)?{_ENDS}"),
    ("missing", rf"{_WHO}{_SILENT} (?:(?:on |to )?(?:his|her|the) radio|(?:to )?(?:the )?par)"),
    ("missing", rf"{_WHO}(?:didnt|did not|never|hasnt) (?:come|came|make it|made it) back out"),
    ("missing", rf"{_WHO}(?:right )?(?:behind|with|next to) (?:me|us)\b.*\b(?:gone|isnt|hes not|shes not)\b"),
    ("missing", rf"\b(?:cant|cannot) (?:raise|account for) {_WHOM}(?:{_ENDS}| on the radio)"),
    ("missing", rf"\b(?:came|made it|is|are) out (?:, |and )+[\w ]*?{_WHOM} (?:did|is|has)(?:nt| not)$"),
    ("missing", rf"\bonly\b.{{1,20}}\d of \d (?:, )?(?:cant|cannot) (?:find|locate) {_WHOM}$"),
    ("injury", rf"{_WHO}(?:on the (?:ground|floor)|in the water|down) (?:, |and )*(?:not|isnt|wont) \w+"),
    ("injury", rf"{_WHO}took an? \w+ (?:to|in|on) the (?:head|face|chest|neck)"),
]
_OF_A_NAME: list[tuple[Kind, str]] = [
    (
        "missing",
        rf"{_WHO}(?:missing|mia|(?<=is )lost|(?:got )?separated|still (?:inside|in there)|{_SILENT}){_ENDS}",
    ),
    (
        "missing",
        r"\b(?:(?:cant|cannot|nobody can|no one can) (?:find|locate)|lost(?: (?:contact with|"
        rf"track of|sight of))?) {_WHOM}{_ENDS}",
    ),
    (
        "missing",
        r"\b(?:no (?:sign of|word from|answer from)|(?:nobody|no one) has seen|"
        rf"havent seen) {_WHOM}\b(?! yet)",
    ),
    ("missing", rf"\b(?:left {_WHOM} (?:inside|in there))"),
    ("missing", rf"\bevery(?:one|body)s? (?:is )?(?:out|accounted for) , {_WHOM}$"),
    (
        "trapped",
        rf"{_WHO}(?:stuck|cut off|caught) (?:inside|upstairs|in the (?!mud|ditch|snow|sand)|on the roof)",
    ),
    ("missing", rf"\bmissing (?:one|1) {_WHOM}{_ENDS}"),
    ("missing", rf"\b(?:dont know|no idea) where {_WHOM} (?:is|went)\b"),
    ("missing", rf"\bseen {_WHOM} .*\b(?:behind me|inside|in there)\b"),
    ("injury", rf"{_WHO}(?:(?<=is )|went )down{_ENDS}"),
    ("injury", rf"{_WHO}(?:got |been )?(?:hit|struck|clipped|run over) by (?!lightning)"),
    (
        "injury",
        rf"\b(?:car|truck|vehicle|tree|limb|snag|beam) (?:just )?(?:hit|struck|clipped) {_WHOM}{_ENDS}",
    ),
]
"""These are as often said of a thing, so they take a capital, or a "he" or "she"."""
_PATTERNS = [
    (kind, re.compile(pattern), each is _OF_A_PERSON)
    for each in (_OF_A_PERSON, _OF_A_NAME)
    for kind, pattern in each
]
_LONGEST = 400


def surnames_in(line: str) -> set[str]:
    """The words that may be surnames, which is how crews call each other."""
    return {re.sub("['’]", "", name.casefold()) for name in _CAPITALISED.findall(line)} - _NO_NAME


def harm_by_name(clauses: list[Clause], surnames: set[str]) -> Kind | None:
    parts = [part for clause in clauses for part in clause.parts]
    text = " , ".join(" ".join(part.text for part in clause.parts) for clause in clauses)[:_LONGEST]
    if _ELSEWHERE.search(text) or any(
        clause.is_about("training") or clause.is_about("another day") or "off duty" in clause.settings
        for clause in clauses
    ):
        return None
    things = {part.text for part in parts if part.meaning in ("thing", "public", "structure", *APPARATUS)}
    says_he = not _HE.isdisjoint(text.split())
    for kind, pattern, is_of_a_person in _PATTERNS:
        for found in pattern.finditer(text):
            who = found["who"]
            if who not in _NO_NAME | things and (is_of_a_person or says_he or who in surnames):
                return kind
    return None
