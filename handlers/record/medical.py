"""Finds the typed words that tell of someone's injury, which a shared copy leaves out."""

import re
from collections.abc import Callable, Iterator, Sequence

from domain.conversation.events import Heard, Told
from domain.events import Entry
from domain.values import Text
from handlers.record.emergencies import PublicEvacuation, SafetyLog

# A mayday or a crash is often an injury as well. A word too many hides only what others can still read.
_MEDICAL = re.compile(
    r"\b(injur\w*|hurt\w*|wound\w*|bleed\w*|blood\w*|lacerat\w*|fractur\w*|sprain\w*|concuss\w*|amputat\w*"
    r"|burn(s|ed|t)(?! (through|thru|out|off|away))|scald\w*|electrocut\w*|stabbed|impaled"
    r"|(was|been|is|got) shot"
    r"|unconscious|unresponsive|passed out|faint\w*|seiz\w*|dizzy|vomit\w*|breath\w*|inhal\w*|pulse\w*"
    r"|cpr|cardiac|heart|stroke|heat exhaustion|diabet\w*|asthma\w*|allerg\w*|overdos\w*|pains?|trauma\w*"
    r"|chest|neck|spine|spinal|ribs?|ankles?|knees?|legs?|arms?|wrists?|hip|dead|died|fatal\w*|doa)\b",
    re.IGNORECASE,
)


def medical_texts(log: SafetyLog, entries: Sequence[Entry], spell_out: Callable[[str], str]) -> set[Text]:
    """Each such report, the line that held it, that line's edits, and any part of it kept by itself."""
    told = [(e.kind, e.text, e.began.place) for e in log.declared if not isinstance(e, PublicEvacuation)]
    told += [(each.report.kind, each.report.text, each.heard.place) for each in log.possible.values()]
    found: set[Text] = set()
    messages: set[str] = set()
    for kind, text, place in told:
        words = spell_out(text)
        if not (kind == "injury" or _MEDICAL.search(words)):
            continue
        found.add(text)
        for entry in _input_around(entries, place):
            event = entry.event
            if isinstance(event, Heard):
                if event.how != "tap" and words in spell_out(event.text):
                    found.add(event.text)
                    messages.add(event.message)
            elif not isinstance(event, Told):
                parts = ((part, spell_out(part)) for part in _strings(event.model_dump()))
                found |= {part for part, spelt in parts if spelt != part and spelt in words}
    lines = (entry.event for entry in entries if isinstance(entry.event, Heard)) if found else ()
    found |= {line.text for line in lines if line.how != "tap" and line.message in messages - {""}}
    return found - {""}


def _input_around(entries: Sequence[Entry], place: int) -> Sequence[Entry]:
    """The entries that one input made. They share a time, and begin with the line as it was heard."""
    at, start, end = entries[place].at, place, place + 1
    while start and entries[start - 1].at == at and not isinstance(entries[start].event, Heard):
        start -= 1
    while end < len(entries) and entries[end].at == at and not isinstance(entries[end].event, Heard):
        end += 1
    return entries[start:end]


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _strings(each)
