"""Restates an assignment to a division that comes among other clauses."""

from collections.abc import Iterator

from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated, restates
from handlers.language.clauses import Clause


@restates(
    rank=0,
    applies=lambda context: access.may_command_any(context.county, context.person),
    assigned="(assign|put|move|MARK)? UNIT (,? UNIT)* (WILL|takes|take|goes|go|assigned)* "
    "(division|div|sector) (COUNT|NUM|WORD)",
)
def _assignments(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    for clause in clauses:
        if not clause.ends:
            clause.pass_over()
            continue
        division = clause.line.text(clause.end - 1, clause.end)
        forms = [f"assign {part.words} to division {division}" for part in clause.all("UNIT")]
        yield Restated(clause.start, [forms])
