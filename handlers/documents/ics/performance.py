"""ICS 225: one for each person or crew that was sent, made out and left for the rater."""

from handlers.documents import scene
from handlers.documents.dossier import Dossier
from handlers.documents.history import Tour
from handlers.documents.paper import Type
from handlers.documents.sheet import LABEL, LEFT, PRINT, SMALL, TOP, Column, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import present

_FACTORS = (
    "11. Knowledge of the Job/ Professional Competence:",
    "12. Ability To Obtain Performance/Results:",
    "13. Planning/ Preparedness:",
    "14. Using Resources:",
    "15. Adaptability/Attitude:",
    "16. Communication Skills:",
    "17. Ability To Work on a Team:",
    "18. Consideration for Personnel/Team Welfare:",
    "19. Directing Others:",
    "20. Judgment/Decisions Under Stress:",
    "21. Initiative",
    "22. Physical Ability for the Job:",
    "23. Adherence to Safety:",
)
_SCALE = (
    Column("Rating Factors", 112),
    Column("N/A", 24),
    Column("1 – Unacceptable", 120),
    Column("2", 16),
    Column("3 – Met Standards", 126),
    Column("4", 16),
    Column("5 – Exceeded Expectations", 126),
)


def ics225(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet = Sheet(dossier, "INCIDENT PERSONNEL PERFORMANCE RATING (ICS 225)", "ICS 225")
    subject = wanted.resource(dossier)
    if subject and subject.is_person and all(tour.resource.key != subject.key for tour in dossier.tours):
        # Command staff and crew members are rated too, and were never ordered by name.
        _rating(sheet, {"1": subject.name, "4": subject.agency, "6": scene.position_of(dossier, subject)})
        return sheet.finish()
    # A unit that was turned back on the way has nothing to be rated on.
    served = [tour for tour in wanted.tours(dossier) if subject or tour.served]
    for values in [_values(dossier, tour) for tour in served] or [{}]:
        _rating(sheet, values)
        sheet.continuation_pages(values.get("4", ""))
    return sheet.finish()


def _values(dossier: Dossier, tour: Tour) -> dict[str, str]:
    resource = tour.resource
    return {
        "1": resource.name if resource.is_person else dossier.words(tour.assignment.names),
        "4": ", ".join(present(dossier.home_of(resource), None if resource.is_person else resource.name)),
        "6": scene.position_of(dossier, resource) if resource.is_person else "",
        "From:": dossier.date(tour.began_at),
        "To:": dossier.date(tour.ended_at),
    }


def _rating(sheet: Sheet, values: dict[str, str]) -> None:
    incident = sheet.dossier.incident
    sheet.new_page()
    _shaded(sheet, TOP, "FOR RATING ONE PERSON'S PERFORMANCE ON THIS INCIDENT ONLY")
    y = _names(sheet, TOP + 16, values)
    sheet.block(LEFT, y, 272, 32, "4. Home Unit Name and Address:", values.get("4", ""))
    agency = incident.destination.area if incident.destination else incident.agency
    sheet.block(LEFT + 272, y, 268, 32, "5. Incident Agency and Address:", agency or "")
    y += 32
    sheet.block(LEFT, y, 140, 40, "6. Position Held on Incident:", values.get("6", ""))
    sheet.block(LEFT + 140, y, 132, 40, "7. Date(s) of Assignment:")
    for index, label in enumerate(("From:", "To:")):
        sheet.blank(LEFT + 144, y + 15 + 12 * index, 120, label, values.get(label, ""), ruled=False)
    sheet.block(LEFT + 272, y, 146, 40, "8. Incident Complexity Level:")
    for level in range(5):
        sheet.tick(LEFT + 277 + 28 * level, y + 22, str(level + 1))
    sheet.block(LEFT + 418, y, 122, 40, "9. Incident Definition:")
    _factors(sheet, y + 40, sheet.bottom - 16, _FACTORS[:6])
    sheet.block(LEFT, sheet.bottom - 16, 540, 16, "ICS 225")
    note = "What each rating stands for is printed on the official blank."
    sheet.write(sheet.right - 4, sheet.bottom - 12, note, SMALL, "right")

    sheet.new_page()
    y = sheet.bottom - 190
    _factors(sheet, _names(sheet, TOP, values), y, _FACTORS[6:])
    sheet.block(LEFT, y, 540, 100, "24. Remarks:")
    sheet.block(LEFT, y + 100, 540, 36, "25. Rated Individual (signs once it has been discussed):")
    sheet.block(LEFT, y + 136, 540, 54, "26. Rated by:")
    sheet.block(LEFT, y + 174, 216, 16, "ICS 225")
    for x, down, width, label in (
        (4, 121, 270, "Signature:"),
        (284, 121, 250, "Date/Time:"),
        (68, 140, 206, "Name:"),
        (284, 140, 250, "Signature:"),
        (4, 158, 270, "Home Unit:"),
        (284, 158, 250, "Position Held on This Incident:"),
        (222, 176, 312, "Date/Time:"),
    ):
        sheet.blank(LEFT + x, y + down, width, label)


def _names(sheet: Sheet, y: float, values: dict[str, str]) -> float:
    sheet.block(LEFT, y, 166, 32, "1. Name:", values.get("1", ""))
    sheet.block(LEFT + 166, y, 240, 32, "2. Incident Name:", sheet.dossier.incident.label)
    sheet.block(LEFT + 406, y, 134, 32, "3. Incident Number:", sheet.dossier.reference)
    return y + 32


def _shaded(sheet: Sheet, y: float, words: str) -> None:
    sheet.shade(LEFT, y, 540, 16)
    sheet.box(LEFT, y, 540, 16)
    sheet.write(sheet.width / 2, y + 3, words, LABEL, "centre")


def _factors(sheet: Sheet, top: float, bottom: float, factors: tuple[str, ...]) -> None:
    _shaded(sheet, top, "10. Evaluation")
    y = sheet.headings(LEFT, top + 16, 15, _SCALE, Type(8, "B"))
    height = (bottom - y) / len(factors)
    for factor in factors:
        x = LEFT
        sheet.write_lines(x + 4, y + 4, sheet.wrap(factor, 106, PRINT), PRINT)
        for index, column in enumerate(_SCALE):
            sheet.box(x, y, column.width, height, 0.5)
            if index:
                sheet.tick(x + column.width / 2 - 4.25, y + height - 14)
            x += column.width
        y += height
    sheet.box(LEFT, top, 540, bottom - top)
