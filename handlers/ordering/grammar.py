"""The grammar of a whole order.

    order    = {filler | item | amendment | term}
    term     = mode | closest | SIDE side | WHEN | report to TEXT | for TEXT | with TEXT | note TEXT

Reading never stops at a strange word. It is set aside, so that it can be shown beside what was read.
"""

from dataclasses import dataclass, field
from datetime import datetime

from domain.plan import Mode
from domain.resources import Need
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.positions import POSITION
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.language.times import read_when
from handlers.ordering.items import Wanted, read_items, sees_thing

ORDER_VERBS = any_of(
    "need|needs|needed|needing|want|request|requesting|req|order|send|start|get|give me|gimme|call|call for|"
    "call out|turn out|tone|tone out|page|page out|dispatch|roll|add|ask|ask for|could use|can use|launch"
)
_FILLER = any_of(
    "i|we|well|ill|im|were|we are|i am|me|us|will|gonna|going to|id like|i would like|would like|to have|"
    "also|too|as well|at least|now|right now|asap|right away|stat|immediately|urgent|urgently|quick|quickly|"
    "here|out here|over here|up here|my way|our way|this way|enroute|en route|rolling|coming|started|"
    "to respond|in the air|on this|on this one|when you can|then|mutual aid|only|just|can you|could you|"
    "can u|can i|can we|could i|could we|can i have|can we have|?|:"
)
_TELLING = any_of("at|on|here|enroute|en route|rolling|coming|started|staging|we|were|i|im|are|only|just")
_ADDING = any_of("also|too|as well|please|pls|plz|asap")
_SEE_IF = any_of("see if|ask if|check if")
_CAN_SEND = any_of("can send|can spare|has|have|can send us|has got")
_JOINT = any_of(",|and|+|plus")
NEGATION = any_of(
    "no|not|dont|do not|neg|negative|never|wont|cant|doesnt|didnt|cancel|disregard|hold|hold off|stop|"
    "without|except|scratch|nevermind|never mind|enough|forget|skip|nope|unless|instead|stand down"
)
_DOUBT = any_of(
    "if|maybe|might|may need|possibly|probably|standby|stand by|later|or|should|in case|whether|minutes|min|"
    "mins|hour|hours|hr|hrs|morning|next week"
)
_QUESTION = any_of(
    "can|could|do|does|did|is|are|should|shall|would you|how|what|who|where|when is|why|any|anyone"
)
_MODE = table(
    {
        "initial_attack": "initial attack|ia",
        "immediate": "immediate need|immediate|immed|immed need",
        "planned": "planned need|planned",
    },
    slips=True,
)
_CLOSEST = any_of("closest|nearest|the closest|the nearest|closest available|closest units|closest first")
_SIDE = table(
    {
        side: f"{side} side|{side}side|from the {side} side|from the {side}"
        for side in ("east", "west", "north", "south")
    }
)
_AS_NOTED = any_of("form at scene|form at the scene|form on scene|code 2|code 3")
_REPORT_TO = any_of(
    "report to|reporting to|report at|respond to|stage at|staging at|staging|meet at|"
    "assemble|assemble at|rally|rally at"
)
_TO = any_of("to|at|on")
_TASK = any_of(
    "set|fill|shuttle|relieve|protect|help|assist|run|work|supply|transport|establish|cut|mop|handle|replace|"
    "support|hold|check|search|pump|draft|block|back|do|take|bring|get|be"
)
_NOTE = any_of("note|bring|for|with")
_ROAD = any_of("road|rd|cr|fm|rm|hwy|highway|route|rt|box|mile|lot|#")
_SMALLEST_ROAD = 20
_CALL = any_of("call|call me|call back|callback|contact|phone|cell|my cell|at|on|is|:")
_LESS = any_of("no|without|minus|less|drop|but no|with no")
_LEADER = any_of("leader|the leader|a leader|leaders")


@dataclass
class Draft:
    """One request in the making: a package with its changes, or the single resources of the line."""

    package: Wanted | None = None
    items: list[Wanted] = field(default_factory=list)
    whole_make_up: bool = False
    without: list[Need] = field(default_factory=list)
    no_leader: bool = False


@dataclass
class Reading:
    drafts: list[Draft] = field(default_factory=list)
    mode: Mode | None = None
    report_at: datetime | None = None
    report_to: str = ""
    notes: list[str] = field(default_factory=list)
    closest: bool = False
    side: str = ""
    has_verb: bool = False
    negated: bool = False
    is_question: bool = False
    may_be_report: bool = False
    """With no verb, "2 engines on scene" and "Engine 1, Brush 1" tell as readily as they ask."""
    unknown: list[str] = field(default_factory=list)

    @property
    def wanted(self) -> list[Wanted]:
        return [item for draft in self.drafts for item in (draft.package, *draft.items) if item]


