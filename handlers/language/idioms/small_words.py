"""The words that ask for nothing: radio habits, grammar, and those that keep a clause from acting."""

from handlers.language import vocabulary as words
from handlers.language.phrases import Phrases

FILLER = (
    words.PLEASE
    | words.THANKS
    | words.COPY
    | words.NOW
    | "📎|ok|okay|k|alright|all right|hey|hi|hello|yo|um|uh|er|hmm|oh|well|anyway|lol|dispatch|toneout|"
    "go ahead (and|)|lets|let us|county|command|ic|this is|be advised|fyi|for (the record|now)|break|"
    "priority traffic|how copy|do you copy|copied|roger that|received|nothing further|thats (all|it)|over|"
    "at (this|the) (time|point|moment)|as soon as (possible|you can|able)|(like|need it) yesterday|"
    "(when|whenever|if) (you|u|yall) (get|have|got) a (sec|second|chance|minute|min|moment)|"
    "(when|whenever|if) (you|u|yall) (can|could|would|will)|(when|if) (able|possible|available)|"
    "if (you|u) (dont mind|please|can spare them|can find them|have them|got them|got one|have one)|"
    "if (its|thats) (ok|okay|alright|not too much trouble)|if "
    "(somebody|someone|anyone|anybody|yall|they|there|one) (has|have|is|are|got) (them|em|one|any|) "
    "(available|free|)|if (anyone|anybody|someone|somebody|they) can (spare|send) (them|em|one|it)|"
    "(when|whenever) ready|at your convenience|for the log|any type|one more thing|thats all for now|ecc|"
    "would you mind|do me a favor|(sorry|hate) to (bother|bug|trouble|ask)|"
    "thank (you|u|yall) (kindly|much|very much|so much)|thanks (much|a lot|again|for the help|in advance)|"
    "(much|) appreciated|appreciate (it|you|that|yall|the help)|(with|give them) (our|my) thanks|"
    "tell (them|em) (thanks|thank you)|(good|great|nice) (job|work)|good (morning|afternoon|evening)|"
    "(command|ic) here|from (whoever|anyone|anybody|wherever) (can spare|has|is closest|you can|) "
    "(them|em|it|one|)|(county|dispatch|command) clear|tell you what|go on and|might as well|sir|maam|"
    "chief|cap|captain|boss|bud|buddy|brother|guys|folks|yall|man|damn|dang|darn|crap|shoot|hell|shit|"
    "fucking|freaking|(i|) guess|(i|) think|(i|) reckon|(i|) believe|looks like|seems like|"
    "per (the|my|) (chief|command|ic|ops|operations)|as follows|resource request|"
    "sent from my (iphone|phone|android|ipad|galaxy)|(just|) to be (safe|on the safe side)|as a precaution|"
    "while (i|ive) (got|have) you|while youre at it|(right|real) (quick|now)|pronto|quick|quickly|fast|"
    "hurry|urgent|urgently|hot|lights and (siren|sirens)|emergent|after all|mutual aid|really|definitely|"
    "finally|currently|officially|already|still|again|though|like|kindly|too|also|as well|"
    "tell ya what|ope|(when|whenever) you (want|need) us|"
    "(thanks|thank you) (everybody|everyone|all|guys|yall)|thanks for the (quick|) (work|response|assist)|"
    "welp|exclamation (point|mark)|no rush|for what its worth|heres the deal|you know what|before i forget|"
    "respectfully|better safe than sorry|(if|whenever) you can swing it|"
    "if (the county|dispatch|they) can spare (it|them|one)|"
    "whoever (has|is closest|can come) (it|one|them|)|(put|mark|show) (them|em) (down|) as|"
    "(just|) got off the phone with|(talked|spoke) (to|with)|(by|on the|over the) (phone|radio)|"
    "fire control|time now|on the orders of"
)
"""Left out of a remark that is read back."""

_WE = "i|we|me|us|im|ive|were|weve|i am|we are|ourselves"
_IS = "is|are|am|has|have|has been|have been|be|been|being|s|does|do|did|can|got"

SMALL_WORDS: dict[str, Phrases[str] | str] = {
    "FILLER": FILLER,
    "SENDER": "command|ic|chief|county|dispatch|ops|operations",
    "WE": _WE,
    "IS": _IS,
    "HAVE": "have|has|had|got|with|theres|there (is|are)|see|using|weve|ive",
    "THAT": "that|it|them|em|they|theyre|its|thats|those|these|this|he|she|hes|shes|him|her|this one|"
    "that one",
    "THE": "the|our|my|that|those|their|your|ur|these|this",
    "AND": "and|n|+|plus|/|along with|as well as",
    "ALSO": words.ALSO | "same|ditto|likewise",
    "HERE": words.HERE
    | "(my|our|this|your) (way|direction)|(to|at) (my|our|this) location|down here|(to|from) (the|) scene",
    "OTHER_SMALL": "to|at|on|onto|into|in|for|of|as|from|by|up|you|u|ya|youre|there|some|any|about|around|"
    "approx|approximately|roughly|sure|today|:|out|back|off|down|all|right|new|very|pretty|"
    "(for|on|to) (this|the|my|our) (call|fire|incident|one|job|box|assignment|alarm|card)|"
    "the (closest|nearest)|closest|nearest|next|next due|on top of (that|them|those|it)|his|a little",
}
"""A pattern passes over any of these."""

