"""Puts right the words of danger that a thumb or dictation has changed."""

import re
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from handlers.language import danger_settings as qualifiers
from handlers.language import danger_words as known
from handlers.language.danger_words import words_in
from handlers.language.words import Word, split

_MAYDAY = re.compile(r"\b(?:m+[aei]*y* ?-?d+[ae]+y+s?|may ?da[ty]?|mai ?dai|madya|mayady|mayd[ay]|mady)+\b")
_NO_MAYDAY = re.compile(r"(?<!my day )(?:mid ?-?days?|m[ye] days?)\b(?!\W+m[ye] day)")
"""Said twice, "my day" is how dictation hears the call."""
_SPELT_OUT = re.compile(r"\bm\W+a\W+y\W+d\W+a\W+y\b")
_CONTRACTED = re.compile(r"(?<=[a-z]{2})(?<!\bhe)(?<!\bit)(?<!she)(?<!let)(?<!one)(?<!ody)(?<!ere)['’]s\b")
"""In "my engineer's hurt". A possessive is read the same way, which does no harm."""
_STRETCHED = re.compile(r"([a-z])\1{2,}")
_SHORTEST_SLIP = 6
_NO_SLIP = (
    "abound aground attach attached attacker attacks backer bailey baited baiting baked balled banded "
    "banging banked barked batten bawling bitter blending blocker boiled boiling boned bounded braces "
    "braves breach breaching breadth breather breeding bride broker browning bucked bunker buries burned "
    "burner burnet burton button cabling called calming cannon capstan caring carving cashed casing "
    "changing checked chipped chocked clapped clashed clipper codding collar combing coming companions "
    "concession concessions conclusion confession confuse contracted cooling coping coring cracker cranked "
    "crated craving crossed crowning crusher crushes dawned decked difficult disengaged docking donned "
    "doused downer downey drawing dripped dropping ducking escaped evacuated evacuating evacuations "
    "evaluate evaluation evaluations exhausting explore explored expose exposure failure falling fallon "
    "feeding filed filing filled finder finer flailing flakes flares flashes flipper flopped flushed foiled "
    "foreman frames gutting handing hating haven having haying hazing heaving impaired inferior insulation "
    "insure insured lanced lander lashed leaded liberation located locked mailed malted massing messing "
    "midday mission monday mounted mowing nailed nearby neatly needing office offices overcame overlook "
    "overreacted overstated painted painting pancake pancakes panned passes passing pasted paused paving "
    "payday penned pinged pinner pissed planned poking polled printing pulled pulley pulsed pumping raving "
    "reeled regulation regulatory responded responsible retread ripped rolled roller rounded routed router "
    "ruining sacked safely saving seeing separate separately severed shipped shocker shopped shouting "
    "sizing slipped smelter smoked spain splashed sprayed spring stack stacking stains staking stars "
    "stepped stick stock stocked stocker stoke stoked stomped stopped stopper strain strapped streaming "
    "strike string strobe strode struck structural strung stubbed tangle tanking taping tapped tapping "
    "tarped tasking taught thirsty thorough though toned topped torched toted trapper trashed tripped "
    "tripper tripping trough truck trucked tuned turned turner twister usable vacated wedge wedges "
    "withdrawn withdrew wording wounds wracked wrapped wrecker wrecks yellow zipped "
)
"""Everyday and fire-service words that are a slip away from a word of danger."""
_RESPELT = sorted(
    word
    for word in words_in(*known.HARMS.values(), known.WITHDRAWALS, "firefighter|firefighters|captain")
    if len(word) >= _SHORTEST_SLIP
)
_SPELT_RIGHT = words_in(
    _NO_SLIP.replace(" ", "|"),
    qualifiers.TRAINING,
    qualifiers.ANOTHER_DAY,
    known.SIGNS,
    known.PURPOSES,
    *qualifiers.SETTINGS.values(),
    *known.SUBJECTS.values(),
    *known.HARMS.values(),
)


@lru_cache(maxsize=4096)
def _respelt(word: str) -> str:
    if len(word) < _SHORTEST_SLIP - 1 or word in _SPELT_RIGHT:
        return word
    alike = [each for each in _RESPELT if each[0] == word[0] and len(word) <= len(each) + 1]
    found = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1 if len(word) < 10 else 2)
    return found[0] if found else word


def _as_mayday(found: re.Match[str]) -> str:
    return found[0] if _NO_MAYDAY.match(found.string, found.start()) else " mayday "


def respelt_words(line: str) -> list[Word]:
    # Quotation marks hide nothing here, and every mark that ends a sentence ends a clause.
    plain = re.sub(r"!+|\.{2,}", ",", re.sub('["“”]', " ", line.casefold())).replace("?", " ? ,")
    plain = _SPELT_OUT.sub("mayday", _STRETCHED.sub(r"\1", plain))
    plain = _CONTRACTED.sub(" is", _MAYDAY.sub(_as_mayday, plain))
    return [Word(_respelt(word.plain), word.start, word.end) for word in split(plain)]
