"""The words around a word of danger that make it more likely an emergency, or less."""

from typing import Literal

Setting = Literal[
    "unharmed",
    "off duty",
    "travel",
    "station",
    "supply",
    "figure",
    "a call",
    "hazard",
    "exposed",
    "gear",
    "on the way out",
]

_NOBODY = "(nobody/no one/noone)"
_CREW = "(everyone/everyones/everybody/everybodys/crew/crews/all/were/we are/were all)"

SETTINGS: dict[Setting, str] = {
    "unharmed": f"no (injuries/injury)|"
    f"{_NOBODY} (is/was/got/) (anywhere/even/) (hurt/injured/inside/in it/on it/under it/in there/"
    "near/by it/close/"
    "nearby/around/within/in the area/in the collapse zone)|"
    f"{_NOBODY} was (there/in/on/under)|{_CREW} (is/are/was/were/) (all/) well (clear/back/away)|"
    "(everyones/everybodys) (clear/outside/out)|nothing in it|not a soul|"
    "(outside/out of/clear of) the collapse zone|"
    "(hours/days) ago|"
    "when we (arrived/got here/pulled up)|"
    f"(nobodys/no ones) (hurt/inside)|{_CREW} (is/are/was/were/) (ok/okay/fine/safe/accounted for)|"
    "(crews/everyone/everybody) (is/are/was/were) (clear/outside/out)|no crews (inside/near it)|"
    "unoccupied|(is/was) empty|vacant|(before/prior to) (we/our/) (arrived/arrival/got here/got there)|"
    "on arrival|"
    "as (expected/planned)",
    "off duty": "at (work/his job/her job)|(out/off/home/called in) sick|(is/are) (out/home) (hurt/injured)|"
    "light duty|out of town|on vacation|(on/at) (another/our own) (call/fire/run)|calls going|day job|"
    "(nobody/no one) available|"
    "decline|"
    "tied up (on/at)|stuck on a (call/medical/run)|(is/are) out with a|(cant/cannot) (staff/cover)|"
    "out for this one|(have to/gotta/will) pass|no can do|"
    "crew together|short of a crew|(no/find a) driver|this week|"
    "answering (the page/the pager/the tones/pages/the phone/their phones/his phone)",
    "travel": "behind (a/the) (school/) (bus/plow)|mph|(doing/going) (5/10/15/20/25/30/35/40)|slow|"
    "(rail/railroad) crossing|(add/another) (5/10/15) (min/minutes)|"
    "axles|out of service|in the shop|train|gps|eta|"
    "detour|wrong (turn/road/address)|cross street|"
    "directions|mud|sand|snow|(a/the) (tow/winch/wrecker)|tow truck|(in/by) traffic|say again|"
    "at the (light/gate/station/crossing)|(bad/no) (signal/service)|be (late/there in)|running late",
    "station": "(bay/station/apparatus) door(s/)|(wont/will not) (start/crank)|dead battery|"
    "(battery/batteries) (is/are/) dead|(snowed/iced) in|flat tire|no driver|(at/in) the (station/firehouse)",
    "on the way out": "(coming/heading/backing) out|exiting",
    "supply": "cascade|air (unit/truck/trailer/supply)|(spare/more/fresh) (bottles/cylinders)|for bottles|"
    "(bottle/cylinder) (change/swap)|(swap/swapping/changing) bottles|refill",
    "figure": "killing (me/us)|paperwork|emails|in a (budget/staff/board/work/zoom/) meeting|"
    "(nice/good/great) (work/job/stop)|pain in the|"
    "off guard|(lost/losing) (track of time/count/my mind)|laughing",
    "a call": "people|person|persons|subject|party|extrication|(report/reports) of|reported|dispatched for|"
    "dispatch says|(structure/house/apartment/barn) fire with|mci|(mvc/mva/wreck/crash/accident) with",
    "hazard": "defensive|going exterior|sagging|spongy|soft|bowing|bulging|leaning|cracking|unstable|"
    "compromised|imminent|"
    "venting|deteriorating|untenable|(not/isnt) safe|unsafe|(wind/winds) (shift/shifted/shifting/switched)|"
    "(blowing/lighting) up|(jumped/crossed/hooked) (the/our) (line/road)|(zero/no) (visibility/vis)|"
    "(fire/fires/flames) (is/are/) (coming/closing/behind us/below us/under us/on us/above us/overhead)|"
    "(lost/losing) (water/the stairs)|too hot|"
    "(roof/floor/wall/ceiling/building) (is/) (going/gonna go)|stairs (are/) (gone/burned out)|"
    "both sides|crowning|making a run|washed (off/away)|gas (leak/smell)|gun|shooter|"
    "(fire/fires/flames) (is/are/) on top of us",
    "exposed": "(inside/in there/in it/under it/underneath/under there/on it/aboard/in the cab)|"
    "(in/on) the (basement/cellar/hole/debris/rubble/bucket/pile)|under (the/a/) (debris/rubble/beam/wall/"
    "roof/ceiling/truck/collapse)|behind (us/me)",
    "gear": "lunar|psi|rit|ric|scba|air pack|my (air/bottle/mask)|"
    "(off/lost/find) the (hose/hoseline/hose line)",
}
"""
- unharmed, off duty, travel, supply, figure, a call: an everyday reason for a word of danger
- station: why a unit cannot turn out
- on the way out: low air is then no emergency
- hazard: a reason to withdraw
- exposed: where someone is when it falls or burns
- gear: only a responder has it
"""