GUARDS: dict[str, Phrases[str] | str] = {
    ",": ",|but|so|then|and then|because|cause|cuz|since|however|period|comma|full stop|new line",
    "NOT": words.NOT
    | words.NEVER
    | "cant|cannot|can not|do not|(is|are|has|have|did|does|was|could|would|should)nt|aint|nobody|no one|"
    "none|neither|nor|without|no need (to|for)|hold off (on|)|wait on|not yet|negative on|neg on|unable to|"
    "no more|no (other|further|additional)|good on",
    "DONT": "dont|do not|never|nobody|no one|no need to|stop",
    "IF": "if|unless|whether|in case|depends|depending|provided|assuming|as long as|otherwise|or",
    "WHEN": "when|whenever|once|until|till|til|after|as soon as|pending",
    "MAYBE": words.MAYBE
    | words.STAND_BY
    | "may|probably|prob|possibly|likely|perhaps|thinking|considering|later|soon|shortly|eventually|yet|"
    "about to|fixing to|(get|be|getting) ready|heads up|(plan|planning) (on|to)|"
    "in a (bit|while|few|minute|sec)|(not|un) sure|unsure|dont know|no idea|idk|hang on|hold on|one sec|"
    "wait one|let me|lemme|checking|working on|trying|try|hope|hopefully|"
    "(will|ill|well) (advise|let you know|get back|check|see|call|know)|waiting|"
    "(toning|paging) (out|it|them|now)|raising a crew|almost|nearly|thought|iffy|doubtful|questionable|"
    "leaning|wish|wondering|studying",
    "WILL": "will|ill|well|itll|theyll|oughta|shall|gonna|going to|should|would|id|wed|supposed to|expect|"
    "expected|ought to|better|have to|has to|gotta|got to|must|could",
    "PAST": "was|had|wasnt|werent|used to|asked (for|)|ordered|requested|wanted|called for|sent",
    "AGO": "yesterday|earlier|previously|last|the other day|ago|back in|years|once",
    "HEARSAY": "says|said|say|saying|telling|bet|figures|heard|hear|thinks|told|wants|according to|"
    "apparently|supposedly|claims|is asking (for|)|advises|advised|advising|reports|reporting|states|"
    "called|calling|confirms",
    "ASKING": "what|whats|who|whos|whove|where|wheres|why|how|hows|which|anyone|anybody|did|does",
    "?": "?",
}

SIZE_UP = (
    "fire|fires|smoke|flames|burning|involved|showing|spreading|spread|moving|running|jumped|spotting|"
    "acre|acres|ac|grass|timber|field|pasture|woods|hay|wind|winds|flank|head|road|creek|terrain|mud|stuck|"
    "house|home|homes|barn|shed|garage|building|structure|structures|roof|attic|story|floor|basement|"
    "exposure|exposures|threatened|water|hydrant|hydrants|well|dry|low|empty|patient|patients|pt|pts|victim|"
    "victims|injured|injuries|burns|entrapment|vehicle|car|semi|leak|leaking|spill|propane|tired|spent|"
    "exhausted|heat|help|defensive|overhaul|mop|contained|control|knocked|shuttle|bottles|relief|houses|"
    "close|big|bad|worse|"
    "repeat|lines|tank|fuel|gas|rain|dark"
)
"""After an order, words that hold one of these describe the incident, and name nothing more to send."""

MEASURES = (
    "acre|acres|ac|story|stories|storey|patient|patients|pt|pts|victim|victims|house|houses|home|homes|"
    "structure|structures|building|buildings|exposure|exposures|vehicle|vehicles|car|cars|spot|spots|feet|"
    "foot|ft|mile|miles|yards|percent|%|mph|degrees|gallon|gallons|gal|bales|injured|inside|room|rooms"
)
"""A number before one of these counts nothing that is sent."""
REASONS = (
    "(wont|aint gonna|not gonna|isnt going to) cut it|(only|just) (got|have) (one|1) (crew|driver)|"
    "(i|) say again|i repeat|hold what we have|all clear"
)
"""Phrases whose words would otherwise be taken for a command or a count."""
