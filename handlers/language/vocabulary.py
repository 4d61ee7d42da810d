"""The words, beside the plan's own, that more than one reader knows.

A word is listed in one class. A reader joins the classes that it needs, and adds its own words:
`NOT | CANCEL | "over"`. A word added to a class reaches every reader of it, those that hear danger too.
"""

from handlers.language.phrases import any_of

# Negation and doubt
NOT = any_of("no|not|dont")
NEVER = any_of("never|wont")
NEGATIVE = any_of("neg|negative")
NEVER_MIND = any_of("never mind|nevermind")
IF = any_of("if|whether")
MAYBE = any_of("maybe|might")
STAND_BY = any_of("stand by|standby")
CORRECTION = any_of("sorry|correction|oops|actually|make that")
QUESTION = any_of("what|who|where|did")

# Answers, courtesy and radio habits
YES = any_of("yes|y|yep|yeah|yup|affirm|affirmative|👍|✅")
THUMBS_DOWN = any_of("👎|❌")
COPY = any_of("copy|copy that|roger|10-4")
PLEASE = any_of("please|pls|plz")
THANKS = any_of("thanks|thank you|thx|ty|🙏")
OPENING = any_of("ok|okay|hey|hi|dispatch,|go ahead and|go ahead|lets")

# Small words
WE = any_of("i|we")
WE_ARE = any_of("we are|were")
I_AM = any_of("i am|im")
US = any_of("me|us")
IS = any_of("is|are|has|have")
ARTICLE = any_of("a|an|the")
TO = any_of("to|at|on")
JOINT = any_of(",|and|+|plus")
ALSO = any_of("also|too|as well")
ONLY = any_of("only|just")
ADDITIONAL = any_of("more|additional")
EVERYONE = any_of("all|everyone|everybody|everything|all units")

# Numbers and times
ORDINAL = any_of("first|second|third|fourth|fifth|sixth|seventh|eighth|ninth")
MINUTES = any_of("min|mins|minute|minutes")
HOURS = any_of("h|hr|hrs|hour|hours")
UNTIL = any_of("until|till|til")
NOW = any_of("now|right now|asap|right away|stat|immediately")

# Verbs that ask for resources, and that take them back
NEED = any_of("need|send|request")
WANT = any_of("want|needs|requesting|start")
GIVE_ME = any_of("give me|gimme")
TONE_OUT = any_of("tone out|page out")
CAN_SEND = any_of("can send|can spare")
CANCEL = any_of("cancel|disregard")
RELEASE = any_of("release|demob")

# The first words of other commands
ACTIVATE = any_of("activate|new incident")
ANSWER = any_of("accept|decline")
RECORD = any_of("note|set|objective|objectives")
SEARCH = any_of("find|redact|who handles")
GRIEVANCE = any_of("grievance|file grievance|file a grievance")

# Where a unit is, and its status
EN_ROUTE = any_of("enroute|en route")
UNDER_WAY = any_of("coming|going|headed|heading|rolling|started|in the air")
HERE = any_of("here|out here|over here|up here")
ON_SCENE = any_of("on scene|at scene|arrived")
IN_QUARTERS = any_of("in quarters|in qtrs")
BUSY = any_of("tied up|on a call|on another call")
OUT_OF_SERVICE = any_of("out of service|oos")

# Incidents and places
INCIDENT = any_of("incident|inc|incident #")
EXERCISE = any_of("drill|exercise")
HELP = any_of("need help|send help")
CRASH = any_of("wreck|crash|mva|mvc|rollover|entrapment|trapped")
FIRE_OUT = any_of("fire is out|fires out|false alarm")
ROAD = any_of("road|rd|street|st|lane")

# Classes that several readers join in the same way
NO = NEGATIVE | "no|n|nope"
NEGATION = (
    NOT
    | NEVER
    | NEGATIVE
    | NEVER_MIND
    | CANCEL
    | "do not|cant|doesnt|didnt|hold|hold off|stop|without|except|scratch|enough|forget|skip|nope|unless"
    | "instead|stand down"
)
COURTESY = PLEASE | THANKS | OPENING | ",|📎"
FILLER = (
    WE
    | WE_ARE
    | I_AM
    | US
    | ALSO
    | ONLY
    | EN_ROUTE
    | UNDER_WAY
    | HERE
    | "well|ill|will|gonna|going to|id like|i would like|would like|to have|at least|urgent|urgently|quick"
    | "quickly|out|over|still|my way|our way|this way|to respond|on this|on this one|when you can|then"
    | "mutual aid|can you|could you|can u|can i|can we|could i|could we|can i have|can we have|?|:"
    | "to this call|on this call|to this fire|to this incident"
)
ORDER_VERBS = (
    NEED
    | WANT
    | GIVE_ME
    | TONE_OUT
    | "needed|needing|req|order|get|call|call for|call out|turn out|tone|page|dispatch|roll|add|ask|ask for"
    | "could use|can use|launch"
)
CANCEL_VERBS = CANCEL | "recall|stand down"
RELEASE_VERBS = RELEASE | "demobilize|send home"
FREE_TEXT_VERBS = RECORD | "say"
ABOUT = TO | "for|of|for the|on the|at the|to the"
INCIDENT_OR_HASH = INCIDENT | "#"
