"""Guesses what was meant where a thumb, autocorrect or dictation changed a word."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from rapidfuzz import process
from rapidfuzz.distance import OSA

from handlers.language.parts import EDGE, Part
from handlers.language.phrases import listed
from handlers.language.scanner import Scanner
from handlers.language.words import Word, plain_words

MOST_GUESSES = 24
_KEY_WORDS = plain_words(
    "need send request requesting want order dispatch cancel disregard release released demob accept decline "
    "affirmative negative unable enroute route responding rolling scene location arrived arriving staged "
    "staging available service dispatched quarters minutes personnel crew another additional more type make "
    "correction instead three four five seven eight eleven twelve fifteen twenty thirty forty please with "
    "brush tanker tankers ladder medic pumper pumpers "
    "truck trucks rigs unit units home around"
)
_SOUNDS_LIKE = {
    "need": "knead|kneed|neat",
    "send": "sand|sin|cent|scent",
    "air": "heir|hair|err",
    "1 s": "ones",
    "3 s": "threes",
    "6 s": "sixes",
    "accept": "except|expect",
    "accepted": "excepted",
    "accepting": "excepting",
    "decline": "recline|the client|d klein|declined it",
    "cancel": "council|counsel|can sell",
    "release": "relief|real ease|re lease|realize|relies",
    "scene": "seen|seem|seam|sean|screen",
    "on scene": "unseen|obscene|on sing",
    "enroute": "(and|an|n|in|en|on) (root|rout)|(and|an|n) route|unroot|and brought",
    "staged": "stayed",
    "staging": "stating",
    "eta": "ita|eat a|ada",
    "ladder": "latter|later|leather|letter|lather",
    "tender": "tinder|tenner|tenor|tend her|ten der|fender|gender",
    "tenders": "tinders|tenners|tenors|fenders|genders",
    "tanker": "tank her|anchor|thank her|banker",
    "tankers": "tank hers|anchors|bankers",
    "dozer": "doze her|dozen|dosa|doser|dossier|closer|dozier",
    "dozers": "dozens|dossiers|doses",
    "bulldozer": "bull dozer",
    "engine": "indian|injun|in gin|and gin",
    "engines": "indians|injuns",
    "aerial": "ariel|arial|areal",
    "hazmat": "has (mat|matt|met|mad)|hazmet",
    "medic": "medical|medics",
    "brush": "rush|bush|brash|breast|crush|fresh|brunch",
    "truck": "duck|track|trunk|struck|trk",
    "trucks": "ducks|tracks|trunks|trux|trks",
    "rehab": "re hab|rehap",
    "crew": "cru|screw|crude",
    "service": "surface|cervix|serves",
}
_SOUNDS_LIKE_A_NUMBER = {
    "1": "won|juan",
    "2": "to|too|tu",
    "3": "tree|free",
    "4": "for|fore|far",
    "6": "sex|sicks|sticks",
    "8": "ate",
    "10": "tin|tan",
}
_HEARD = {typed: meant for meant, ways in _SOUNDS_LIKE.items() for typed in listed(ways)}
_NUMBERS = {typed: meant for meant, ways in _SOUNDS_LIKE_A_NUMBER.items() for typed in listed(ways)}
# Everyday words that are one letter from a key word.
_NO_SLIP = frozenset(
    plain_words(
        "feed seed weed heed deed reed sand bend lend mend tend end went wait wand wart wants border older "
        "cancer stage state stated stared mire mode mare core sore wore made male wake lake cake sake bake "
        "tape hype there threw tree tour hour pour foul fine fire hive dive live give even night right sight "
        "light fight tight weight fort forth wish width grew drew chew crow blew hole hope hose some dome "
        "ground round sound scent rolled roller polling tolling media under render vender tended tank power "
        "lower mower towel "
        "order lease pleased stuck trick"
    )
)

_Guess = tuple[int, int, str]
"""The words from one index to another, and what they may have been."""


def guesses(scan: Scanner, parts: Sequence[Part]) -> Iterator[Scanner]:
    """The line with some of its words put right."""
    doubts = [found for index in range(len(parts)) if (found := [*_guesses_at(scan, parts, index)])]
    for chosen in islice(product(*([*each, None] for each in doubts)), MOST_GUESSES):
        words, limit = list(scan.words), len(scan.words)
        for start, end, meant in reversed([guess for guess in chosen if guess]):
            if end <= limit:
                span = replace(words[start], end=words[end - 1].end)
                words[start:end] = (Word(each, span.start, span.end) for each in meant.split())
                limit = start
        if limit < len(scan.words):
            yield scan.with_words(words)


def _guesses_at(scan: Scanner, parts: Sequence[Part], index: int) -> Iterator[_Guess]:
    part = parts[index]
    before, after = parts[index - 1] if index else EDGE, parts[index + 1] if index + 1 < len(parts) else EDGE
    for at in range(part.start, part.end):
        for end in (at + 2, at + 1):
            typed = " ".join(word.plain for word in scan.words[at:end])
            if (
                end <= len(scan.words)
                and typed in _HEARD
                and not (part.has("EXCEPT") and before.has("YES", "ALL"))
            ):
                yield at, end, _HEARD[typed]
    last = scan.words[part.end - 1].plain
    if part.has("ASK") and last in _NUMBERS and after.has("BARE") and after.has("PLURAL"):
        yield part.end - 1, part.end, _NUMBERS[last]
    elif part.words in _NUMBERS and _stands_for_a_number(part, before, after):
        yield part.start, part.end, _NUMBERS[part.words]
    if part.has("WORD") and part.words.isalpha() and part.words not in _NO_SLIP:
        yield from (
            (part.start, part.end, meant)
            for meant in _near(part.words, sorted({*_KEY_WORDS, *scan.lexicon.name_words}))
        )


def _stands_for_a_number(part: Part, before: Part, after: Part) -> bool:
    """ "Need to tenders" counts them, and "water for tenders" does not."""
    if not part.has("SMALL", "STATUS", "BRIEF"):
        return True
    leads = before.has("ASK", "AND", "WE", ",", "make_that", "make_it")
    counts = after.has("WORD", "MINUTES", "PEOPLE") or (after.has("KIND") and after.number is None)
    ends = before.has("CREW_OF", "ETA", "type", "make_that", "make_it") and after.has(",", "ETA_GIVEN")
    in_a_call_sign = before.has("BARE") and after.has("NUM")
    return ends or in_a_call_sign or (leads and counts and not after.has("DEFINITE"))


def _near(typed: str, known: Sequence[str]) -> list[str]:
    """One letter out, or two in a long word. Failing that, two words with no space between."""
    most = 2 if len(typed) > 6 else 1 if len(typed) > 2 else 0
    found = process.extract(typed, known, scorer=OSA.distance, score_cutoff=most, limit=3)
    small = ("a", "an", "on", "me", "two", "one")
    halves = ((typed[:at], typed[at:]) for at in range(1, len(typed)))
    return [word for word, distance, _ in found if distance == found[0][1] and distance] or [
        f"{one} {two}" for one, two in halves if all(half in known or half in small for half in (one, two))
    ]
