"""The ways of asking for units, changing an order, standing units down, and answering an offer."""

from handlers.language import vocabulary as words
from handlers.language.phrases import Phrases

_HOME = (
    "(back|) (home|to quarters|to station|to the station|to the house|to the barn|to their station|to the "
    "hall|to the firehouse|to district)"
)
_STAFF = "(crew|crews|driver|drivers|operator|staff|staffing|manpower|people|personnel|guys|units|anybody)"
STANDING_BY = (
    "(to|come|come and|on|) (stand by|standby|standing by) (here|for us|with us|at the scene|on "
    "scene|here at the scene)|for (standby|stand by)"
)

ORDERING: dict[str, Phrases[str] | str] = {
    "ASK": words.ORDER_VERBS
    | "(look|looking|asking|calling|request|put in|put out a call|hit the tones|drop tones|send|go|page) for|"
    "(order|round|line|scare|rustle|wake|call|fire|dig|drum|ring|hit) up|(send|roll|start|dispatch) out|"
    "(could|can) (sure|really|definitely|also|) use|(id|wed|would) (like|love)|special call|"
    "(find|grab|bring|shoot|throw|hook|set|fix) (me|us) (up with|)|bring (in|)|find|grab|require|requires|"
    "respond|assign|attach|summon|mobilize|drop tones on|move up|tone in|have (them|you) send|in need of|"
    "(throw|toss) in|tack on|tack|add on|(lets|let us) (do|have|go with)|(ill|well|i will|we will) take|"
    "let me (get|have)|lemme (get|have)|sending for|ordering|order in|wanting|take|req for|getting|"
    "(place|put in) (a|an) (order|request) for|"
    "(augment|go ahead|go|start|reinforce|supplement) with|borrow|hit|holler (for|at)|"
    "tap out|(hoping|hope|like|looking) to (get|borrow|have)|put me down for|(throw|toss) (on|)|toning|"
    "send in|get ahold of|pull in|(start|starting) out|(round|line|scare|rustle|order) (me|us) up|"
    "decided to|see if|(strike|drop|hit|sound) (the|) tones for|"
    "(transmit|submit|make|send|put in|enter) (a|an) (request|order) for|time to get|"
    "(better|had better) have|(gonna|going to|will) take|are you able to|hit",
    "ASKS": "requests|orders|wants|is asking (for|)",
    "POLITE": "(can|could|may) (i|we) (please|) (get|have|)|"
    "(can|could|would|will) (you|u|yall|someone|somebody)|why dont (you|we)|see if (you|we) can|see about|"
    "any chance (of|)|how about|is it possible to|mind",
    "MORE": words.ADDITIONAL | "addl|addtl|extra|other|another",
    "WANTED": "needed|(will|should) (pick it up|catch it|hold it|get it|take care of it)|requested|"
    "required|wanted|(will|would|should|ought to) (do|handle|cover) (it|this|)|would help|"
    "would be (nice|great|good|helpful)|(oughta|should|will) do|would be a (big|) help|is what (i|we) need",
    "COMING": words.UNDER_WAY | "moving|toned (out|)|paged (out|)|sent|ordered|to respond|added",
    "REPORT_TO": "(have|tell) (them|em|it|him) (to|) (report|stage|meet|respond|come|go|head|check in) "
    "(me|us|)|(send|bring) (them|em|it) to|(they|it) (can|should) (report|stage|meet) (me|us|)|report|"
    "stage|meet (me|us|)|standing by (at|in)|(they|it) can (come|go|respond|head)|"
    "to (stand by|standby|stage) at",
    "STANDING_BY": STANDING_BY,
    "TERM": "immediate|immediate need|immed|initial attack|planned|planned need|"
    "form (up|) (at|on) (the|) scene|code (2|3|two|three)",
    "CORRECT": "correction|make (that|it|them|those)|"
    "(change|switch|amend|update|revise|modify|adjust|correct|revised|updated|corrected|changed|changing)|"
    "(bump|raise|increase|reduce|lower|decrease|trim|scale|upgrade|downgrade)|up (it|that)|"
    "(i|) meant (to say|)|i mean|meant to type|rather|should (be|have been|have said|read|say)|"
    "shouldve been|supposed to be|swap|replace|trade|substitute|"
    "(its|it is|it will|itll) (gonna|going to|) take|(get by|make do) with",
    "OOPS": "sorry|oops|whoops|actually|wait|no wait|hold up|my (bad|mistake|fault)|typo|fat fingered|"
    "on second thought|change of plans|(wrong|bad) (number|count|kind|type|button)|misspoke|mistyped|"
    "autocorrect|check that|i miscounted|miscounted|on second thoughts|hold on|i lied",
    "SAID": "i (just|) (said|typed|put|asked for|ordered|wrote)|did i (say|type|put)",
    "ONLY": words.ONLY | "all (i|we) need is|only ever",
    "ENOUGH": "(is|are|will be|should be|would be) (fine|enough|plenty|good|sufficient|ok|all i need|all "
    "we need)|(will|should) (do|work) (it|)",
    "TOTAL": "total|in total|total of|altogether|in all|all together",
    "LESS": "less|fewer|too many",
    "INSTEAD": "instead|in (its|their) place",
    "INSTEAD_OF": "instead of|in place of|rather than|in lieu of",
    "LAST": "(my|the|that|our) (last|previous) (one|order|request|message|)|last (order|request)|"
    "(that|the|my|this|our) (whole|entire|) (order|request)|(that|the) same (order|request)",
}

