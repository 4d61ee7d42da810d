"""Finds the typed words that tell of someone's injury, which a shared copy leaves out."""

import re
from collections.abc import Callable, Iterator, Sequence

from domain.events.base import Entry
from domain.events.conversation import Heard
from domain.model.values import Text
from handlers.documents.folds.emergencies import PublicEvacuation, SafetyLog

# A mayday or a crash is often an injury as well. A word too many hides only what others can still read.
_MEDICAL = re.compile(
    r"\b(injur\w*|hurt\w*|wound\w*|bleed\w*|blood\w*|lacerat\w*|fractur\w*|sprain\w*|dislocat\w*|amputat\w*"
    r"|burns|(badly|got|was|is|been) burn(ed|t)(?! (through|thru|out|off|away|over))|scald\w*|electrocut\w*"
    r"|stabbed|impaled|stung|bitten|(was|been|is|got) shot|(un)?conscious|(un)?responsive|concuss\w*"
    r"|(passed|blacked|knocked) out|faint(ed|ing)|seiz(ure|ing)|dizzy|vomit\w*|throwing up|slurring"
    r"|breath(e|ing)?(?! (air|apparatus))|airway|inhal\w*|pulse\w*|vitals|bp|cpr|cardiac|heart(?! of)|stroke"
    r"|heat (exhaustion|stress|illness)|diabet\w*|asthma\w*|allerg\w*|anaphyla\w*|overdos\w*|pains?|trauma\w*"
    r"|chest|neck|spine|spinal|ribs?|ankles?|knees?(?! wall)|legs?|arms?|wrists?|hip(?! roof)|femur|pelvis"
    r"|(his|her|my) (back|head|face|eyes?|hands?|foot|feet|shoulder)|dead(?! end)|died|fatal\w*|doa)\b",
    re.IGNORECASE,
)


def medical_texts(log: SafetyLog, entries: Sequence[Entry], spell_out: Callable[[str], str]) -> set[Text]:
    """Each such report, the line that held it, that line's edits, and any part of it kept by itself."""
    told = [
        (e.kind, e.text, e.began.entry_index) for e in log.declared if not isinstance(e, PublicEvacuation)
    ]
    told += [(each.report.kind, each.report.text, each.heard.entry_index) for each in log.possible.values()]
    if not told:
        return set()
    lines = {n: e.event for n, e in enumerate(entries) if isinstance(e.event, Heard) and e.event.how != "tap"}
    # How someone is doing is told in later lines, which raise no alarm of their own.
    since = entries[min(index for _, _, index in told)].at
    told += [("other", line.text, index) for index, line in lines.items() if entries[index].at >= since]
    found: set[Text] = set()
    for kind, text, index in told:
        words = spell_out(text)
        if kind == "injury" or _MEDICAL.search(words):
            found |= {text, *_other_copies(words, _input_around(entries, index), spell_out)}
    messages = {line.message for line in lines.values() if line.text in found} - {""}
    return (found | {line.text for line in lines.values() if line.message in messages}) - {""}


def _other_copies(words: str, entries: Sequence[Entry], spell_out: Callable[[str], str]) -> Iterator[Text]:
    """The line as it was heard, its parts, and a question or a refusal that quotes a medical word of it."""
    terms = {found[0] for found in _MEDICAL.finditer(words)}
    for event in (entry.event for entry in entries):
        if isinstance(event, Heard):
            if event.how != "tap" and words in spell_out(event.text):
                yield event.text
            continue
        for part in _strings(event.model_dump()):
            spelt = spell_out(part)
            if spelt != part and (spelt in words or any(term in spelt.replace(words, "") for term in terms)):
                yield part


def _input_around(entries: Sequence[Entry], index: int) -> Sequence[Entry]:
    """The entries that one input made. They share a time, and begin with the line as it was heard."""
    at, start, end = entries[index].at, index, index + 1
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
