"""`reload`: the plan's files take effect with no restart."""

from collections.abc import Iterator, Mapping

from domain.events.admin import PlanAdopted
from domain.model.plan import Plan
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import listed, present, some_of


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
    turn.reply(Card("The new plan is in force", present(*changes(old, new), note)))


def changes(old: Plan, new: Plan) -> Iterator[str]:
    yield from _compared("Units", *({u.resource.label: u for u in plan.units} for plan in (old, new)))
    yield from _compared(
        "Stations", *({f"{s.agency} {s.name}": s for s in plan.stations} for plan in (old, new))
    )
    yield from _compared("People", *({p.name: p for p in plan.people} for plan in (old, new)))
    # By field, because a plan also keeps what it has worked out from them.
    rules = [name for name in Plan.model_fields if getattr(new, name) != getattr(old, name)]
    if changed := [name for name in rules if name not in ("units", "stations", "people")]:
        yield f"Rules changed: {listed(changed)}."


def _compared(what: str, old: Mapping[str, object], new: Mapping[str, object]) -> Iterator[str]:
    changes = {
        "added": [name for name in new if name not in old],
        "removed": [name for name in old if name not in new],
        "changed": [name for name in new if name in old and old[name] != new[name]],
    }
    return (f"{what} {how}: {some_of(names)}." for how, names in changes.items() if names)
