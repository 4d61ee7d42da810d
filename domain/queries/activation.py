from domain.model.plan import Person, Plan


def own_jurisdiction(plan: Plan, person: Person) -> str | None:
    """Where an incident is taken to be, if they activate it and name no place."""
    return person.agency if "officer" in person.roles and person.agency in plan.fire_agencies else None


def must_give_level(plan: Plan, person: Person) -> bool:
    """The level decides who is called out, so only dispatch may leave it to the plan."""
    rules = plan.coordination
    by_dispatch = rules.dispatch_level and "dispatcher" in person.roles and "officer" not in person.roles
    return bool(rules.levels) and not by_dispatch
