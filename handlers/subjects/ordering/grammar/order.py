"""The grammar of a whole order.

    order    = {filler | item | amendment | term}
    term     = mode | closest | SIDE side | WHEN | report to TEXT | for TEXT | with TEXT | note TEXT

Parsing never stops at an unknown word. It is set aside, so that it can be shown beside what was read.
"""

from datetime import datetime

from domain.model.resources import Need
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import read_when
from handlers.language.vocabulary import (
    ALSO,
    CAN_SEND,
    COURTESY,
    EN_ROUTE,
    FILLER,
    HERE,
    I_AM,
    JOINT,
    NEED,
    NEGATION,
    NOW,
    ONLY,
    ORDER_VERBS,
    PLEASE,
    QUESTION,
    RELEASE,
    UNDER_WAY,
    WE,
    WE_ARE,
)
from handlers.subjects.ordering.grammar import free_text
from handlers.subjects.ordering.grammar.items import read_items, read_team_type
from handlers.subjects.ordering.grammar.places import HARM, continues_a_reason
from handlers.subjects.ordering.grammar.stated_order import Draft, StatedItem, StatedOrder
from handlers.subjects.ordering.grammar.terms import AS_NOTED, CLOSEST, FORM_AT_SCENE, GATHER, MODE

_TELLING = (
    WE
    | WE_ARE
    | I_AM
    | ONLY
    | EN_ROUTE
    | UNDER_WAY
    | HERE
    | "at|on|staging|are|out|over|still|in staging|reporting at"
)
_ADDING = ALSO | PLEASE | "asap|at least"
_ASKS = NEED | "requesting|needs"
_AT_LEAST = any_of("at least")
_NOT_WANTED = any_of("neg on the|negative on the|no|dont need a|dont need an|dont need the|skip the")
_RELEASE = RELEASE | "send home"
_FEWER = ONLY | "still"
_SEE_IF = any_of("see if|ask if|check if")
_CAN_SEND = CAN_SEND | "has|have|can send us|has got"
_QUESTION = QUESTION | "can|could|do|does|is|are|should|shall|would you|how|when is|why|any|anyone"
_SIDE = table(
    {
        side: f"{side} side|{side}side|from the {side} side|from the {side}"
        for side in ("east", "west", "north", "south")
    }
)
_LABEL = table({"number": "request number", "designator": "designator"})
LONGEST_LABEL = 24
_LESS = any_of("no|without|minus|less|drop|but no|with no")
_LEADER = any_of("leader|the leader|a leader|leaders")


def read_order(scan: Scanner, now: datetime) -> StatedOrder:
    return _OrderParser(scan, now).read()


def read_terms(scan: Scanner, now: datetime) -> StatedOrder:
    """The rest of a line whose resource has been read already, as after "start TF6"."""
    return _OrderParser(scan, now, named=True).read()


