"""Finds the verb that a mistyped first word was meant to be."""

from rapidfuzz import process
from rapidfuzz.distance import OSA

from handlers.dialogue.registry import MAIN_VERBS
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner

# Everyday words that are one letter from a command.
_NO_SLIP = any_of(
    "were|not|none|nope|who|way|see|sat|sent|seat|says|sad|saw|stay|lot|long|low|leg|full|fell|file|find|"
    "line|made|male|hole|held|hell|and|aid|closed|closer|roll|rose|rule|unit|united|heed|feed|note"
)


def mistyped_verb(scan: Scanner) -> str | None:
    """The verb that the first word is a slip for."""
    word = scan.word().plain
    known = scan.sees(scan.lexicon.things) is not None or scan.sees(scan.lexicon.agencies) is not None
    if len(word) < 3 or known or scan.sees(_NO_SLIP) is not None:
        return None
    verbs = [
        verb
        for verb in sorted({*MAIN_VERBS, "need", "accept", "decline"})
        if " " not in verb and verb[0] == word[0]
    ]
    found = process.extractOne(word, verbs, scorer=OSA.distance, score_cutoff=1 if len(word) < 7 else 2)
    return found[0] if found and found[0] != word else None