def read_order(scan: Scanner, now: datetime) -> Reading:
    return _OrderReader(scan, now).read()


class _OrderReader:
    def __init__(self, scan: Scanner, now: datetime) -> None:
        self.scan, self.now = scan, now
        self.reading = Reading()
        self.last: Wanted | None = None
        self.amending: Draft | None = None
        self.asked_of: str | None = None
        self.unknown: list[tuple[int, int]] = []

    def read(self) -> Reading:
        scan, reading = self.scan, self.reading
        scan.skip(COURTESY)
        reading.is_question = bool(scan.sees(_QUESTION)) or any(word.plain == "?" for word in scan.words)
        while not scan.done:
            if not (self._amendment() or self._negation() or self._term() or self._item() or self._filler()):
                self._set_aside(scan.at, scan.at + 1)
        reading.unknown = [scan.text(start, end) for start, end in self.unknown]
        units = [item for item in reading.wanted if isinstance(item.thing, Need) and item.thing.unit]
        reading.may_be_report = not reading.has_verb and (
            scan.finds(_TELLING, 0) or (bool(units) and not scan.finds(_ADDING, 0))
        )
        if reading.mode == "planned" and reading.report_at is None and reading.drafts:
            times = (f"tomorrow {clock}" for clock in ("06:00", "08:00", "18:00"))
            raise Unclear("Planned for when?", ((time, [f"{scan.line}, {time}"]) for time in times))
        return reading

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
            self.reading.has_verb = True
            before = scan.at
            agency = names.read_agency(scan)
            if agency and verb in ("ask", "call", "page", "tone") and scan.eat("for"):
                self.asked_of = agency
            else:
                scan.at = before
            return True
        return any(scan.match(words) for words in (_FILLER, COURTESY, _JOINT))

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
            self.asked_of, self.reading.has_verb = agency, True

    def _negation(self) -> bool:
        """Nothing in the rest of a negated clause is ordered."""
        scan = self.scan
        if not scan.sees(NEGATION):
            return False
        self.reading.negated = True
        end = next(
            (i for i in range(scan.at, len(scan.words)) if scan.words[i].plain == ","), len(scan.words)
        )
        self._set_aside(scan.at, end)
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
        # The same item twice is more often pasted twice than wanted twice.
        first = items[0]
        if not first.more and any(
            (w.thing, w.count) == (first.thing, first.count) for w in self.reading.wanted
        ):
            self._set_aside(start, scan.at)
            return True
        for item in items:
            self._add(item)
        return True

    def _add(self, item: Wanted) -> None:
        self.last = item
        self.reading.notes += item.notes
        drafts = self.reading.drafts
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

    def _amendment(self) -> bool:
        scan, start = self.scan, self.scan.at
        draft = self.reading.drafts[-1] if self.reading.drafts else None
        if draft is None or draft.package is None:
            return False
        if scan.take(_LESS):
            if scan.take(_LEADER):
                draft.no_leader = True
                return True
            scan.eat("the", "a", "an", "any")
            found = sees_thing(scan)
            if found and len(found.meanings) == 1 and isinstance(need := found.meanings[0], Need):
                draft.without.append(need)
                scan.at = found.end
                return True
        elif scan.word().plain in ("of", "with", "plus", "+", "but", "add"):
            joint = scan.word().plain
            scan.at += 1
            scan.eat("with", "only", "just")
            if scan.take(_LEADER):
                return True
            if items := read_items(scan, None):
                self.amending = draft
                draft.whole_make_up = draft.whole_make_up or joint == "of"
                for item in items:
                    item.more = item.more or joint in ("plus", "+", "add")
                    self._add(item)
                return True
        elif scan.eat("and") and scan.match(_LEADER):
            return True
        scan.at = start
        return False

    def _term(self) -> bool:
        scan, reading, start = self.scan, self.reading, self.scan.at
        if mode := scan.take(_MODE):
            if reading.mode not in (None, mode):
                self._set_aside(start, scan.at)
            reading.mode = reading.mode or _as_mode(mode)
        elif scan.take(_CLOSEST):
            reading.closest = True
        elif side := scan.take(_SIDE):
            reading.side = side
        elif where := self._position():
            reading.report_to = ", ".join(filter(None, [reading.report_to, where]))
        elif scan.take(_AS_NOTED) or self._channel() or (reading.drafts and self._phone()):
            reading.notes.append(scan.text(start, scan.at))
        elif when := read_when(scan, self.now):
            if reading.report_at or reading.mode not in (None, "planned"):
                self._set_aside(start, scan.at)
            else:
                reading.report_at = when
        else:
            return bool(reading.drafts) and self._free_text()
        return True

    def _position(self) -> str | None:
        """Pasted coordinates or a map link, kept as typed so that the crews can open it."""
        scan, start = self.scan, self.scan.at
        if not scan.match(_REPORT_TO):
            scan.match(_TO)
        begins = scan.word().start
        found = POSITION.match(scan.line, begins)
        if found is None:
            scan.at = start
            return None
        while not scan.done and scan.word().start < found.end():
            scan.at += 1
        return found[0].rstrip(")")

    def _phone(self) -> bool:
        scan, start = self.scan, self.scan.at
        scan.skip(_CALL)
        digits = sum(character.isdigit() for character in scan.word().plain)
        scan.at = scan.at + 1 if digits in (7, 10, 11) and scan.word().plain[0] in "(+0123456789" else start
        return scan.at > start

    def _channel(self) -> bool:
        scan, start = self.scan, self.scan.at
        scan.eat("on")
        words = any_of("|".join(("channel", *scan.plan.activation.channel_words)))
        led = scan.at
        scan.skip(words)
        if scan.at == led or sees_thing(scan, 1) or scan.number() is None:
            scan.at = start
        return scan.at > start

    def _free_text(self) -> bool:
        scan, reading, start = self.scan, self.reading, self.scan.at
        filler = scan.sees(_FILLER)
        lead = scan.sees(_REPORT_TO) or scan.sees(_TO) or scan.sees(_NOTE)
        if lead is None or (filler and filler.end > lead.end):
            return False
        word = lead.meanings[0]
        is_place = not scan.sees(_NOTE) and not (word == "to" and scan.sees(_TASK, 1))
        scan.at = lead.end
        scan.eat(":")
        if word == "staging" and scan.word().plain in ("", ","):
            scan.at = start
        body = scan.at
        thing = sees_thing(scan, scan.word().number is not None or scan.word().plain in ("a", "an"))
        if word == "with" and thing and thing.meanings != (Need(kind="crew"),):
            return True  # "2 engines with a tender": the tender is the next item
        scan.at += 1
        while not scan.done and not self._text_ends():
            scan.at += 1
        scan.at = min(scan.at, len(scan.words))

        text = scan.text(body if is_place or word == "note" else start, scan.at)
        text = text if scan.word(-1).plain.startswith('"') else text.rstrip(".!")
        if (
            body >= scan.at
            or not text
            or self._hides_something(body, scan.at)
            or (is_place and reading.report_to)
        ):
            self._set_aside(start, scan.at)
        elif is_place:
            reading.report_to = text
        else:
            reading.notes.append(text)
        return True

    def _text_ends(self) -> bool:
        scan, here = self.scan, self.scan.at
        if scan.word().plain in (",", "?", "asap", "please", "pls", "plz", "thanks", "now") or scan.word(
            -1
        ).plain.startswith('"'):
            return True
        if any(scan.sees(terms) for terms in (_MODE, _CLOSEST, _AS_NOTED, _NOTE)):
            return True
        if scan.word().plain != "staging" and scan.sees(_REPORT_TO):
            return True
        if scan.word().plain == "to" and not self.reading.report_to:
            return True
        try:
            if self._position() or self._channel() or self._phone():
                return True
            if scan.match(_JOINT) or scan.sees(ORDER_VERBS):
                scan.skip(_FILLER, ORDER_VERBS)
                # "and a foam trailer" is one more thing wanted, even if it is not understood.
                number, alone = scan.word().number, scan.word(1).plain in ("", ",")
                road = alone and (number or 0) >= _SMALLEST_ROAD
                quantity = scan.word().plain in ("a", "an", "another") or (number is not None and not road)
                return bool(read_items(scan, self.last)) or quantity
            # Within a place, "County Road 0210" and "Sun City" give no time.
            if scan.word().plain == "sun" or (
                scan.word().digits is not None and scan.word(1).plain in ("", ",")
            ):
                return scan.word().plain.startswith("0") and not scan.sees(_ROAD, -1) and self._sees_time()
            return self._sees_time()
        finally:
            scan.at = here

    def _sees_time(self) -> bool:
        return read_when(self.scan, self.now) is not None

    def _hides_something(self, start: int, end: int) -> bool:
        """Whether free text holds what may be another item, a condition or a change of mind."""
        scan = self.scan
        task = start + bool(scan.sees(_TASK, start - scan.at))
        if scan.finds(NEGATION, task, end) or scan.finds(_DOUBT, start, end):
            return True
        for index in range(start, end - 1):
            word, after = scan.words[index], scan.words[index + 1]
            counts = word.number is not None or word.plain in ("another", "more")
            if (
                counts
                and (sees_thing(scan, index + 1 - scan.at) or after.plain == "type")
                and after.plain != "st"
            ):
                return True
            if word.plain == "x" and after.number is not None:
                return True
        return False


def _as_mode(name: str) -> Mode:
    return "initial_attack" if name == "initial_attack" else "planned" if name == "planned" else "immediate"
