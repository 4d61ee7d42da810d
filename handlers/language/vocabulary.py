"""The words, beside the plan's own, that more than one part of an order's grammar knows."""

from domain.model.plan import Mode
from handlers.language.phrases import Phrases, any_of, table

ORDER_VERBS = any_of(
    "need|needs|needed|needing|want|request|requesting|req|order|send|start|get|give me|gimme|call|call for|"
    "call out|turn out|tone|tone out|page|page out|dispatch|roll|add|ask|ask for|could use|can use|launch"
)
NOW = any_of("now|right now|asap|right away|stat|immediately")
FILLER = any_of(
    "i|we|well|ill|im|were|we are|i am|me|us|will|gonna|going to|id like|i would like|would like|to have|"
    "also|too|as well|at least|urgent|urgently|quick|quickly|going|headed|heading|out|over|still|"
    "here|out here|over here|up here|my way|our way|this way|enroute|en route|rolling|coming|started|"
    "to respond|in the air|on this|on this one|when you can|then|mutual aid|only|just|can you|could you|"
    "can u|can i|can we|could i|could we|can i have|can we have|?|:|"
    "to this call|on this call|to this fire|to this incident"
)
JOINT = any_of(",|and|+|plus")
NEGATION = any_of(
    "no|not|dont|do not|neg|negative|never|wont|cant|doesnt|didnt|cancel|disregard|hold|hold off|stop|"
    "without|except|scratch|nevermind|never mind|enough|forget|skip|nope|unless|instead|stand down"
)
MODE: Phrases[Mode] = table(
    {
        "initial_attack": "initial attack|ia",
        "immediate": "immediate need|immediate|immed|immed need",
        "planned": "planned need|planned",
    },
    slips=True,
)
CLOSEST = any_of("closest|nearest|the closest|the nearest|closest available|closest units|closest first")
FORM_AT_SCENE = any_of("form at scene|form at the scene|form on scene|form up at scene|form up at the scene")
AS_NOTED = any_of("code 2|code 3")
REPORT_TO = any_of(
    "report to|reporting to|report at|respond to|stage at|staging at|staging|in staging|meet at|"
    "assemble|assemble at|rally|rally at"
)
TO = any_of("to|at|on")