class _OrderParser:
    def __init__(self, scan: Scanner, now: datetime, *, named: bool = False) -> None:
        self.scan, self.now, self.named = scan, now, named
        self.stated = StatedOrder()
        self.last: StatedItem | None = None
        self.amending: Draft | None = None
        self.asked_of: str | None = None
        self.unknown: list[tuple[int, int]] = []
        self.tells = False
        self.said_now: list[int] = []
        self.said_later: int | None = None

    @property
    def has_resource(self) -> bool:
        return self.named or bool(self.stated.drafts)

    def read(self) -> StatedOrder:
        scan, stated = self.scan, self.stated
        scan.skip(COURTESY)
        stated.is_question = bool(scan.sees(_QUESTION)) or any(word.plain == "?" for word in scan.words)
        while not scan.done:
            self.tells = self.tells or scan.sees(_TELLING) is not None
            if not (self._amendment() or self._negation() or self._term() or self._item() or self._filler()):
                self._set_aside(scan.at, scan.at + 1)
        stated.said_now = bool(self.said_now)
        stated.unknown = [scan.text(start, end) for start, end in self.unknown]
        units = [item for item in stated.wanted if isinstance(item.thing, Need) and item.thing.unit]
        stated.may_be_report = (self.tells or bool(units)) and not stated.has_verb
        if scan.finds(_ADDING, 0) and (not self.tells or scan.finds(_AT_LEAST, 0)):
            stated.may_be_report = False
        # In "Engine 1 to dispatch, need a tender", the unit is who is calling.
        stated.may_be_report |= (
            bool(units) and scan.finds(_ASKS, units[0].end) and not scan.finds(ORDER_VERBS, 0, units[0].start)
        )
        # "Call Engine 11 on TAC 2" asks for a word with them.
        if units and scan.word(units[0].start - scan.at - 1).plain == "call" and stated.notes:
            stated.is_question = True
        if self.said_later is not None and stated.drafts:
            self._tell_now_from_later(self.said_later)
        if stated.mode == "planned" and stated.report_at is None and self.has_resource:
            times = (f"tomorrow {clock}" for clock in ("06:00", "08:00", "18:00"))
            raise Unclear("Planned for when?", ((time, [f"{scan.line}, {time}"]) for time in times))
        return stated

    def _set_aside(self, start: int, end: int) -> None:
        if self.unknown and self.unknown[-1][1] == start:
            start = self.unknown.pop()[0]
        self.unknown.append((start, end))
        self.scan.at = end

    def _filler(self) -> bool:
        scan = self.scan
        start = scan.at
        self._see_if()
        if scan.at > start:
            return True
        if verb := scan.take(ORDER_VERBS):
            self.stated.has_verb = True
            before = scan.at
            agency = names.read_supplier(scan)
            if agency and verb in ("ask", "call", "page", "tone") and scan.eat("for"):
                self.asked_of = agency
            else:
                scan.at = before
            return True
        if scan.match(NOW):
            self.said_now.append(start)
            return True
        self.stated.may_be_fewer = self.stated.may_be_fewer or scan.sees(_FEWER) is not None
        return any(scan.match(words) for words in (FILLER, COURTESY, JOINT))

    def _see_if(self) -> None:
        """As in "see if Birch can send one", which may be the item before or one more."""
        scan, start = self.scan, self.scan.at
        agency = names.read_agency(scan) if scan.take(_SEE_IF) else None
        if not (agency and scan.take(_CAN_SEND)):
            scan.at = start
        elif self.last and scan.word(1).plain in ("", ",") and scan.eat("one"):
            what = scan.text(self.last.start, self.last.end)
            instead = scan.replacing(self.last.end, scan.at, f"from {agency}")
            also = scan.replacing(start, scan.at, f"1 from {agency}")
            choices = [(f"One, from {agency}", [instead]), (f"Two, one from {agency}", [also])]
            raise Unclear(f"One {what} or two?", choices)
        else:
            self.asked_of, self.stated.has_verb = agency, True

    def _negation(self) -> bool:
        """Nothing in the rest of a negated clause is ordered."""
        scan = self.scan
        if not (scan.sees(NEGATION) or scan.sees(_RELEASE)):
            return False
        self.stated.negated = True
        end = next(
            (i for i in range(scan.at, len(scan.words)) if scan.words[i].plain == ","), len(scan.words)
        )
        start = scan.at
        scan.match(_NOT_WANTED)
        found = scan.thing() if scan.at > start else None
        if found and found.end == end and len(found.meanings) == 1 and isinstance(found.meanings[0], Need):
            self.stated.not_wanted.append(found.meanings[0])
        self._set_aside(start, end)
        return True

    def _item(self) -> bool:
        scan, start = self.scan, self.scan.at
        items = read_items(scan, self.last)
        if not items:
            return False
        # Two items with nothing between them: "2 3 engines", "tender 2 engines", "ladder tender".
        if self.last and self.last.end == start and not (self.last.counted and items[0].counted):
            self._set_aside(start, scan.at)
            return True
        # "Engine/tender" is one rig that does both, or either, but hardly one of each.
        if self.last and self.last.end == start - 1 and scan.words[start - 1].plain == "/":
            self._set_aside(start, scan.at)
            return True
        # The same item twice is more often pasted twice than wanted twice.
        first = items[0]
        if not first.more and any(
            (w.thing, w.count) == (first.thing, first.count) for w in self.stated.wanted
        ):
            self._set_aside(start, scan.at)
            return True
        for item in items:
            self._add(item)
        return True

    def _add(self, item: StatedItem) -> None:
        self.last = item
        self.stated.notes += item.notes
        drafts = self.stated.drafts
        if isinstance(item.thing, str):
            drafts.append(Draft(package=item))
            self.amending = None
            return
        if self.asked_of and not item.thing.agency:
            item.thing = item.thing.model_copy(update={"agency": self.asked_of})
        draft = self.amending or next((draft for draft in drafts if draft.package is None), None)
        if draft is None:
            drafts.append(draft := Draft())
        draft.items.append(item)

    def _lists_its_make_up(self, draft: Draft) -> bool:
        """As in "task force, 3 engines and a tender", where the plan gives a task force no make-up."""
        scan, start = self.scan, self.scan.at
        if not draft.package or draft.items or scan.plan.packages[str(draft.package.thing)].parts:
            return False
        if scan.plan.packages[str(draft.package.thing)].like_units or draft.package.types:
            return False
        listed = scan.eat(",", ":") and scan.word().plain != "and"
        items = read_items(scan, None) if listed else []
        if not items or not isinstance(first := items[0].thing, Need) or first.kind != "engine":
            scan.at = start
            return False
        self.amending, draft.whole_make_up = draft, True
        for item in items:
            self._add(item)
        return True

    def _amendment(self) -> bool:
        scan, start = self.scan, self.scan.at
        draft = self.stated.drafts[-1] if self.stated.drafts else None
        if draft is None or draft.package is None:
            return False
        if scan.take(_LESS):
            if scan.take(_LEADER):
                draft.no_leader = True
                return True
            count = 1 if scan.eat("a", "an") else scan.number()
            scan.eat("the", "any")
            found = scan.thing()
            if found and len(found.meanings) == 1 and isinstance(need := found.meanings[0], Need):
                fewer = scan.words[start].plain in ("minus", "less", "drop") or (count or 0) > 1
                draft.without.append((need, count if fewer else None))
                scan.at = found.end
                return True
        elif scan.word().plain in ("of", "with", "plus", "+", "but", "add"):
            joint = scan.word().plain
            scan.at += 1
            scan.eat("with", "only", "just")
            if scan.take(_LEADER):
                return True
            if joint == "of" and read_team_type(scan, draft.package):
                return True
            if items := read_items(scan, None):
                self.amending = draft
                draft.whole_make_up = draft.whole_make_up or joint == "of"
                for item in items:
                    item.more = item.more or joint in ("plus", "+", "add")
                    self._add(item)
                return True
        elif self._lists_its_make_up(draft) or (scan.eat("and") and scan.match(_LEADER)):
            return True
        scan.at = start
        return False

    def _term(self) -> bool:
        scan, stated, start = self.scan, self.stated, self.scan.at
        if mode := scan.take(MODE):
            if stated.mode not in (None, mode):
                self._set_aside(start, scan.at)
            stated.mode = stated.mode or mode
        elif scan.take(CLOSEST):
            stated.closest = True
        elif scan.take(FORM_AT_SCENE):
            stated.form_at_scene = True
        elif (label := scan.sees(_LABEL)) and scan.word(label.end - start).plain.startswith('"'):
            scan.at = label.end + 1
            setattr(stated, label.meanings[0], scan.text(label.end, scan.at)[:LONGEST_LABEL])
        elif side := scan.take(_SIDE):
            stated.side = side
        elif where := free_text.read_position(scan):
            stated.report_to = ", ".join(filter(None, [stated.report_to, where]))
        elif (
            scan.take(AS_NOTED)
            or free_text.read_channel(scan)
            or (self.has_resource and free_text.read_phone(scan))
        ):
            stated.notes.append(scan.text(start, scan.at))
        elif when := self._when():
            if stated.report_at or stated.mode not in (None, "planned"):
                self._set_aside(start, scan.at)
            else:
                stated.report_at, self.said_later = when, start
        else:
            return self.has_resource and self._free_text()
        return True

    def _when(self) -> datetime | None:
        scan, start = self.scan, self.scan.at
        scan.take(GATHER)
        scan.eat("at", "on", "for", "by")
        named, scan.at = free_text.sees_a_name(scan) and scan.word().plain.isalpha(), start
        return None if named else read_when(scan, self.now, GATHER)

    def _free_text(self) -> bool:
        stated, start = self.stated, self.scan.at
        in_a_reason = self._in_a_reason()
        found = free_text.read_free_text(self.scan, stated, self.now)
        if found is None:
            return False
        if found.is_place and in_a_reason:
            self._set_aside(start, self.scan.at)
        elif found.doubted or (found.is_place and stated.report_to):
            self._set_aside(start, self.scan.at)
            if found.is_place and not (stated.report_to or found.is_time):
                stated.doubted_place = stated.doubted_place or found.text
        elif found.is_place:
            stated.report_to = found.text
        elif found.text:
            stated.notes.append(found.text)
        return True

    def _in_a_reason(self) -> bool:
        """As in "he has a cut to the head". One stray word, as in "hurry to the top", makes no reason."""
        scan = self.scan
        start, end = self.unknown[-1] if self.unknown else (0, 0)
        if end != scan.at or scan.word().plain not in ("to", "on"):
            return False
        return (end - start > 1 or scan.sees(HARM, -1) is not None) and continues_a_reason(scan)

    def _tell_now_from_later(self, later: int) -> None:
        """As in "2 tenders now and 2 engines at 0600", where one time for all would hold the tenders back."""
        scan, stated = self.scan, self.stated
        marks = sorted([later, *self.said_now])
        starts = [item.start for item in stated.wanted]
        second = next((start for start in starts if start > marks[0] > min(starts)), None)
        if second is None and marks[0] < min(starts) < marks[-1] < max(starts):
            second = marks[-1]
        stated.mixed_times = bool(self.said_now) or second is not None
        if second is not None:
            stated.halves = (scan.text(0, second), scan.text(second))