DENIALS = (
    "no|not|nobody|nobodys|no one|noone|none|never|without|zero|negative|neg|isnt|wasnt|arent|"
    "werent|didnt|dont"
)
SUPPOSING = (
    "if|should|in case|unless|before|risk of|potential|chance of|danger of|watch for|"
    "(watch/look/eye) out for|(gonna/going to/will) have|avoid|"
    "careful|so (nobody/no one/we dont/you dont)|dont (get/want/let)|could|would|remember|how to|"
    "(stand by/standby/standing by) for|when to|prevent|almost|nearly|signs of|"
    "(check/checking/monitor/screen) for|any|anyone|anybody"
)
HAILING = (
    "(if/) (anyone/anybody/someone/somebody) (can/) (hear/hears/copy/copies/read/reads) (me/us/this/)|"
    "if (you/u/command) (can/) (hear/hears/copy/read/get/see) (me/us/this)|if you copy|"
    "if (anyone/anybody) is (listening/there/out there)|can (anyone/anybody)|no no (no/)|oh no"
)
"""It only calls for attention, so it supposes nothing about what follows."""
TRAINING = (
    "training|drill|drills|class|practice|practiced|exercise|procedure(s/)|policy|sop|sog|protocol|video|"
    "academy|refresher|seminar|lecture|webinar"
)
ANOTHER_DAY = (
    "last (week/month/year/night/time/shift/summer/winter/spring/fall/tour)|yesterday|years ago|"
    "(months/weeks) ago|next (week/month)|tomorrow|lol|haha|lmao|"
    "(good/great/nice) (work/job) (on/with/during)"
)
STAFFING = (
    "crew of|(running/rolling) (with/short)|riding (with/short/light)|short (handed/staffed)|shorthanded|"
    "staffing|staffed|covering|tonight|today"
)
"""Beside these, "man down" may be an empty seat."""
OF_A_CALL = "was|is|were|went|came|call|calls|button|only|situation|report|review|alarm|earlier"
"""After "mayday", these make it something that is spoken of."""
FIGURATIVE = (
    "shocked|overcome|drowning|cpr|coding|cardiac|stroke|burns|injuries|trapped behind|buried in|"
    "(tangled up/pinned down) with"
)
"""Said of a responder, these are as often a way of speaking, or the care that they are giving."""
NOT_A_DRILL = (
    "not (a/an/part of the) (drill/exercise)|no (drill/duff)|not training|for real|real (world/life)"
)
FOR_REAL = f"{NOT_A_DRILL}|real"
OVER = "over|cleared|clear|cancel|cancelled|canceled|resolved|false alarm|disregard|accidental|open mic"
DOUBTS = (
    "maybe|might|may be|may have|possible|possibly|think|not sure|sounds like|thought|minor|slightly|?|"
    "transported|transporting|treated|stable|fine|(is/are/hes/shes) ok|rescued|extricated|freed|hospital|"
    "earlier|who was|that was|this morning|update on|eta"
)
"""It may not be so, or it may be news of something that command knows already."""
