"""Reads a loosely worded line as plain forms, which are carried out if it is sure of them, or else offered.

What no clause accounts for is a remark. It is kept as text, unless it could change the meaning.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, product

from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated, restate
from handlers.dialogue.incident_names import open_names
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS
from handlers.language import slips
from handlers.language.clauses import Line, may_matter
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.wording import listed, sentence
from handlers.subjects.conversation.likeliest import likeliest_commands
from handlers.subjects.units.clauses.naming import parts_of

MOST_WORDS = 80
MOST_WAYS = 6
USUAL_WAYS = 4
ReadsPlainly = Callable[[Context, str], bool]
_QUOTES = str.maketrans('"“”„', "''''")


@dataclass(frozen=True)
class Restatement:
    line: Line
    clauses: list[Restated]
    doubted: bool

    @property
    def sure(self) -> bool:
        return not self.doubted and all(each.sure and len(each.ways) == 1 for each in self.clauses)

    @property
    def acts_in_talk(self) -> bool:
        return self.sure and all(each.safe_in_talk for each in self.clauses)

    @property
    def has_remarks(self) -> bool:
        return any(self.line.remarks())

    @property
    def merit(self) -> tuple[bool, int, bool]:
        """The more of the line is understood, the higher."""
        unread = sum(not self.line.parts[index].has("SMALL", ",") for index in chain(*self.line.remarks()))
        unread += sum(self.line.parts[index].has("WORD") for index in self.line.used)
        uncounted = sum(part.has("BARE") and part.has("PLURAL") for part in self.line.parts)
        return bool(self.clauses), -unread - uncounted, self.sure

    def leaves_unread(self, word: int) -> bool:
        unread = (self.line.parts[i] for i in chain(*self.line.remarks()) if i not in self.line.harmless)
        return any(part.start <= word < part.end and not part.has("SMALL") for part in unread)

    def ways(self, *, with_remarks: bool = False) -> list[list[str]]:
        """Each whole reading, the likeliest first."""
        remarks = self._remarks() if with_remarks else {}

        def forms(index: int, way: list[str]) -> list[str]:
            remark = self.clauses[index].with_remark.format(remarks[index]) if index in remarks else ""
            return [*way[:-1], way[-1] + remark]

        note = [f"note {remarks[None]}"] if None in remarks else []
        ways = islice(product(*(each.ways for each in self.clauses)), MOST_WAYS)
        return [[*dict.fromkeys(chain(*map(forms, range(len(way)), way))), *note] for way in ways]

    def _remarks(self) -> dict[int | None, str]:
        """Each goes with the nearest clause that takes one, or else is a note. Quoted, it is never read."""
        takers = [index for index, each in enumerate(self.clauses) if each.with_remark]
        texts: dict[int | None, list[str]] = {}
        for remark in self.line.remarks():
            earlier = [index for index in takers if self.clauses[index].at <= remark.start]
            taker = next(chain(reversed(earlier), takers), None)
            texts.setdefault(taker, []).append(self.line.text(remark.start, remark.stop).rstrip(".!"))
        return {taker: f'"{", ".join(each).translate(_QUOTES)}"' for taker, each in texts.items()}


def restatement_of(context: Context, scan: Scanner, reads_plainly: ReadsPlainly) -> Restatement | None:
    """A guess at a slip, or at where a phrase ends, is taken only if more of the line is then understood."""
    if len(scan.words) > MOST_WORDS:
        return None
    typed = best = _restatement(context, Line(scan, parts_of(context, scan)), reads_plainly)
    phrases = (typed.line.parts[index] for index in chain(*typed.line.remarks()))
    for part in islice((each for each in phrases if each.may_be_two), USUAL_WAYS):
        other = _restatement(context, Line(scan, parts_of(context, scan, apart=part.start)), reads_plainly)
        best = other if other.merit > best.merit else best
    for guess in slips.guesses(scan, typed.line.parts):
        other = _restatement(context, Line(guess, parts_of(context, guess)), reads_plainly)
        if other.merit > best.merit and (other := _if_borne_out(other, scan)).merit > best.merit:
            best = other
    return best if best.clauses else None


def _restatement(context: Context, line: Line, reads_plainly: ReadsPlainly) -> Restatement:
    if clauses := restate(Reading.of(context), line):
        clauses = sorted([*clauses, *_other_commands(context, line, reads_plainly)], key=lambda each: each.at)
    unread = (i for i in chain(*line.remarks()) if i not in line.harmless and not line.parts[i].has("SMALL"))
    doubted = line.doubted or any(may_matter(line, index) for index in unread)
    return Restatement(line, clauses, doubted or _names_another_incident(context, line))


def _if_borne_out(guessed: Restatement, typed: Scanner) -> Restatement:
    """Every changed word must be in a clause. One that runs into other unknown words is only proposed."""
    line, changed = guessed.line, {*guessed.line.scan.words} - {*typed.words}
    places = [
        i
        for i, part in enumerate(line.parts)
        if not changed.isdisjoint(line.scan.words[part.start : part.end])
    ]
    # A kind needs a count or a verb to bear it out, or "no rush" would ask for a brush truck.
    if any(
        line.parts[index].has("BARE", "DEFINITE")
        and not line.at(line.before(index)).has("ASK", "ONLY", "GIVE", "CANCEL", "RELEASE", "LET", "MARK")
        and not line.at(line.after(index + 1)).has("STATUS")
        for index in places
    ):
        return Restatement(line, [], doubted=True)
    if any(index not in line.used and not line.parts[index].has("SMALL") for index in places):
        return Restatement(line, [], doubted=True)
    unknown = {*line.unread("WORD")} - {*line.unread("SIZE_UP")}
    beside = any(not unknown.isdisjoint((line.before(index), line.after(index + 1))) for index in places)
    return Restatement(line, guessed.clauses, guessed.doubted or beside)


def _names_another_incident(context: Context, line: Line) -> bool:
    """It may be the one that is meant, or only a place."""
    if any(part.has("incident") and line.at(at + 1).has("NUM") for at, part in enumerate(line.parts)):
        return True
    starts = (part.start for part in line.parts if part.has("INCIDENT"))
    named = {
        number
        for at in starts
        if (found := open_names(context).match(line.scan.words, at))
        for number in found.meanings
    }
    likely = (
        {context.number} if context.number else {incident.number for incident in context.likely_incidents()}
    )
    return bool(named) and (named != likely or len(named) > 1)


def _other_commands(context: Context, line: Line, reads_plainly: ReadsPlainly) -> Iterator[Restated]:
    """As the second half of "need 2 tenders, set staging the school", which is plain already."""
    for remark in [*line.remarks()]:
        for start in (index for index in remark if line.at(index - 1).has(",", "AND")):
            first, end = line.parts[start], min(line.sentence(start).stop, remark.stop)
            begins = VERBS.match(line.scan.words, first.start) or first.has("UNIT", "DETAIL")
            if (
                not begins
                or first.has("SMALL")
                or start in line.harmless | line.used
                or first.has("CANCEL", "RELEASE")
                or end - start < 2
            ):
                continue
            trial, text = Reading.of(context), line.text(start, end).removesuffix(" and")
            with suppress(Refused):
                if reads_plainly(trial, text) and trial.outcome == "done" and trial.only_commands:
                    line.used |= {*range(start, end)}
                    yield Restated(start, [[text]])


def carry_out(context: Context, restated: Restatement, reads_plainly: ReadsPlainly) -> None:
    """Each form is read when those before it are done. A refusal of any undoes them all."""
    here = context.number

    def read(later: Context, form: str) -> None:
        later.number, later.overheard = here or later.number, False
        if not reads_plainly(later, form):
            raise NotUnderstood(
                f"I read that as “{form}”, which I cannot do. Nothing was done.", "Type: help"
            )

    first, *rest = restated.ways(with_remarks=True)[0]
    read(context, first)
    for form in rest:
        context.then(partial(read, form=form))


def ask_if_meant(context: Context, typed: str, restated: Restatement, lead: str = "") -> None:
    context.ordering = any(each.orders for each in restated.clauses)
    ways, meanings = restated.ways(), restated.ways(with_remarks=True)
    pick = yes if len(ways) == 1 else choice
    choices = [pick(context, _label(way), meaning) for way, meaning in zip(ways, meanings, strict=True)]
    others = [way for way in likeliest_commands(context, restated.line.parts) if way not in ways]
    choices += [choice(context, _label(way), way) for way in others[: max(0, USUAL_WAYS - len(ways))]]
    if context.county.open_incidents and not context.overheard:
        choices.append(choice(context, "Pass it on as talk", [f"say {typed}"]))
    unread = listed(f"“{restated.line.text(each.start, each.stop)}”" for each in restated.line.remarks())
    question = f"Do you mean: {'; '.join(ways[0])}?" if len(ways) == 1 else "Which do you mean?"
    title = "" if context.ordering else restated.clauses[0].not_yet
    ask(
        context,
        typed,
        f"{lead}{title} {question}".strip(),
        choices,
        [f"Not understood: {unread}"] if unread else [],
    )


def _label(way: Sequence[str]) -> str:
    return sentence("; ".join(way))
