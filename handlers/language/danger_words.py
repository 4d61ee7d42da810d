"""The words that tell of danger, by the part that each plays in a line.

In these lists "(a/b)" stands for either word, and "(a/)" for a word that may be left out.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import Literal, NamedTuple

from domain.model.scene import Danger

Subject = Literal["responder", "self", "apparatus", "maybe apparatus", "structure", "public", "thing"]
Kind = Danger | Literal["withdrawal", "other"]
Strength = Literal["call", "grave", "acute", "serious", "mishap", "slight", "vague"]
"""
- call: certain whoever it is said of
- grave: certain of a responder, and possible of anyone or anything but the public
- serious: certain of a responder, and possible with no subject
- acute: as serious, and no everyday reason accounts for it
- mishap: as serious, unless nobody is hurt
- slight: possible, of a responder or with no subject
- vague: possible, and only straight after a responder
"""


class Harm(NamedTuple):
    kind: Kind
    strength: Strength


def spellings(phrases: str) -> Iterator[str]:
    for phrase in phrases.split("|"):
        parts = re.split(r"\(([^)]*)\)", phrase)
        options = [part.split("/") if at % 2 else [part] for at, part in enumerate(parts)]
        yield from (" ".join("".join(chosen).split()) for chosen in product(*options))


def words_in(*lists: str) -> frozenset[str]:
    return frozenset(word for each in lists for phrase in spellings(each) for word in phrase.split())


_THEIR = "(a/an/the/my/his/her/their/our/both/)"
_LIMB = "(leg/legs/arm/arms/ankle/wrist/hand/hands/foot/hip/back/neck/knee/shoulder/ribs/finger/head/face)"
_UNDERFOOT = "(floor/roof/ceiling/decking/deck/porch/stairs/ice/skylight)"
_CANT = "(cant/cannot/can not/couldnt/unable to)"
_WE_ARE = "(im/i am/were/we are)"

SUBJECTS: dict[Subject, str] = {
    "responder": "firefighter(s/)|fire fighter(s/)|ff(s/)|fireman|firemen|crew(s/)|crewmember|member(s/)|"
    "captain(s/)|capt|(my/our) cap|lieutenant(s/)|lt(s/)|chief|officer|engineer|operator|chauffeur|"
    "probie(s/)|rookie(s/)|cadet|junior|fire police|(nozzle/hydrant/backup/pump/tiller/roof) (man/guy)|"
    "(ladder/truck/engine/water/rescue) (guy/guys)|(guy/man) on the (nozzle/pipe/line/roof/ladder/saw)|"
    "nozzleman|pipeman|sawyer|swamper|lookout|spotter|diver|(our/rescue) swimmer|rescuer|responder(s/)|"
    "(tanker/tender/engine/dozer) driver|partner|"
    "paramedic|emt|medic|volunteer|personnel|(attack/search/entry/hose/vent/roof/rit) team|"
    "(the/our) new (kid/guy/girl)|tillerman|"
    "training (officer/captain/chief)|instructor|recruit|tech(s/)|brother|flagger|partners|interior team|"
    "(my/our) (guy/guys/man/men/people/partner/driver/team/backup/buddy/boys/own/new guy)|"
    "one of (ours/mine/us)|(two/2/three/3) of (ours/mine/us)|one of the (guys/boys)|(two/2) of the guys",
    "self": "i|im|ive|me|we|were|weve|us",
    "apparatus": "engine|tender|ladder truck|brush truck|fire truck|pumper|quint|"
    "(my/our) (truck/pov/vehicle/unit/tanker/tender/rig/ambulance/squad/dozer/helicopter/boat)",
    "maybe apparatus": "tanker|rig|apparatus|ambulance|squad|dozer|helicopter|helo|aerial|boat",
    "structure": "bldg|"
    "roof|ceiling|floor|wall(s/)|building|structure|stairs|stairway|stairwell|porch|deck|"
    "chimney|truss|trusses|balcony|parapet|facade|trench|house|awning|beam|garage|barn",
    "public": "patient(s/)|pt(s/)|victim(s/)|vic|civilian(s/)|occupant(s/)|resident(s/)|homeowner|owner|"
    "tenant(s/)|neighbor|bystander(s/)|motorist|motorcyclist|rider|pedestrian|passenger(s/)|hiker(s/)|"
    "swimmer|kayaker|hunter|worker(s/)|farmer|rancher|caller|child|children|kid(s/)|baby|teen|"
    "boy|girl|lady|woman|"
    "male|female|elderly|family|driver|dog(s/)|cat(s/)|pet(s/)|horse(s/)|cow(s/)|cattle|livestock|deer|"
    "calf|calves|bull|heifer|steer|goat(s/)|sheep|pig(s/)|hog(s/)|chickens|donkey|pony|kitten(s/)|puppy|"
    "animal(s/)|car(s/)|vehicle(s/)|suv|sedan|pickup|semi|motorcycle|bus|van|tractor|"
    "(18/eighteen/4/four) wheeler|"
    "big rig|(milk/fuel/gas/gasoline/propane/oil) (tanker/truck)|(box/dump/log/grain/cement/delivery) truck|"
    "camper|rv|atv|jeep|minivan|forklift|combine|plane|railcar(s/)",
    "thing": "(power/hose/supply/attack/) line(s/)|wire(s/)|pole|tree(s/)|hose|hydrant|pump|nozzle|valve|"
    "gate|door|fence|tank|radio|phone|signal|battery|pressure|water|wind|fire|flames|smoke|grass|field|"
    "acres|fuel|saw|fan|tool(s/)|traffic|road|power|gas|system|internet|repeater|drone|shed|coffee|"
    "tire|cascade|compressor|bottles|prime|glove|paperwork|daylight|heat|air|rope|cord(s/)|crosslay|"
    "brakes|radiator|primer|"
    "pond|tent|canopy|tarp|chair|table|cooler|culvert|bale(s/)|boot(s/)|strainer|coupling|generator|key(s/)",
}

HARMS: dict[Harm, str] = {
    Harm("mayday", "call"): "mayday|(man/men/guy) down|"
    "(firefighter/firefighters/fire fighter/ff/fireman/member/crew member/officer/captain/responder) down|"
    "(firefighter/fire fighter) (dawn/dwn/donw/doen)|"
    "cap (is/) down",
    Harm("trapped", "call"): "(getting/being/got/gonna get/about to get) (burned/burnt) over|burnover|"
    "(deploying/deployed/deploy) (our/fire/) shelter(s/)|shelter(s/) deployed|shelter deployment|"
    "(in/into) (our/their) (fire/) shelters|(going/getting) (in/into) (the/) shelters",
    Harm(
        "trapped", "grave"
    ): f"(fell/fallen) (through/thru)|(fell/fallen/went/gone/dropped/) (through/thru) the {_UNDERFOOT}|"
    "(fell/fallen) (in/into) (the/a) (basement/hole/shaft/pit/cellar/river/water)|"
    f"no way out|(boxed/hemmed) in by (the/) (fire/flames)|{_CANT} get down|"
    f"{_CANT} (get/find a way/find the way/find my way/find our way) out|"
    f"{_CANT} (find/locate) (the/an/our/my/a) (exit/door/stairs/way)|"
    "escape route(s/) (is/are/) (cut/gone/blocked/"
    "compromised)|bail(ing/ed) out|surrounded by (the/a/) (fire/flames/water/crowd/mob)|"
    "fire all around (us/me)|"
    f"caught in (the/a/) (flashover/collapse/fire/current)|{_CANT} (breathe/breath)|"
    "(ran/run/running/almost/nearly) out of air",
    Harm(
        "trapped", "serious"
    ): "trapped|trapped behind|buried in|(tangled up/pinned down) with|entrapped|entrapment|pinned|"
    "entangled|tangled|"
    "buried|(stuck/caught/wedged) under|hung up in|cut off (our/my/their) (escape/exit/egress/way out)|"
    "(overran/overrunning/overtook) (us/our)|has us (surrounded/cut off/trapped)|disoriented|"
    "(out of/outta/outa) air|overrun|overran|"
    f"(burned/burnt) over|swept (away/off/downstream/under)|drowning|went under|{_CANT} move|"
    f"{_WE_ARE} (lost/cut off) (in/inside/on/by/and/up here/down here)|cut (us/me) off",
    Harm("trapped", "slight"): "low (on/) air|no air|(50/100/200/300/400/500/600/700/800) psi left|vibralert|"
    "air (is/) (low/gone)|my (bottle/cylinder) is (empty/dry)|"
    "(mask/regulator/scba/facepiece/air pack) (failed/failure/came off/melted/cracked/malfunction)",
    Harm("trapped", "vague"): "stuck|trap|cut off|surrounded|caught|turned around|separated|"
    "hanging (from/off/by/on the/out the/out of)|in trouble",
    Harm("missing", "serious"): f"unaccounted|{_CANT} account for|not accounted for|(didnt/never) (come/came/"
    "make it/made it) out|(hasnt/havent/has not/have not) come out|only (one/two/three/1/2/3) came out|"
    "short (one/a/1) (man/guy/member/firefighter)|never made it|(dont know/no idea) where (we are/i am)|"
    "out except|interior (is/) (not/isnt) (answering/responding)",
    Harm("missing", "grave"): "pass (alarm/device/alert)|pass (is/) (going off/sounding/activated)",
    Harm("missing", "vague"): "missing|mia|lost|not (answering/responding to)|(isnt/arent/wont) answer(ing/)|"
    "still (inside/in there)",
    Harm("injury", "serious"): "hurt|injured|injury|injuries|wounded|burns|burns (to/on)|"
    "(head/back/neck/leg/eye/serious/bad/severe) (injury/injuries/burns)|"
    "fell (10/12/15/20/25/30/40/ten/twenty/thirty) (feet/ft)|"
    "(got/been) shocked|bleeding|cardiac|coding|stroke|shocked|zapped|crushed|knocked (out/cold)|"
    "(struck/hit/clipped) by|(got/been/was/was just) (hit/struck/burned/burnt/clipped)|(run/ran/backed) over|"
    "(fell/fallen) (off/from/down)|"
    f"(broke/broken/fractured/dislocated/crushed/burned/burnt/cut) {_THEIR} {_LIMB}|"
    "anaphylaxis|anaphylactic|(trouble/difficulty) breathing|short of breath|smoke inhalation|overcome|"
    "(clutching/grabbing) (his/her) chest|(is/) on fire from",
    Harm("injury", "acute"): "unconscious|unresponsive|(on/un/non) responsive|not (breathing/moving)|"
    "(isnt/stopped) (breathing/moving)|no pulse|pulseless|working a code|cpr|coded|"
    "(in/into/) (cardiac/full) arrest|"
    "chest pain(s/)|heart attack|having a stroke|heat stroke|seizure|seizing|passed out|blacked out|fainted|"
    "collapsed|"
    "electrocuted|impaled|stabbed|(got/been/was) shot|"
    "(touched/contacted/grabbed) (a/the) (live/hot/power/downed) (wire/line)",
    Harm("injury", "slight"): "heat (exhaustion/stress/illness)|overheated|dizzy|vomiting|throwing up|puking|"
    f"(twisted/sprained/rolled/tweaked/wrenched) {_THEIR} {_LIMB}|sprain|laceration|stung|snake bite|"
    "snakebite|bit by|bitten|allergic reaction|"
    "took a (fall/hit/shock/jolt)|"
    "chest (is/) tight|slurring|concussion",
    Harm(
        "injury", "vague"
    ): "down|injure|downed|fell|burned|burnt|confused|exposed|cut|dropped|attacked|assaulted|shot",
    Harm("collapse", "grave"): "collapse|collapsing|cave in|caved|caving|gave (way/out)|giving way|let go|"
    "(came/coming/come) down on|(fell/landed/dropped) on|explosion|exploded|blew up|bleve|backdraft|"
    "flashover|flashed over|pancaked|about to (blow/explode/flash)|(going to/gonna) (blow up/explode/flash)",
    Harm("collapse", "vague"): "(came/coming/come) (down/in)|fell in|failed|failing|flashed|"
    "(going to/gonna/about to/ready to) (fall/go/come down/come in/fail/drop)",
    Harm(
        "crash", "serious"
    ): "rolled (over/it/the)|rollover|overturned|flipped|flipped around|rolled over the|"
    "(rolled/flipped) over to its|tipped over|"
    "on its (side/top/"
    "roof)|upside down|wrecked|crashed|capsized|t boned|tboned|head on|"
    "(over/down) (the/an/a) (embankment/bank/cliff)|rolled down (the/a) (hill/slope/bank/embankment)|"
    "hit a pedestrian",
    Harm("crash", "mishap"): "rear ended|sideswiped|"
    "(in/had) (a/an) (wreck/crash/accident/collision/mva/mvc)|(went/ran/slid) off the (road/bridge)|"
    "(in/into) (a/the) (ditch/ravine)|hit a (car/tree/pole/truck/vehicle)|lost (its/our/the/) brakes",
    Harm("crash", "vague"): "rolled|accident|crash|wreck|stuck in (a/the) ditch",
    Harm("other", "grave"): "emergency traffic|lunar|(got/have) (guys/men) down|"
    "urgent urgent|sos|911 911|911 (need/send/) help|need help (now/inside/in here/fast/bad)|(we/i) need out|"
    "real (world/) emergency|help (me/us) (please/)|help help|"
    "(somebody/someone/please) help|(screaming/yelling/calling) for help|(come/) get (me/us) out|come get us|"
    "(activate/deploy/deploying/send/send in/launch/get) (the/) (rit/ric/rick/fast team)|"
    "need (the/) (rit/ric) (to/in/at/on)|hit (a/the) (power line/power lines/wires)|"
    "(rit/ric/fast team) (now/go/activated/deployed/going in)|(not gonna/not going to/wont) make it (out/to)|"
    "(emergency/orange/panic) button|shots fired|taking fire|"
    "shooting at us|being (shot at/attacked)|under attack|(pulled/pointing) a (gun/knife/shotgun/rifle)",
}
BODY = (
    "arm|arms|forearm|leg|legs|thigh|knee|ankle|hip|ribs|chest|neck|skin|eyes|face|throat|spine|skull|"
    "(my/his/her) (back/head/hand/hands/foot/shoulder/suit/mask/gear/helmet)|pain|hurts"
)
LOOSE_SIGNS = (
    "sweating|cooking|smashed|slammed|tore|torn|busted|blocked|jumped|bit|floating|sinking|burst|"
    "blew|onto|beating|nailed|snapped|soaked|sucked|swept|blue|psi|lightning|lightening|energized"
)
"""As often said of gear, work or the weather."""
SIGNS = (
    f"{_CANT} (feel/see/stand/walk/lift/reach/catch/breath/move/find him/find her/raise)|"
    f"{_CANT} get (up/free/loose/him/her/to him/to her)|"
    "(not/isnt/arent/wont) (getting up/getting out/waking up/wake up/making sense/talking/ok/good)|"
    "(dont/doesnt) (feel/look) (right/good)|which way is out|nobodys seen|no answer|(still/) in there|"
    f"one short|{_CANT} get back to|"
    "need(s/) (help/carried/rescue/a medic)|buddy breathing|(sucking/sucked) (mask/rubber)|psi left|"
    f"{BODY}|{LOOSE_SIGNS}|(nobody/noone) answering|(hes/shes/theyre) not answering|regulator|blood|bloody|"
    "(bad/severe) burn|"
    "tourniquet|compressions|aed|narcan|epi|numb|choking|coughing|gasping|wheezing|screaming|"
    "keeled|out cold|nodding off|limp|steamed|scalded|melting|(is/are) on fire|lighting up|"
    "mangled|gashed|wedged|hung up|(dragging/carrying) (him/her/one of ours/one of our own)|"
    "burning up|clipped|struck|plowed|punched|rattler|live wire|acid|"
    "overboard|washed (off/away/down)|buckled|kicked (out/back)|slid off|"
    "flames (are/) on|both sides|flashed|going black|at us|trampled|"
    "ruptured|took (him/her/our)|under it|in the hole|last seen|"
    "breathed in|inhaled|machete|knife|gun|locked (in/behind)|almost empty|(hasnt/havent) checked in"
)
"""Weak by themselves. With a responder in the line, or two together, they make a possible emergency."""
ATTACKS = (
    "shot|(shot/shooting/swung/swinging) at|stabbed|attacked|attacking|assaulted|punched|hit|struck|clipped|"
    "bit|pinned|crushed|(ran/backed) over|knocked (out/down)|rammed|(plowed/ran/slammed/backed) into"
)
"""Done to a responder who is named next."""
LOST_TOUCH = (
    f"{_CANT} (find/locate/raise/reach/get ahold of/get a hold of/contact/see)|lost (radio/voice/) (contact/"
    "comms/track/sight) (with/of)|no (radio/) (contact/answer/response) (with/from)|lost|missing|"
    "(anybody/anyone) seen|(havent/have not) (heard from/seen)|separated from|lost hold of"
)
"""Of a responder who is named next."""

_OUT = "(out/back/off the roof/outside)"
_ALL = (
    "(everyone/every one/everybody/every body/every crew/all crews/all firefighters/"
    "all units/all companies/all hands/crews/your people/"
    "all personnel/them/em)"
)
WITHDRAWALS = (
    "evacuate|evac|evacuation (tones/signal)|emergency evacuation|withdraw|"
    "abandon (the building/the structure/)|"
    "retreat|disengage|bail|"
    "(sound/order/ordering/calling/declaring) (the/an/) (evacuation/evac) (tone/tones/signal/)|"
    "drop your lines|"
    "evacuation evacuation (evacuation/)|pull (the/all/all the) (interior/roof) (crew/crews/teams/units)|"
    "(pull/fall/back/get/come/clear/bug) (back/out)|"
    f"(pull/get/bring/back/want/wants/need/order) {_ALL} (all/) {_OUT}|gtfo|rto|"
    f"pull (all/the) (interior/) (crews/units/companies) {_OUT}|{_ALL} (out/outside/off the roof)|"
    "get (the hell/tf) out|(get/come/pull) off (the/that) (roof/ridge/hill/line)|come on out|"
    "(exit/leave/clear/vacate) the (building/bldg/structure/roof/house/hot zone/collapse zone)|"
    "(go/get/head/move/run) (to/for/into) (the/your/a/) (safety zone/safety zones/black)|retreat to|"
    "drop (everything/your tools/the line)|(get/step/move/back) away from|back off|take your escape route|"
    "(sound/blow/hit) the (air/) horns|withdrawal|vacate|cut and run|haul ass|get clear of|"
    "to the safety zone|"
    "(get/pull/) (everyone/everybody) (away/back/off)|pull (everyone/everybody)|bail out|"
    "(get/pull) (your/ur/the/that/those/my/our) (crew/crews/guys/men/people/team) (out/outta/back)|"
    "pull (em/them) all out|move (everyone/everybody) back"
)
LEAVING = (
    "exit|leave|run|out side|(come/get) down|get off|into the black|to shore|out of (the/that/there)|off the"
)
"""An order to withdraw only when it is urgent."""
BARE_CALLS = "all out|out now|out out (out/)|move|move it"
"""Perhaps an order to withdraw, but only as a whole clause."""
PURPOSES = (
    "rehab|home|the station|dont need|when (youre/you are) ready|done|can cancel|quarters|in service|"
    "of service|released|lunch|dinner|"
    "a break|relief|rotate|staging|fill site|"
    "for (bottles/fuel/water)|and accounted for|per the"
)
"""With no hazard beside them, these make a call to come out an everyday one."""
OUT_OF_THE_WAY = "of (the/my) (street/way/driveway/lot/bay)"
EVERY_CREW = (
    "any (crew/crews/units) (still/) inside|"
    "(anyone/anybody/whoever is/if you are/if youre) (still/) (inside/in there/in the building/on the roof)|"
    "everyone|everybody|every (one/body)|all of you|interior (crews/companies)|"
    "all (interior/) (crews/units/companies/personnel/hands/divisions/"
    "resources/boats/ff/firefighters/rescuers)"
)
AS_ORDERED = (
    "now|right now|immediately|asap|the|of|from|building|bldg|structure|roof|interior|house|there|fireground|"
    "training|tower|fire|guys|yall|hot zone|emergency traffic|command to|attention|i need|i want|to|and|go|:|"
    "that|this|please|repeat|i say again|right away|out|off|basement|attic|floor|lets|run|im|i am|we|needs|"
    "safety"
)
"""What may stand in a clause that is only an order to withdraw."""

AS_ORDERED_TO_ALL = (
    "give me a par|report for|this is an order|division|div|1st|2nd|3rd|first|second|third|side|street|road|"
    "trucks|rigs|line|lines|ridge|your|hose|tools|exit|leave|into the black|its|water|three blasts|"
    "safety zone(s/)"
)
"""And what else may, once it is plainly to every crew."""

HARMLESS = (
    "(im/i am/were/we are) (burned/burnt) out|in trouble with|stuck on (hold/the phone)|"
    "(everyone/everybody) out (here/there)|cut off from the (hydrant/water)|(i/we) hurt for|"
    "(feelings/pride/feet) (are/is/) hurt|hurt is my pride|(nobody/no one/noone) (is/was/) in there|"
    "(have/got/has) eyes on|pinned (message/post)|bleeding (off/down) the|overcome by events|"
    "hurt (my/his/her) (feelings/pride)|overrun with|"
    "(buried/drowning) in (radio/) (calls/traffic/paperwork/reports/messages/work/requests)|"
    "shocked (to/that/it/at how/how/they/you/we/he/she)|(gave/give/giving) (me/us) a (heart attack/stroke)|"
    "passed out (the/some/new)|(test/tested/testing/check/checked/reset) (of/) (the/a/my/your/his) pass|"
    f"{_CANT} get out (of work/of the station/of the bay/of the driveway/there/until/today/tonight)|"
    f"{_CANT} get out the door (for/in/until)|surrounded by|fell (behind/asleep/short/for)|blew up at|"
    "(got/been/was) hit (hard/with another/with a call/with calls)|(got/been/was/) hit by (a/the/that) storm|"
    f"{_CANT} move (the/them/that/those/these/this/a/any/up/until/till/yet/our)|"
    "(back/put/mark/stand/knock/bump/write/take/cut/shut/slow/set/turn/wave/flag/let) (me/us) down|"
    "need(s/) help (with/finding a/pulling/loading)|help (me/us) (with/out with/understand)|"
    "back off (on/of) the|lunar (eclipse/drive/lane/road)|"
    "mayday (parade/weekend/festival/channel/frequency/road/rd/street/st/lane/ln/drive/avenue/ave/court)|"
    "(call/declare) (a/the/your) mayday early|(trapped/stuck) in traffic|"
    "head on (over/in/back/down/up/out/home)|"
    "(rolled/flipped/ran/run) over to|flipped to|(man/guy) down the (street/road/block)|"
    "(training/drill/exercise/class) (room/tower/building/center/ground/grounds/facility/site/house/prop)|"
    f"{_ALL} out {OUT_OF_THE_WAY}|"
    "(low on/out of) air bottles|no need to (pull/back/get) (crews/) (out/back)|pulling out of|"
    "collapse (zone/zones/potential/risk/hazard/rescue/team/unit)|(wont/doesnt/cant/wouldnt) hurt|"
    "back out of the (driveway/drive/lot/station/bay)|pull back (up/in/around)|"
    "(get/come) back (to you/to me/to us/with)|"
    "evacuation (order/center/route/notice/warning)|(fire/it/grass/field) burns|cardiac monitor|"
    "(cpr/stroke) (card/class)|(brush/controlled/prescribed/control) burns"
)
"""Phrases that hold a word of danger and tell of none."""
LINKS = (
    "is|are|am|was|has|have|having|been|seriously|got|gets|getting|just|went|gone|all|both|a|an|the|my|our|"
    "of|one|two|now|being|"
    "really|badly|totally|completely|still|also|be|to|that|calling|call|declaring|other|interior|inside"
)
"""Words that may stand between two parts which belong together."""
