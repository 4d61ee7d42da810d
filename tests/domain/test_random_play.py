"""Random commands, taps, waits and restarts never break the rules that every feature keeps."""

from collections import Counter

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from domain.deadlines import FollowThrough, next_deadline
from domain.events.ledger import Ledger
from domain.events.safety import ParAnswered, ParBegan, ParCompleted
from domain.events.units import AssignmentsEnded, Attached, Reported
from domain.model.county import County
from handlers.messages.inbound import Source, Tapped
from storage.db import journal, snapshots
from storage.plans.rules import preset_names, preset_rules
from tests.domain.true_record import check_record
from tests.playing import Game, copy_of, example_plan

PLAN = example_plan()
COMMANDERS = st.sampled_from(["ic", "maple", "duty"])
OFFICERS = st.sampled_from([person.name for person in PLAN.people if "officer" in person.roles])
UNITS = st.sampled_from([u.resource for u in PLAN.units if u.kind in ("tender", "dozer", "aerial")])
ORDERS = [
    "need 2 tenders",
    "need 4 tenders",
    "need a dozer",
    "need 2 ladders and a tender, initial attack",
    "need wildland strike team",
    "need heavy structural task force",
    "need Birch Tender 11",
    "need a tender at 0600 tmrw",
    "need a task force",
    "need Tender 11, Tender 31 and Ladder 21",
]
STEERING = [
    "cancel request 1",
    "cancel 1 tender",
    "cancel all",
    "make that 3",
    "make that 1",
    "add a tender to request 1",
    "ask everyone",
    "try again",
    "closest instead",
    "release mutual aid",
    "set staging North lot",
    "fill request 1 with Outside Tender 9",
    "why",
    "roster",
    "roster Barn",
    "whos coming",
    "eta on the tender",
    "units all",
    "incidents",
    "undo",
    "send everyone home",
    "release the tender",
    "CR 200: need a tender",
    "board",
    "",
]


OUTSIDE = [
    "outside order CZU-1 E-1 to Santa Cruz: 1 type 3 strike team",
    "outside order CZU-1 to Santa Cruz: 2 type 1 engines, initial attack",
    "outside order LAC-2 to Kern: 1 type 1 strike team, 0600 tmrw",
    "outside order SHU-3 O-1 to Shasta: 1 STEN",
    "outside order drill to Salado: 2 tenders",
    "reimbursement mutual aid, confirmed by the region",
    "rotation type 1 move Cedar to top",
    "take Birch off all lists for 3 days",
    "approve",
    "daily all well, demob 0800 tmrw",
    "returned",
    "relieve the leader",
    "need relief",
    "summary: assignment: a, went well: b, didnt work: c, lessons: d, recommendations: e",
    "evaluations sent",
    "close",
    "release all",
    "deployments",
]
ALARMS = [
    "upgrade to vegetation assignment",
    "next alarm",
    "all call 2 regions, staging the school",
    "need type 3 strike team asap",
    "need law enforcement code 3",
    "code 6 code 2",
    "need a tender and PD now, shots fired",
    "need national guard",
    "need another channel",
    "need a helicopter from the state",
]
SCENE = [
    "par",
    "par",
    "level 2",
    "transfer command to cedar",
    "assign birch as safety officer",
    "need a TFLD",
    "need more coordinators",
    "need another duty officer",
    "release coordinators",
    "acknowledge",
    "acknowledge all",
    "hand over Barn to dispatch",
    "take over CR 200",
    "close Barn",
    "evacuate",
    "offer move-ups",
    "backfill Alder station 2",
    "close anyway, checked by radio",
]
ON_SCENE = [
    "{} staged",
    "{} par 2",
    "{} missing one",
    "{} bottle",
    "{} contaminated",
    "{} cleared",
    "{} status 2",
]
IN_DANGER = [
    "duty: incident 1 par",
    "duty: incident 1 {} par 9",
    "duty: incident 1 {} missing one",
    "duty: incident 1 release {}",
    "duty: incident 1 alarm over",
    "duty: incident 1 close anyway, checked by radio",
    "ic: mayday",
    "ic: firefighter injured",
    "ic: all stop",
    "ic: evacuation order Oak Street, by the sheriff",
]
UPKEEP = ["{} oos for 2 days", "{} crew 2", "{} names: two firefighters"]


