"""The words that say how an order is to be filled, and where its units report."""

from domain.model.plan import Mode
from handlers.language.phrases import Phrases, any_of, table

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
REPORT = any_of("report|reporting|to report|to arrive|to be there")
GATHER = REPORT | "stage|staging|meet|assemble|rally|to stage|to meet|to assemble"
"""These may lead a time. Only those of `REPORT` cannot also be the last word of a place."""
