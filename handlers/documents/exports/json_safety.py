"""An incident's PARs and emergencies as JSON. Add to these names, and never rename one."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from handlers.documents.exports.json_values import Json, named
from handlers.documents.folds.emergencies import Emergency, LawCall, PossibleEmergency, SafetyLog, ShortCrew
from handlers.documents.folds.pars import ParHistory
from handlers.documents.folds.redaction import Redactor


@dataclass(frozen=True)
class SafetyExport:
    time: Callable[[datetime | None], str | None]
    words: Redactor

    def as_json(self, log: SafetyLog) -> Json:
        pars = [self._par(par) for par in log.pars]
        return {
            "par": pars[-1] if pars else None,
            "pars": pars,
            "emergencies": [self._emergency(each, log) for each in log.emergencies],
            "possible_emergencies": [self._possible(each) for each in log.possible.values()],
        }

    def _par(self, par: ParHistory) -> Json:
        ended_at = self.time(par.ended and par.ended.at)
        return {
            "number": par.number,
            "complete": par.complete,
            "outstanding": [named(roll.resource) for roll in par.unaccounted],
            "short": [
                named(roll.resource) | {"counted": roll.counted, "expected": roll.expected}
                for roll in par.answering("short")
            ],
            "left": [named(roll.resource) for key, roll in par.rolls.items() if key in par.left],
            "began_at": self.time(par.began.at),
            "completed_at": ended_at if par.complete else None,
            "ended_at": ended_at,
            "ending": par.ending,
        }

    def _emergency(self, emergency: Emergency, log: SafetyLog) -> Json:
        ended, more, origin = emergency.ended, Json(), log.possible.get(emergency.report or 0)
        if isinstance(emergency, ShortCrew):
            more = named(emergency.resource) | {"counted": emergency.counted, "expected": emergency.expected}
        elif isinstance(emergency, LawCall):
            answer = emergency.acknowledged
            more = {"doubtful": emergency.doubtful, "acknowledged_at": self.time(answer and answer.at)}
        return {
            "kind": emergency.kind,
            "at": self.time(emergency.began.at),
            "by": self.words(origin.report.by if origin else emergency.began.by),
            "text": self.words(emergency.text) or None,
            "ended_at": self.time(ended and ended.at),
            "ended_by": ended and ended.by,
            "report": emergency.report,
        } | more

    def _possible(self, possible: PossibleEmergency) -> Json:
        report, settled = possible.report, possible.settled
        return {
            "number": report.number,
            "kind": report.kind,
            "at": self.time(possible.heard.at),
            "typed_at": self.time(report.typed_at),
            "by": self.words(report.by),
            "verified": not report.account,
            "text": self.words(report.text),
            "outcome": possible.outcome,
            "settled_by": settled and settled.by,
            "settled_at": self.time(settled and settled.at),
        }
