"""ICS 225, the performance rating: one for each person or crew, with the ratings blank."""

from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.narrative import scene
from handlers.documents.pdf.form_writer import LABEL, LEFT, PRINT, SMALL, TOP, Column, FormWriter
from handlers.documents.pdf.writer import Font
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


def ics225(record: IncidentRecord, scope: FormScope) -> bytes:
    form = FormWriter(record, "INCIDENT PERSONNEL PERFORMANCE RATING (ICS 225)", "ICS 225")
    subject = scope.resource(record)
    if subject and subject.is_person and all(tour.resource.key != subject.key for tour in record.tours):
        # Command staff and crew members are rated too, and were never ordered by name.
        _rating(form, {"1": subject.name, "4": subject.agency, "6": scene.position_of(record, subject)})
        return form.finish()
    # A unit that was turned back on the way has nothing to be rated on.
    served = [tour for tour in scope.tours(record) if subject or tour.served]
    for values in [_values(record, tour) for tour in served] or [{}]:
        _rating(form, values)
        form.continuation_pages(values.get("4", ""))
    return form.finish()


def _values(record: IncidentRecord, tour: Tour) -> dict[str, str]:
    resource = tour.resource
    return {
        "1": resource.name if resource.is_person else record.words(tour.assignment.names),
        "4": ", ".join(present(record.home_of(resource), None if resource.is_person else resource.name)),
        "6": scene.position_of(record, resource) if resource.is_person else "",
        "From:": record.date(tour.began_at),
        "To:": record.date(tour.ended_at),
    }


def _rating(form: FormWriter, values: dict[str, str]) -> None:
    incident = form.record.incident
    form.new_page()
    _shaded(form, TOP, "FOR RATING ONE PERSON'S PERFORMANCE ON THIS INCIDENT ONLY")
    y = _names(form, TOP + 16, values)
    form.block(LEFT, y, 272, 32, "4. Home Unit Name and Address:", values.get("4", ""))
    agency = incident.destination.area if incident.destination else incident.agency
    form.block(LEFT + 272, y, 268, 32, "5. Incident Agency and Address:", agency or "")
    y += 32
    form.block(LEFT, y, 140, 40, "6. Position Held on Incident:", values.get("6", ""))
    form.block(LEFT + 140, y, 132, 40, "7. Date(s) of Assignment:")
    for index, label in enumerate(("From:", "To:")):
        form.blank(LEFT + 144, y + 15 + 12 * index, 120, label, values.get(label, ""), ruled=False)
    form.block(LEFT + 272, y, 146, 40, "8. Incident Complexity Level:")
    for level in range(5):
        form.checkbox(LEFT + 277 + 28 * level, y + 22, str(level + 1))
    form.block(LEFT + 418, y, 122, 40, "9. Incident Definition:")
    _factors(form, y + 40, form.bottom - 16, _FACTORS[:6])
    form.block(LEFT, form.bottom - 16, 540, 16, "ICS 225")
    note = "What each rating stands for is printed on the official blank."
    form.write(form.right - 4, form.bottom - 12, note, SMALL, "right")

    form.new_page()
    y = form.bottom - 190
    _factors(form, _names(form, TOP, values), y, _FACTORS[6:])
    form.block(LEFT, y, 540, 100, "24. Remarks:")
    form.block(LEFT, y + 100, 540, 36, "25. Rated Individual (signs once it has been discussed):")
    form.block(LEFT, y + 136, 540, 54, "26. Rated by:")
    form.block(LEFT, y + 174, 216, 16, "ICS 225")
    for x, down, width, label in (
        (4, 121, 270, "Signature:"),
        (284, 121, 250, "Date/Time:"),
        (68, 140, 206, "Name:"),
        (284, 140, 250, "Signature:"),
        (4, 158, 270, "Home Unit:"),
        (284, 158, 250, "Position Held on This Incident:"),
        (222, 176, 312, "Date/Time:"),
    ):
        form.blank(LEFT + x, y + down, width, label)


def _names(form: FormWriter, y: float, values: dict[str, str]) -> float:
    form.block(LEFT, y, 166, 32, "1. Name:", values.get("1", ""))
    form.block(LEFT + 166, y, 240, 32, "2. Incident Name:", form.record.incident.label)
    form.block(LEFT + 406, y, 134, 32, "3. Incident Number:", form.record.reference)
    return y + 32


def _shaded(form: FormWriter, y: float, words: str) -> None:
    form.shade(LEFT, y, 540, 16)
    form.box(LEFT, y, 540, 16)
    form.write(form.width / 2, y + 3, words, LABEL, "centre")


def _factors(form: FormWriter, top: float, bottom: float, factors: tuple[str, ...]) -> None:
    _shaded(form, top, "10. Evaluation")
    y = form.headings(LEFT, top + 16, 15, _SCALE, Font(8, "B"))
    height = (bottom - y) / len(factors)
    for factor in factors:
        x = LEFT
        form.write_lines(x + 4, y + 4, form.wrap(factor, 106, PRINT), PRINT)
        for index, column in enumerate(_SCALE):
            form.box(x, y, column.width, height, 0.5)
            if index:
                form.checkbox(x + column.width / 2 - 4.25, y + height - 14)
            x += column.width
        y += height
    form.box(LEFT, top, 540, bottom - top)
