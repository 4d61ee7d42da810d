"""The ways of giving a unit's status, its crew and how far out it is."""

from domain.units.commands.reports import Status
from handlers.language import vocabulary as words
from handlers.language.phrases import Phrases

PLAIN_STATUSES: dict[Status, Phrases[str] | str] = {
    "dispatched": "dispatched|already dispatched|already sent|sent by dispatch",
    "enroute": words.EN_ROUTE | "in route|enrt|responding|rolling|on (the|our|my) way|otw",
    "staged": "staged|staging|in staging|at staging|(check|checking|checked|checks) in",
    "on_scene": words.ON_SCENE | "onscene|on the scene|on location|os",
    "available": words.IN_QUARTERS | "available|avail|status 1|(back|) in service|back in quarters|"
    "(available|avail) (at|on) scene",
    "busy": words.BUSY | "busy|status 3",
    "occupied": "status 2|on the street|busy but available|available on the street|driver training",
    "rehab": "rehab|in rehab|to rehab|going to rehab",
    "contaminated": "contaminated|needs decon",
    "cleared": "cleared|deconned|decon complete|decontaminated|out of rehab|cleared from rehab",
    "out_of_service": words.OUT_OF_SERVICE | "down for maintenance|in the shop|"
    "returning (oos|out of service)|broke down|broken down",
}

_STATION = "(station|house|barn|firehouse|hall|quarters|bay|yard)"
LOOSE_STATUSES: dict[Status, Phrases[str] | str] = {
    "dispatched": "(already|) (toned|paged) (out|)|sent|attached|(on|with|from) the (first|initial|original) "
    "(page|alarm|dispatch|tones|assignment|call|box)|on the (box|card|run card|ticket)|auto aid|"
    "automatic aid",
    "enroute": "on (its|their|his|her|ur) way|omw|on route|enr|er|inbound|under way|underway|"
    "on the (road|move)|out the door|"
    f"(left|leaving|out of|cleared|clearing|departing|departed) (the|) {_STATION}|leaving|left|"
    "(rolling|pulling|pulled|rolled|heading|headed) out|rolled|wheels (up|rolling|turning)|departing|"
    "departed|(headed|heading|coming|rolling) (your way|that way|to you|over|there|in|to the scene|to the "
    "fire)|coming|signed on|signing on|hit the road|on the air|resp|mobile",
    "on_scene": "arriving|arrival|(pulled|pulling|rolled|rolling) (up|in)|on (site|loc|the fireground)|"
    "onsite|at the (scene|fire|incident|address)|(made it|got) (here|there|out here|in|to the scene)|"
    "made it|showed up|drove up|on scn|onscn|checked on scene|landed|o/l",
    "staged": "(level|lvl) (1|2|one|two|i|ii) (staged|staging)|(staged|staging) (level|lvl) (1|2|one|two)|"
    "(sitting|holding|parked|waiting|standing by) (in|at) staging|(in|at) the staging area|at base",
    "available": "good to go|ready (to go|to roll|for calls|for service|for another)|"
    f"back (in|at) (the|) {_STATION}|(back|) on the board|"
    "back (up|online|on line|in action|in business|together|on the run|on the list)|"
    "(back from|out of) the shop|fixed|repaired|up and running|operational|(freed|free) up|in svc|"
    "(cleared|clear of|done with|finished|back from|off|clear from) (the|that|our|its|their|) "
    "(other|last|) (call|run|medical|wreck|job|transport)|(returned|return|back|) to service|ins",
    "busy": "committed (to|on|at|) (a|an|another|) (call|mva|wreck|medical|fire|)|(out|) on (a|an|another) "
    "(call|run|job|medical|wreck|mva|transfer|transport|lift assist|alarm|ems call)|"
    "on (a|an|another) (structure|grass|brush|car|house|vehicle|) fire|working (a|an|another)|transporting|"
    "(on|at|working) (our|its|their) own|(at|en route to|enroute to) the hospital",
    "out_of_service": "off (the|) (board|line|run|list|road|air)|offline|"
    "out of (commission|action|svc|order)|(at|to) the (shop|mechanic|dealer)|(in|out|down) for "
    "(repair|repairs|service|maintenance|maint|pm|inspection|pump testing|the day|the night|the week)|"
    "red tagged|red tag|tagged out|deadlined|dead lined|inop|inoperable|o o s|out of serv|unavailable|"
    "not in service|mechanical",
}

BRIEF_STATUSES: dict[Status, str] = {
    "on_scene": "here|there|out here",
    "available": "back|up|clear|free|ready|good",
    "out_of_service": "out|down|dead|broke|broken|off",
}
"""A status only where they end what is said: "Engine 1 is down", but not "down the hill"."""

REPORTING: dict[str, Phrases[str] | str] = {
    "MARK": "return|show|showing|mark|put|place|take|taking|list|log|pull|set|carry|update|push|checked|"
    "sitting|dont count on",
    "FAULT": "(wont|will not|doesnt|didnt) (start|pump|crank|run)|blew|blown|flat|dead battery|overheating",
    "ETA": "eta|ete|e t a|(be|get) there|(will|well|ill) be there|"
    "(be|get) (on scene|on location|with you|to you)|arrive|see you|(new|updated|revised) eta|travel time|"
    "drive time|response time",
    "AWAY_BY": "out|away|eta|from you|(from|to) (the|) scene|or so|to get there|drive",
    "MINUTES": words.MINUTES | "m|mikes|minuts",
    "HOURS": "hr|hrs|hour|hours",
    "DAY": "tomorrow|tmrw|tonight|(this|in the) (morning|afternoon|evening)|"
    "(mon|tues|wednes|thurs|fri|satur|sun)day|noon|midnight|first light|daybreak|sunrise|am|pm|"
    "next (shift|period)|(op|ops|operational) period",
    "CREW_OF": "with|(with|) (a|) crew (of|is|size|count|)|staffed (with|at|by|)|staffing (of|is|)|"
    "manned (with|by)|party of|headcount|head count|riding (with|)|manpower|personnel|pob|crew",
    "PEOPLE": "on board|onboard|aboard|personnel|people|persons|person|ff|ffs|firefighter|firefighters|"
    "firemen|pax|pob|guys|men|man|members|bodies|souls|hands|handed|of us|staff|strong|crew|volunteers|"
    "interior|riding|(man|person|member) (crew|company)|crew members|on (it|her)|"
    "(on|in) the (truck|rig|unit|crew|piece|cab)",
}

SPANS = {
    15: "(a|) quarter (of an|) hour",
    30: "half (an|a|) hour|a half hour|1/2 (hour|hr)|half hr",
    45: "three quarters of an hour",
    60: "an hour",
    90: "(an|) hour and a half",
}
"""In minutes."""
CREWS = {1: "driver only|operator only|just (me|a driver|the driver)|by myself|solo"}