def plan_under(preset):
    """The example county, with regions and trainees, under any preset's rules."""
    stations = tuple(s.model_copy(update={"region": str(n % 4)}) for n, s in enumerate(PLAN.stations))
    trainee = {"qualifications": ("STEN-T", "STAM")}
    people = tuple(p.model_copy(update=trainee) if p.name in ("elm", "laurel") else p for p in PLAN.people)
    return preset_rules(preset).model_copy(
        update={"stations": stations, "units": PLAN.units, "people": people}
    )


class RandomPlay(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.game = None
        self.taps = self.read_to = 0
        self.checked_in, self.accounted = set(), set()

    def teardown(self):
        if self.game is None:
            return
        try:
            self.state_is_the_fold_of_the_journal()
            check_record(self.game)
        finally:
            self.game.database.close()

    @initialize(order=st.sampled_from(ORDERS), preset=st.sampled_from(preset_names()))
    def two_incidents(self, order, preset):
        self.game = Game(plan_under(preset))
        self.game.play(f"ic: activate level 1 CR 200\nmaple: activate level 2 Barn\nic: {order}")

    @rule(name=COMMANDERS, line=st.sampled_from(ORDERS + STEERING + ALARMS + SCENE))
    def command(self, name, line):
        self.game.play(f"{name}: {line}")

    @rule(name=st.sampled_from(["dispatch", "dispatch", "duty", "juniper"]), line=st.sampled_from(OUTSIDE))
    def outside(self, name, line):
        self.game.play(f"{name}: {line}")

    @rule(
        name=OFFICERS,
        line=st.sampled_from(
            ["accept", "decline", "accept with 3 eta 9", "can do 1", "enroute", "ack", "need help"]
        ),
    )
    def answer(self, name, line):
        self.game.play(f"{name}: {line}")

    @rule(
        unit=UNITS,
        line=st.sampled_from(
            ["{} enroute", "{} on scene", "{} available", "{} busy", "{} oos", *UPKEEP, *ON_SCENE]
        ),
    )
    def report(self, unit, line):
        self.game.play(f"{unit.agency.lower().replace('alder', 'ic')}: {line.format(unit.label)}")

    @rule(
        unit=UNITS,
        line=st.sampled_from(
            [
                "release {}",
                "cancel {}",
                "fill request 1 with {}",
                "{} dispatched",
                "{} on scene",
                "assign {} to division A",
                "assign {} to division 2 quadrant B",
                "move {} to Elm station 1",
                "divert {} to Barn",
                "divert {} to CR 200",
            ]
        ),
    )
    def override(self, unit, line):
        self.game.play(f"duty: incident 1 {line.format(unit.label)}")

    @rule(
        line=st.sampled_from(["log", "log csv", "form 201", "form 211", "form 214", "form 221", "new period"])
    )
    def keep_the_record(self, line):
        self.game.play(f"duty: incident 1 {line}")

    @rule(unit=UNITS, lines=st.lists(st.sampled_from(IN_DANGER), min_size=1, max_size=3))
    def roll_call(self, unit, lines):
        """Several steps at once, since a PAR seldom meets a release or an alarm by chance."""
        for line in ("duty: incident 1 {} on scene", "duty: incident 1 par", *lines):
            self.game.play(line.format(unit.label))
        check_record(self.game)

    @rule(pick=st.integers(0, 10_000), recent=st.booleans(), times=st.integers(1, 3))
    def tap(self, pick, recent, times):
        """Any button that was ever shown, however stale."""
        phones = self.game.drill.phones
        for _ in range(times):
            versions = phones.newest_first({"#1", "#2", "#3", *self.game.state.people})
            buttons = [
                (shown, button) for each in versions for shown in each for button in shown.card.buttons
            ]
            shown, button = buttons[pick % (min(20, len(buttons)) if recent else len(buttons))]
            name = "duty" if shown.to.startswith("#") else shown.to
            self.taps += 1
            self.game.drill.engine.receive(
                Tapped(f"tap {self.taps}", Source("drill", name), button.action, "")
            )
            phones.deliver_all(self.game.drill.outbox)

    @rule(span=st.sampled_from(["30s", "150s", "5m", "20m", "16h", "6d"]))
    def wait(self, span):
        self.game.play(f"wait {span}")

    @rule(name=OFFICERS, state=st.sampled_from(["unreachable", "reachable"]))
    def phone(self, name, state):
        self.game.play(f"{name} is {state}")

    @rule(
        step=st.sampled_from(
            ["restart", "restart", "channels fail", "maple: close", "maple: activate level 1 Shed"]
        )
    )
    def upheaval(self, step):
        self.state_is_the_fold_of_the_journal()
        self.game.play(step)

    def state_is_the_fold_of_the_journal(self):
        live, replayed = self.game.state, County()
        with self.game.database.writing() as connection:
            for entry in journal.entries(connection):
                entry.event.apply(replayed, entry.at)
            assert replayed == live
            assert snapshots.load(connection) == live
            snapshots.save(connection, live, journal.head(connection).seq)

    @invariant()
    def every_place_is_offered_filled_cancelled_or_reported(self):
        for _, request in self.game.state.open_requests():
            wanted = Counter(
                place.need for place in request.places if place.open and not (place.unable or request.hold)
            )
            asked = Counter(offer.need for offer in request.pending_offers)
            assert wanted <= asked
            assert asked.keys() == wanted.keys() if request.everyone else asked == wanted

    @invariant()
    def what_is_passed_over_has_nothing_to_do(self):
        county = self.game.state
        working = {(incident.number, request.number) for incident, request in county.working_requests()}
        for incident, request in county.open_requests():
            assert request.settled or (incident.number, request.number) in working
        shortened, whole = self.followed_through(county.unreviewed), self.followed_through(county.incidents)
        assert shortened == whole

    def followed_through(self, unreviewed):
        county = copy_of(self.game.state)
        county.unreviewed = set(unreviewed)
        ledger = Ledger(county, self.game.drill.now, lambda person: bool(person.accounts))
        FollowThrough().decide(ledger)
        return ledger.events

    @invariant()
    def nothing_is_overdue(self):
        deadline = next_deadline(self.game.state)
        assert deadline is None or deadline.at > self.game.drill.now

    @invariant()
    def one_unit_one_assignment(self):
        county = self.game.state
        held = [
            a.resource.key
            for i in county.open_incidents
            for a in i.active_assignments
            if not (a.booked or i.exercise)
        ]
        assert len(held) == len(set(held))
        for incident in county.incidents.values():
            assert incident.open or not incident.active_assignments
            for assignment in incident.active_assignments:
                if assignment.request:
                    places = incident.request(assignment.request).live_places
                    assert assignment.resource in [place.filled_by for place in places]

    @invariant()
    def nobody_checked_in_is_missing_from_a_par(self):
        """Judged from the journal, and not from the state that the PAR itself is built on."""
        with self.game.database.reading() as connection:
            for entry in journal.entries(connection, after=self.read_to):
                self.read_to += 1
                self.follow(entry.event)
        for incident in self.game.state.open_incidents:
            here = {key for number, key in self.checked_in if number == incident.number}
            if (par := incident.scene.par) and par.completed_at is None:
                assert here <= par.rolls.keys()
                assert par.unaccounted or par.alarms

    def follow(self, event):
        arrives = isinstance(event, Reported) and event.presence in ("staged", "on_scene")
        if arrives or (isinstance(event, Attached) and event.sending == "dispatched"):
            self.checked_in.add((event.incident, event.resource.key))
        elif isinstance(event, AssignmentsEnded):
            self.checked_in -= {(event.incident, resource.key) for resource in event.resources}
        elif isinstance(event, ParBegan):
            self.accounted -= {pair for pair in self.accounted if pair[0] == event.incident}
        elif isinstance(event, ParAnswered):
            pair = event.incident, event.resource.key
            self.accounted = (
                self.accounted | {pair} if event.answer == "accounted" else self.accounted - {pair}
            )
        elif isinstance(event, ParCompleted):
            assert {pair for pair in self.checked_in if pair[0] == event.incident} <= self.accounted

    @invariant()
    def whoever_was_asked_learns_the_outcome(self):
        phones = self.game.drill.phones
        for incident, request in self.game.state.open_requests():
            for offer in request.offers:
                newest = [o for o in request.offers if o.resource == offer.resource][-1]
                if offer is newest and offer.result == "withdrawn":
                    for name in set(offer.recipients) - phones.unreachable - set(offer.unreached):
                        texts = [shown.text for each in phones.newest_first({name}) for shown in each]
                        failed = f"Not delivered to {name}"
                        told = any(incident.name in text and "Do not respond" in text for text in texts)
                        assert told or any(failed in each[0].text for each in phones.newest_first({"duty"}))


TestRandomPlay = RandomPlay.TestCase
TestRandomPlay.settings = settings(
    max_examples=25,
    stateful_step_count=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
