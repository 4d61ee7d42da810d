"""The reader that hears every line first, talk included. It calls the other readers of life safety in order:

1. Certain harm raises the alarm.
2. The first of these that knows the line takes it: a standard order to evacuate or stop work, a call for law
   enforcement, an answer to a PAR.
3. Words of danger that none of those accounts for are acted on, or go to command as a possible emergency.
4. After an alarm, the rest of the line is read.

A private request for support is left alone.
"""

from contextlib import suppress
from functools import partial

from domain.model.values import Refused
from handlers.dialogue import addressing
from handlers.dialogue.reading import Reading
from handlers.language import distress
from handlers.language.danger_weighing import Heard
from handlers.language.danger_words import Kind
from handlers.subjects.notifications.law_calls import pass_on
from handlers.subjects.safety.readers import (
    after_alarm,
    calling_par,
    danger,
    debrief,
    evacuation,
    law_enforcement,
    missing,
    par,
)
from handlers.subjects.safety.readers.alarms import raise_alarm
from handlers.subjects.safety.readers.danger import LONGEST_READ
from handlers.subjects.safety.readers.findings import Found

_ACCOUNTED_FOR_BY: dict[Kind, Found] = {
    "withdrawal": Found.SAFETY_ORDER | Found.QUESTION,
    "missing": Found.ALARM | Found.SHORT_COUNT,
    "trapped": Found.ALARM | Found.SHORT_COUNT,
    "collapse": Found.ALARM | Found.SAFETY_ORDER,
    "other": Found.ALARM | Found.SHORT_COUNT | Found.SAFETY_ORDER | Found.CALL_FOR_LAW,
}
"""Any other kind, only by an alarm."""


def read(reading: Reading, line: str) -> Found:
    """For a line from someone enrolled."""
    found = _read(reading, line, only_danger=False)
    if Found.ALARM in found and Found.WHOLE_LINE not in found:
        reading.then(partial(after_alarm.read_the_rest, line=line[:LONGEST_READ]))
        found |= Found.WHOLE_LINE
    return found


def read_only_danger(reading: Reading, line: str) -> Found:
    """Does nothing that could be refused."""
    return _read(reading, line, only_danger=True)


def read_after_refusal(reading: Reading, line: str) -> Found:
    """The refusal undid all that the line had done, and must not silence a call for help."""
    undone = _would_find(reading, line)
    found = read_only_danger(reading, line)
    if not reading.old:
        if Found.CALL_FOR_LAW in undone and (
            heard := distress.hear(scan := reading.scan(line[:LONGEST_READ]))
        ):
            pass_on(reading, scan, heard)
    elif not found & Found.TOLD_COMMAND:
        if undone & (Found.ALARM | Found.SHORT_COUNT):
            found |= danger.report(reading, line, "missing")
        elif Found.CALL_FOR_LAW in undone:
            found |= danger.report(reading, line, "other")
    return found


def read_edit(reading: Reading, line: str) -> None:
    """An edit raises nothing by itself."""
    for each in () if debrief.is_private(reading, line[:LONGEST_READ]) else danger.heard_in(reading, line):
        danger.report(reading, line, each.kind)


def _would_find(reading: Reading, line: str) -> Found:
    with suppress(Refused):
        return _read(Reading.of(reading), line, only_danger=False)
    return Found.NOTHING


def _read(reading: Reading, whole: str, *, only_danger: bool) -> Found:
    here, found = reading.number, Found.NOTHING
    if debrief.is_private(reading, whole[:LONGEST_READ]):
        return found
    line = addressing.for_an_emergency(reading, whole[:LONGEST_READ])
    line = whole if len(whole) > LONGEST_READ else line
    heard = danger.heard_in(reading, line)
    for each in heard:
        # Someone missing is left to the PAR's reader, which can say from which crew.
        if each.kind != "missing":
            found |= _raise_if_certain(reading, line, each)
    if not only_danger:
        found |= _read_standard_forms(reading, line[:LONGEST_READ], found, heard)
    for each in sorted(heard, key=lambda each: each.kind != "withdrawal"):
        if found & _ACCOUNTED_FOR_BY.get(each.kind, Found.ALARM):
            continue
        if each.kind == "withdrawal" and (theirs := evacuation.incidents_led(reading)):
            # An old line that was undone is asked about as a whole.
            if not (only_danger and reading.old):
                found |= evacuation.read_withdrawal(reading, line, theirs, certain=each.certain)
        else:
            found |= _raise_if_certain(reading, line, each) or danger.report(reading, line, each.kind)
    if not found & (Found.WHOLE_LINE | Found.ALARM):
        reading.number = here
    return found | Found.WHOLE_LINE if heard and danger.activates_the_rit(reading, line) else found


def _read_standard_forms(reading: Reading, line: str, so_far: Found, heard: list[Heard]) -> Found:
    def read_order(words: str) -> Found:
        certain = any(each.kind == "withdrawal" and each.certain for each in heard)
        return evacuation.read_standard_order(reading, reading.scan(words), certain=certain)

    def read_counts(words: str) -> Found:
        return par.read_answers(reading, reading.scan(words), alarmed=Found.ALARM in so_far)

    def beside_a_call(words: str) -> Found:
        return so_far | (read_order(words) or read_counts(words))

    return (
        read_order(line)
        or law_enforcement.read_call(reading, reading.scan(line), beside_a_call)
        or read_counts(line)
        or (Found.NOTHING if so_far else missing.read_short_count(reading, line, heard))
        or (Found.NOTHING if so_far else calling_par.offer_in_talk(reading, reading.scan(line)))
    )


def _raise_if_certain(reading: Reading, line: str, heard: Heard) -> Found:
    if not heard.certain or heard.kind == "withdrawal" or heard.kind == "other":
        return Found.NOTHING
    return raise_alarm(reading, line, heard.kind)