STANDING_DOWN: dict[str, Phrases[str] | str] = {
    "CANCEL": words.CANCEL_VERBS
    | words.NEVER_MIND
    | "cancelled|canceled|cancelling|canceling|cx|cxl|nvm|scratch|scrub|strike|belay|kill|nix|drop|cut|"
    "forget (about|)|scrap|axe|ditch|lose|stop|call off|called off|pull back|"
    "stay (home|in quarters|put in quarters)|wave off|abort|withdraw|rescind|remove|delete|skip|stood down|"
    "stand them down|turn (around|back)|turned (around|back)|no longer (need|require|needed|required)|"
    "not needed|no need to (continue|come|respond)|"
    "(dont|do not) (need|have) to (come|continue|respond|keep coming)|take back|void|"
    "(dont|do not|wont|will not|not gonna|not going to) (need|be needing)|(isnt|arent|wont be) needed|"
    "can do without|(wont be|not) using|no need for|no need to keep coming|discontinue|"
    "no (further|more) need (for|of)|(dont|do not) want",
    "RELEASE": words.RELEASE_VERBS
    | "released|releasing|im returning|i am returning|demobbed|demobed|demobing|demobilized|dismiss|"
    f"dismissed|(go|head|head on|go on|return|send|get|roll) {_HOME}|(cut|kick|turn) loose|"
    "(done|finished|through) with|(pick|pack|take|wrap) up|break down|free (up|to go)|"
    "free to (leave|return)|return|(go|head) back|head out|take off|leave|clear|"
    "cleared to (go|leave|return)|(return|go back|returned) (to|in) service|good to (leave|go home)|"
    "(go|head) on home|let go|letting go|(head|make) for (the barn|home|the house|quarters)",
    "LET": "let|letting|cut|cutting|kick|kicking|turn|turning|send|sending|tell|have|call|wave|stand|put|"
    "get|take|knock|pull|give|leave|telling|calling|advise",
    "AWAY": f"{_HOME}|loose|go|around|back|off|down|packing|out of here|on their way|"
    "(back|) to (their|its|your) (barn|house|hall|quarters|station|district)",
    "KEEP": "keep|keeping|hold|holding|retain|(hang|hold) (on to|onto)|stay|stays|staying|"
    "stay (home|in quarters|here|put)|remain|remains|continue|continues|stands|still (need|want)|leave",
    "ALL": words.EVERYONE | "both|all (of|) (them|the units|companies|crews|apparatus|resources|three)|"
    "both (of them|units|rigs|trucks)|them (all|both)|the whole thing|all incoming|all responding|"
    "(anybody|anyone|anything|everybody|everyone|everything) (thats|whos|that is|who is|) still",
    "REST": "the (rest|remainder|balance|others)|(everyone|everybody|everything|anyone|anything) else|"
    "all (other|remaining) (units|)|all others|remaining units",
    "MUTUAL_AID": "mutual aid|(the|all) mutual aid|"
    "(all|) (the|) mutual aid (units|companies|crews|apparatus|resources)|"
    "(all|) (the|) outside (units|agencies|departments)|(all|) (the|) (out of town|out of "
    "district|outside|visiting|neighboring) (units|companies|crews|rigs|help)",
    "EXCEPT": "except (for|)|other than|but not|minus|(all|everything|both) (but|except|except for)",
    "ANYMORE": "anymore|any more|any longer",
}

