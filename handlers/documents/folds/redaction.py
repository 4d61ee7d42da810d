"""Removes phone numbers, private matters and medical detail that a person is not cleared to see."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from domain.events.base import Entry
from domain.events.conversation import Heard
from domain.events.record import GrievanceDecided, GrievanceFiled
from domain.events.safety import Debriefed
from domain.model.values import Text
from domain.record.record_access import Clearance

PRIVATE, PHONE, MEDICAL = "[private]", "[phone withheld]", "[medical detail withheld]"
WITHHELD: dict[Clearance, str] = {
    "shared": "This copy leaves out phone numbers and private matters, medical detail among them.",
    "command": "This copy leaves out private matters.",
    "county": "",
}

_DISTINCT = 16
_NUMBER = (
    r"(?<![\w.])(?:\+?1[-. ]?)?(?:\(\d{3}\) ?|\d{3}[-. ]?)\d{3}[-. ]?\d{4}(?!\d)"
    r"|(?<![\w.-])[2-9]\d\d-\d{4}(?![\d-])"
    r"|\+\d(?:[-. ]?\d){7,14}"
)


def _private(entries: Sequence[Entry]) -> Iterator[Text]:
    """What only those who keep the county's records may read."""
    public: set[str] = set()
    for entry in entries:
        match event := entry.event:
            case Heard(how="edit") if event.message not in public:
                # Its original was kept out of the incident, as a grievance or a debrief answer is.
                yield event.text
            case Heard():
                public.add(event.message)
            case GrievanceFiled():
                yield event.text
            case GrievanceDecided():
                yield event.outcome
            case Debriefed():
                yield event.answer


class Redactor:
    """Spells out stored text for one clearance. All text in a document passes through here."""

    def __init__(
        self,
        spell_out: Callable[[str], str],
        clearance: Clearance,
        entries: Sequence[Entry],
        phones: Iterable[str] = (),
        medical: Collection[Text] = (),
        for_nobody: Collection[Text] = (),
    ) -> None:
        self.clearance, self._spell_out = clearance, spell_out
        private = set() if self.sees_all else set(filter(None, _private(entries)))
        self._private = _any_of({*private, *for_nobody})
        # A question or a refusal may quote a line in words of its own. Short ones would match by chance.
        self._quoted = _any_of(words for words in map(spell_out, private) if len(words) >= _DISTINCT)
        self._medical = _any_of({*medical} - {*for_nobody})
        # One word by itself, such as "injury", is no detail.
        self._medical_quoted = _any_of(words for words in map(spell_out, medical) if len(words.split()) > 1)
        # The county's own numbers may be written in any way, such as a foreign one.
        known = [rf"(?<!\w){re.escape(phone)}(?!\w)" for phone in phones if len(phone) > 4]
        self._phones = None if self.sees_phones else re.compile("|".join((_NUMBER, *sorted(known))))

    @property
    def sees_all(self) -> bool:
        return self.clearance == "county"

    @property
    def sees_phones(self) -> bool:
        return self.clearance != "shared"

    def __call__(self, text: str) -> str:
        text = self._medical.sub(MEDICAL, text) if self._medical else text
        words = self._spell_out(self._private.sub(PRIVATE, text) if self._private else text)
        words = self._medical_quoted.sub(MEDICAL, words) if self._medical_quoted else words
        words = self._quoted.sub(PRIVATE, words) if self._quoted else words
        return self._phones.sub(PHONE, words) if self._phones else words


def _any_of(texts: Iterable[str]) -> re.Pattern[str] | None:
    longest_first = sorted(texts, key=len, reverse=True)
    return re.compile("|".join(map(re.escape, longest_first))) if longest_first else None
