"""Tells a call for help, or any word of danger, from one that is denied, supposed or only spoken of."""

from dataclasses import replace

from handlers.language import danger_settings as qualifiers
from handlers.language.danger_clauses import Clause
from handlers.language.danger_subjects import ABOUT, IS_NOW, OURS
from handlers.language.danger_weighing import Heard
from handlers.language.danger_words import Harm, words_in

ONE = words_in("a|an|one|two|three|1|2|3|another")
_QUOTES = words_in("the|say|said|call|called|hear|heard|hearing|yell|transmit")
_NONE = words_in("none|zero|0|nil|negative")
_SENDS = words_in("send|sending|sent|need|want|put|bring|bringing|move|take|walk")
_WHITHER = words_in("to|the|here|there|at|on|by|with")


def call_at(clause: Clause, at: int, harm: Harm) -> Heard | None:
    meanings, text, following = clause.meanings, clause.text(at), clause.text(at + 1)
    if meanings.count(harm) > 1 and not {"training", "another day"} & {*meanings[: at + 3]}:
        first = meanings.index(harm)
        if following == text or "supposing" not in meanings[: at + 3]:
            return Heard(harm.kind, certain=clause.text(first - 1) not in _QUOTES)
    if "over" in (clause.next_to(at, -1), clause.next_to(at, 1)) and (at or meanings[-1] == "over"):
        return None
    before = clause.beside(at, -1)
    governed_by = "" if before is None else clause.text(before)
    if text.endswith(" down") and following in _WHITHER and governed_by in _SENDS:
        return None  # "send one firefighter down to the hydrant"
    lead = at - 1 - (clause.text(at - 1) in ONE)
    is_short_handed = lead < at - 1 and clause.text(lead) in ("are", "were", "im", "am", "running", "be")
    if text.endswith(" down") and is_short_handed and clause.text(lead - 1) != "there":
        return None  # "we are a man down"
    spoken_of = clause.text(lead) in ABOUT or following in qualifiers.OF_A_CALL.split("|")
    goes_on = text.endswith(" down") and (following in ("to", "the") or governed_by in _SENDS)
    doubted = "doubt" in meanings[:at] + meanings[-1:] or (text != "mayday" and is_about_staffing(clause))
    found = Heard(
        harm.kind, not (spoken_of or goes_on or doubted), of_a_responder=not (spoken_of and text == "mayday")
    )
    # "Mayday if anyone can hear" supposes nothing, and nor does "mayday at the training tower".
    leads = at == 0 and clause.next_to(0, 1) not in ("training", "another day")
    if clause.text(at - 2) in ("call", "declare", "theres", "hear") and "if" in map(clause.text, range(at)):
        return None  # "if you get lost call a mayday"
    return if_real(clause, at, found) or (replace(found, certain=False) if leads else None)


def if_real(clause: Clause, at: int, found: Heard) -> Heard | None:
    """Nothing, if it is denied, supposed or of another day. If that is not plain, it is still possible."""
    if _is_denied(clause, at):
        return None
    meanings, supposings = clause.meanings, clause.supposings_before(at)
    another_day, training = clause.is_about("another day"), clause.is_about("training")
    if not (supposings or another_day or training):
        return found
    stated = found.certain or (found.of_a_responder and found.kind == "withdrawal")
    if supposings:
        # In "if you get this we are trapped", the "if" is about something else.
        between = (place for place in range(supposings[-1] + 1, at) if not clause.is_link(place))
        stated = stated and any(meanings[place] not in (*OURS, "every crew") for place in between)
    if found.kind == "withdrawal":
        stated = stated and clause.text(len(meanings) - 1) == "now"
    elif another_day or (training and found.kind == "mayday"):
        stated = stated and (clause.text(at - 1) in IS_NOW or clause.text(at).split()[0] in IS_NOW)
    return replace(found, certain=False) if stated else None


def _is_denied(clause: Clause, at: int) -> bool:
    who = ("responder", "structure", "apparatus")
    subject = next((place for place in (at - 1, at - 2) if clause.meaning(place) in who), None)
    # In "negative captain is down", the first word answers something else.
    answers = subject == at - 2 and clause.text(at - 3) in ("negative", "neg")
    of_nobody = subject is not None and clause.meaning(subject - 1) == "denial" and not answers
    rest = [part.text for part in (*clause.parts[at + 1 : at + 4], *clause.after[:2]) if part.text != ":"]
    is_a_tally = clause.text(at) in ("injuries", "injury", "injured") and bool(rest) and rest[0] in _NONE
    return clause.next_to(at, -1) == "denial" or of_nobody or (is_a_tally and rest[1:2] in ([], ["reported"]))


def is_about_staffing(clause: Clause) -> bool:
    return any(part.meaning == "staffing" for part in (*clause.before, *clause.parts, *clause.after))
