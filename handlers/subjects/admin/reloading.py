"""`reload`: the plan's files take effect with no restart."""

from collections.abc import Iterator, Mapping

from domain.events.admin import PlanAdopted
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import listed, present, some_of
from handlers.subjects.admin.cards import plan_changes


@command("reload|reload plan|reload the plan")
def reload(turn: Turn, scan: Scanner) -> None:
    scan.finish("reload")
    access.require_admin(turn.person, "reload the plan")
    if turn.read_plan is None:
        raise Refused("This plan was not read from a folder, so there is nothing to reload.")
    old, new, turn.number = turn.plan, turn.read_plan(), None
    if new == old:
        turn.reply(Card("The plan's files have not changed."))
        return
    turn.ledger.record(PlanAdopted(plan=new))
    gone = old.unit_by_key.keys() - new.unit_by_key.keys()
    working = listed(
        f"{a.resource.label} at {incident.label}"
        for incident in turn.county.open_incidents
        for a in incident.active_assignments
        if a.resource.key in gone
    )
    note = f"Still assigned until released: {working}." if working else None
    turn.reply(Card("The new plan is in force", present(*plan_changes(old, new), note)))


def _compared(what: str, old: Mapping[str, object], new: Mapping[str, object]) -> Iterator[str]:
    plan_changes = {
        "added": [name for name in new if name not in old],
        "removed": [name for name in old if name not in new],
        "changed": [name for name in new if name in old and old[name] != new[name]],
    }
    return (f"{what} {how}: {some_of(names)}." for how, names in plan_changes.items() if names)
