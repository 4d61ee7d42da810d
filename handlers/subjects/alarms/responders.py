"""Asks for the place or the staging area before an alarm or an all-call goes out."""

from domain.alarms.commands import MakeAllCall, OrderAnyAvailable, StrikeAlarm
from domain.alarms.regions import regions_left, rules_for
from domain.model.questions import Choice
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.wording import listed
from handlers.subjects.alarms.grammar.alarm import ALARM_WORDS, alarm_line
from handlers.subjects.alarms.grammar.all_call import ALL_CALL, TO_FOLLOW, StatedAllCall, event_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.responders.placing import waits_for_place


@responds(StrikeAlarm)
def _strike_alarm(turn: Turn, command: StrikeAlarm) -> None:
    incident, turn.ordering = turn.enter(command.incident), True
    command.permit(turn.county, turn.person)
    alarm = command.alarm if command.alarm > 1 else None
    report_to, note = map(turn.texts.spell_out, (command.report_to, command.note))
    if waits_for_place(turn, incident, alarm_line(command.assignment, alarm, report_to, note), [command]):
        return
    waiting_orders.drop_those_about(turn, incident, ALARM_WORDS)
    if not turn.execute(command):
        title = f"{incident.name} already has a full {command.assignment}, so nothing more is sent"
        turn.reply(Card(title, ("For another, type: 2nd alarm",)))


@responds(MakeAllCall)
def _all_call(turn: Turn, command: MakeAllCall) -> None:
    incident, turn.ordering = turn.enter(command.incident), True
    command.permit(turn.county, turn.person)
    staging, left = turn.texts.spell_out(command.staging), regions_left(turn.plan, incident)
    place = TO_FOLLOW if command.staging_to_follow else staging
    line = StatedAllCall(command.count, rest=True, staging=place, event=command.event).line()
    about = turn.texts.spell_out(command.typed) or line
    if incident.all_call and command.count and left and not (command.more or turn.confirmed):
        title = f"An all-call is already out, for region {listed(incident.all_call)}. {command.count} more?"
        again = yes(turn, f"Call {command.count} more", [command])
        ask(turn, about, title, [again], dismiss="It is the same one")
    elif not (place or "staging" in incident.details or incident.all_call is not None):
        choices = _staging_choices(turn, command, left)
        ask(
            turn,
            about,
            "Every agency is told where to stage. Where?",
            choices,
            [f"Or type: {line}, staging PLACE"],
        )
    elif not waits_for_place(turn, incident, line, [command]):
        waiting_orders.drop_those_about(turn, incident, ALL_CALL)
        moved = staging != turn.texts.spell_out(incident.details.get("staging", ""))
        settled = {
            "event": command.event or event_of(turn, incident),
            "staging": command.staging if moved else "",
        }
        turn.execute(command.model_copy(update=settled))


def _staging_choices(turn: Turn, command: MakeAllCall, regions: list[str]) -> list[Choice]:
    """The staging areas of the two closest regions."""
    places = (place for region in regions[:2] for place in rules_for(turn.plan, region).staging)
    return [
        *(
            choice(turn, place, [command.model_copy(update={"staging": turn.keep(place)})])
            for place in places
        ),
        choice(turn, "Page now, staging to follow", [command.model_copy(update={"staging_to_follow": True})]),
    ]


@responds(OrderAnyAvailable)
def _any_available(turn: Turn, command: OrderAnyAvailable) -> None:
    if not waits_for_place(
        turn, turn.enter(command.incident), turn.texts.spell_out(command.typed), [command]
    ):
        turn.execute(command)
