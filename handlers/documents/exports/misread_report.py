"""Writes the misread lines as text for the admin who must teach the plan its county's words."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from domain.model.county import County
from domain.model.incident import Incident
from handlers.documents.folds.misread_lines import MisreadLine
from handlers.documents.formatting import LINE_BREAK, text_file
from handlers.language.words import plain_words

MOST_WORDS = 30
LONGEST_PHRASE = 4
LONGEST_LINE = 400

Phrase = tuple[str, ...]

_HOW_TO = """\
To teach Toneout a word, add it to county.toml with the plain words that it stands for:

    [local_words]
    "big red" = "Birch Engine 11"
    "in the barn" = "available"
    "10-17" = "enroute"

Then run toneout check, and type reload in chat. What people chose is a guide to what they meant."""


def as_text(
    lines: Sequence[MisreadLine],
    county: County,
    incident: Incident | None,
    unknown_in: Callable[[str], Iterable[Phrase]],
) -> str:
    """`unknown_in` gives the runs of words in a line that today's plan does not know."""
    lines = [line for line in lines if incident is None or incident.number in line.incidents]
    alike: dict[Phrase, list[MisreadLine]] = defaultdict(list)
    for line in reversed(lines):
        alike[plain_words(line.text)].append(line)
    scope = f"incident {incident.number}, {incident.name}" if incident else county.plan.name
    out = [f"Misread lines: {scope}", ""]
    if not lines:
        return text_file([*out, "No line has drawn a question about its wording, or gone not understood."])
    out += [f"Lines that drew a question or were not understood: {len(lines)}. Different ones: {len(alike)}."]
    out += ["", *_HOW_TO.split("\n")]
    names = {word for each in county.incidents.values() for word in plain_words(each.name)}
    if words := _commonest([{*unknown_in(line.text)} for line in lines], names):
        out += ["", "WORDS THAT ARE STILL UNKNOWN, with how many lines held each", ""]
        out += [f"{count:5}  {' '.join(phrase)}" for phrase, count in words]
    out += ["", "LINES, commonest first"]
    for same in sorted(alike.values(), key=len, reverse=True):
        out += ["", f"{len(same):5}  {_quoted(same[0].text)}"]
        out += [f"       {row}" for line in same for row in _occasion(line, county)]
    return text_file(out)


def _commonest(runs_by_line: Sequence[Iterable[Phrase]], ignored: set[str]) -> list[tuple[Phrase, int]]:
    """Words that always come together are one phrase, as "big red" is."""
    counts = Counter(
        phrase
        for runs in runs_by_line
        for phrase in dict.fromkeys(part for run in sorted(runs) for part in _parts(run))
        if not ignored.issuperset(phrase)
    )
    within = {
        part
        for phrase, n in counts.items()
        for part in _parts(phrase)
        if part != phrase and counts[part] == n
    }
    return [each for each in counts.most_common() if each[0] not in within][:MOST_WORDS]


def _parts(run: Phrase) -> Iterator[Phrase]:
    for start in range(len(run)):
        yield from (run[start:end] for end in range(start + 1, min(start + LONGEST_PHRASE, len(run)) + 1))


def _occasion(line: MisreadLine, county: County) -> Iterator[str]:
    where = " or ".join(f"incident {n} ({county.incidents[n].label})" for n in line.incidents)
    when = line.at.astimezone(county.plan.zone).strftime("%Y-%m-%d %H:%M")
    yield f"{when}, {line.person} ({line.agency}), {where or 'no incident open'}"
    yield f"  Toneout: {_one_line(line.answer)}"
    if line.buttons:
        yield f"  Buttons: {' | '.join(map(_one_line, line.buttons))}"
    if line.typed_next:
        yield f"  Then typed: {_quoted(line.typed_next)}"
    if line.tapped:
        who = "Then" if line.tapped_by == line.person else f"Then {line.tapped_by}"
        yield f"  {who} tapped: {_one_line(line.tapped)}"
    if not (line.tapped or line.typed_next):
        yield "  Then: nothing"


def _quoted(text: str) -> str:
    return f"“{_one_line(text)}”"


def _one_line(text: str) -> str:
    """So that nobody can type what looks like another entry."""
    flat = " / ".join(LINE_BREAK.split(text))
    return flat if len(flat) <= LONGEST_LINE else f"{flat[:LONGEST_LINE]}…"