ANSWERING: dict[str, Phrases[str] | str] = {
    "YES": words.YES
    | "accept|accepts|accepted|accepting|yessir|yesir|a yes|an affirmative|(dont see|) why not|yes sir|"
    "yes maam|yea|ya sure|aye|absolutely|of course|you bet|sure thing|for sure|will do|wilco|on it|can do|"
    "no (problem|prob|worries|sweat)|not a problem|np|you got it|(we|i) got (it|you|this|that|ya)|"
    "gotcha covered|got (you|it) covered|count (us|me) in|"
    "(were|we are|im|is|are|theyre) (in|a go|good|game|on it|on board)|good (to go|for)|a go|"
    "(is|are|its|theyre|all) yours|(happy|glad) to (help|)|consider it done|sounds good|confirmed|confirm|"
    "confirms|(put|mark) (us|me) down (for|)|sign us up|agreed|"
    "(can|will|well|ill) (go|come|roll|respond|make it|help)|(is|are|were|theyre) (going|coming)|taking|"
    "can go|will go|can make (it|that) (work|happen)|you betcha|ya bet|certainly|definitely can|we can do|"
    "gladly|aff|yes please|(is|its) a yes",
    "GIVE": "send|sending|sends|give|giving|spare|take|takes|taking|cover|covering|fill|fills|filling|handle|"
    "provide|staff|supply|do|roll|bring|bringing|use|using|go|run|swing|manage|offer|"
    "(you|yall) (can|) (have|get)|(youre|you are|yall are) getting|(ill|well|i will|we will) take|"
    "(swap|swapping|sub|subbing|substitute|substituting) (in|)|get out|make|help|assist|come|respond|"
    "(youll|you will) get",
    "ANYONE": "anyone|anybody|anything|either|either one",
    "SO": "ok|okay|k|sure|alright|copy|copy that|roger|roger that|10-4|yeah|done|fine",
    "NO": words.NEGATIVE | words.THUMBS_DOWN | "nope|nah|naw|decline|declines|declined|declining|utf|unable|"
    "unable to (fill|staff|respond|assist|help|cover)|no can do|no (go|dice|way|joy|luck|sir|maam)|pass|"
    "passing|passes|(take|taking) a pass|count (us|me) out|not (today|tonight|this time|this "
    "one|happening|gonna happen|going to happen|available|able|possible|right now)|"
    "(were|we are|im|theyre) out|sit (this|this one|it) out|(turn|turning|turned) (it|that|this|us|) down|"
    "wish (we|i) could|(would|wed|id) love to but|nothing (available|left|to send)|unavailable|a no|"
    "a negative|scratch (us|)|(ask|try|call) (someone|somebody) else|(go|move) (on|) to the next|skip us|"
    "(a|) no go|refused|refuses|(keep|keeping) (it|them|her|ours) (home|here|in district|in quarters)|"
    "wish (we|i) could (help|) (but|)|try (the|) next|try another|not a chance|"
    "(will|well|ill|gonna|going to|) (have to|gotta) pass|its a no",
    "EXCUSE": f"(no|not enough) {_STAFF}|(dont|doesnt|do not|does not) have (a|any|the|enough|) {_STAFF}|"
    "(dont|do not) have (another|a second|a spare|any other) (one|unit|units|rig|truck)|"
    f"(cant|couldnt) (find|get|raise|muster) (a|any|) {_STAFF}|(short|under) (staffed|handed)|shorthanded|"
    "understaffed|unstaffed|stripped|(tapped|maxed) out|(stretched|spread) (too|) thin|at work|out of town|"
    "on vacation|(out|home) sick|(our|my|their) own (fire|call|job|incident)|nothing to (give|spare)|"
    "(nobody|no one) (is|) (around|home|available|here|showed|answered|responded)|"
    "(nobody|no one) to (drive|staff|send|run)|neither|(nobody|no one) (at|in|on|can|will|to)|"
    "failed to (crew|respond|staff)|(couldnt|cant) crew",
}
