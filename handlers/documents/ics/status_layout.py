"""Places the blocks of the first three pages of the ICS 209."""

from collections.abc import Mapping

from handlers.documents.pdf.form_writer import LABEL, LEFT, PRINT, TOP, Column, FormWriter
from handlers.documents.pdf.writer import Font

Values = Mapping[str, str]
"""By block number, or by a blank's label."""
_PART = Font(9, "BI")
_CELL = Font(8.5)
_HORIZONS = ("12 hours:", "24 hours:", "48 hours:", "72 hours:", "Anticipated after 72 hours:")
_FIRST_PAGE = (
    (0, 72, 122, 70, "*3. Report Version:"),
    (122, 72, 156, 70, "*4. Incident Commander(s) & Agency or Organization:"),
    (278, 72, 86, 70, "5. Incident Management Organization:"),
    (364, 72, 176, 70, "*6. Incident Start Date/Time:"),
    (0, 142, 122, 70, "7. Current Incident Size or Area Involved:"),
    (122, 142, 78, 70, "8. Percent (%)"),
    (200, 142, 78, 70, "*9. Incident Definition:"),
    (278, 142, 86, 70, "10. Incident Complexity Level:"),
    (364, 142, 176, 70, "*11. For Time Period:"),
    (0, 228, 348, 46, "*12. Prepared By:"),
    (348, 228, 192, 46, "*13. Date/Time Submitted:"),
    (0, 274, 348, 46, "*14. Approved By:"),
    (348, 274, 192, 46, "*15. Primary Location, Organization, or Agency Sent To:"),
    (0, 336, 180, 30, "*16. State:"),
    (180, 336, 180, 30, "*17. County/Parish/Borough:"),
    (360, 336, 180, 30, "*18. City:"),
    (0, 366, 180, 32, "19. Unit or Other:"),
    (180, 366, 180, 32, "*20. Incident Jurisdiction:"),
    (360, 366, 180, 32, "21. Incident Location Ownership:"),
    (0, 398, 180, 40, "22. Longitude and Latitude:"),
    (180, 398, 180, 40, "23. US National Grid Reference:"),
    (360, 398, 180, 40, "24. Legal Description:"),
    (0, 438, 360, 38, "*25. Short Location or Area Description:"),
    (360, 438, 180, 38, "26. UTM Coordinates:"),
    (0, 476, 540, 26, "27. Electronic Geospatial Data Included or Attached:"),
    (0, 518, 540, 76, "*28. Significant Events for the Time Period Reported:"),
    (0, 594, 540, 36, "29. Primary Materials or Hazards Involved:"),
    (0, 630, 242, 100, "30. Damage Assessment Information:"),
)
_CASUALTIES = "D. Fatalities|E. With Injuries/Illness|F. Trapped/In Need of Rescue|G. Missing"
_PUBLIC = (
    f"C. Number of Civilians (Public):|{_CASUALTIES}|H. Evacuated|I. Sheltering in Place|"
    "J. In Temporary Shelters|K. Have Received Mass Immunizations|L. Require Immunizations|M. In Quarantine|"
    "N. Total # Civilians (Public) Affected:"
)
_RESPONDERS = (
    f"C. Number of Responders:|{_CASUALTIES}|H. Sheltering in Place|I. Have Received Immunizations|"
    "J. Require Immunizations|K. In Quarantine|||N. Total # Responders Affected:"
)
_THREATS = (
    "A. No Likely Threat|B. Potential Future Threat|C. Mass Notifications in Progress|"
    "D. Mass Notifications Completed|E. No Evacuation(s) Imminent|F. Planning for Evacuation|"
    "G. Planning for Shelter-in-Place|H. Evacuation(s) in Progress|I. Shelter-in-Place in Progress|"
    "J. Repopulation in Progress|K. Mass Immunization in Progress|L. Mass Immunization Complete|"
    "M. Quarantine in Progress|N. Area Restriction in Effect||||"
)


def begin_page(form: FormWriter, part: str, pages: int) -> None:
    form.new_page()
    form.block(LEFT, TOP, 278, 16, "*1. Incident Name:", form.record.incident.label, beside=True)
    form.block(LEFT + 278, TOP, 262, 16, "2. Incident Number:", form.record.reference, beside=True)
    form.write(LEFT, 75, part, _PART)
    form.block(LEFT, 730, 216, 16, f"ICS 209, Page {form.page} of {pages}")
    form.box(LEFT + 216, 730, 324, 16)
    form.write(LEFT + 222, 733, "* Required when applicable.", Font(9, "I"))


def _block(
    form: FormWriter, values: Values, x: float, y: float, width: float, height: float, label: str
) -> None:
    value = values.get(label.lstrip("*").partition(".")[0], "")
    form.block(LEFT + x, y, width, height, label, value, beside=height < 20)


def _grid(
    form: FormWriter, x: float, y: float, height: float, widths: list[float], labels: list[str]
) -> None:
    for label in labels:
        form.write_lines(x + 4, y + 1.5, form.wrap(label, widths[0] - 6, _CELL), _CELL)
        for index, width in enumerate(widths):
            form.box(x + sum(widths[:index]), y, width, height, 0.4)
        y += height


def first_page(form: FormWriter, values: Values, pages: int) -> None:
    begin_page(form, "", pages)
    for block in _FIRST_PAGE:
        _block(form, values, *block)
    for y, part in (
        (215, "Approval & Routing Information"),
        (323, "Incident Location Information"),
        (505, "Incident Summary"),
    ):
        form.write(LEFT, y, part, _PART)
    for index, version in enumerate(("Initial", "Update", "Final")):
        form.checkbox(LEFT + 5, 94 + 15 * index, version, values["version"] == version)
    for x, y, width, label, name in (
        (62, 94, 56, "Rpt #", ""),
        (368, 90, 166, "Date:", "date"),
        (368, 107, 166, "Time:", "time"),
        (368, 124, 166, "Time Zone:", "zone"),
        (126, 166, 70, "Contained", ""),
        (126, 190, 70, "Completed", ""),
        (368, 164, 166, "From Date/Time:", "from"),
        (368, 188, 166, "To Date/Time:", "to"),
        (4, 243, 168, "Print Name:", ""),
        (176, 243, 166, "ICS Position:", ""),
        (4, 259, 338, "Date/Time Prepared:", "prepared"),
        (352, 259, 182, "Time Zone:", ""),
        (4, 289, 168, "Print Name:", ""),
        (176, 289, 166, "ICS Position:", ""),
        (4, 305, 338, "Signature:", ""),
    ):
        form.blank(LEFT + x, y, width, label, values.get(name, ""))
    damage = [
        Column("A. Structural Summary", 100),
        Column("B. # Threatened (72 hrs)", 76),
        Column("C. # Damaged", 61),
        Column("D. # Destroyed", 61),
    ]
    top = form.headings(LEFT + 242, 630, 24, damage, _CELL)
    widths = [column.width for column in damage]
    _grid(form, LEFT + 242, top, 18, widths, ["E. Single Residences"])
    _grid(form, LEFT + 242, top + 18, 24, widths, ["F. Nonresidential Commercial Property"])
    _grid(form, LEFT + 242, top + 42, 17, widths, ["Other Minor Structures", "Other"])
    form.box(LEFT, 630, 540, 100)


def second_page(form: FormWriter, values: Values, pages: int) -> None:
    begin_page(form, "Additional Incident Decision Support Information", pages)
    counts = [Column("A. # This Reporting Period", 48), Column("B. Total # to Date", 46)]
    for x, label, rows in ((0, "*31. Public", _PUBLIC), (270, "*32. Responder", _RESPONDERS)):
        form.write(LEFT + x + 4, 107, f"{label} Status Summary:", LABEL)
        form.headings(LEFT + x + 176, 88, 33, counts, Font(8))
        _grid(form, LEFT + x, 121, 12, [176, 48, 46], rows.split("|"))
        form.box(LEFT + x, 88, 270, 177)
    _block(form, values, 0, 265, 270, 116, "33. Life, Safety, and Health Status/Threat Remarks:")
    _block(form, values, 0, 381, 270, 143, "35. Weather Concerns:")
    form.block(LEFT + 270, 265, 176, 25, "*34. Life, Safety, and Health Threat Management:")
    form.headings(LEFT + 446, 265, 25, [Column("A. Check if Active", 94)], _CELL)
    _grid(form, LEFT + 270, 290, 13, [176, 94], _THREATS.split("|"))
    for row in range(18):
        form.checkbox(LEFT + 489, 291.5 + 13 * row)
    form.box(LEFT + 270, 265, 270, 259)
    _horizons(form, 524, 126, "36. Projected Incident Activity, Potential, Movement, Escalation, or Spread:")
    _block(form, values, 0, 650, 540, 80, "37. Strategic Objectives:")


def third_page(form: FormWriter, values: Values, pages: int) -> None:
    begin_page(form, "Additional Incident Decision Support Information (continued)", pages)
    _horizons(form, 88, 136, "38. Current Incident Threat Summary and Risk Information:")
    _horizons(form, 224, 146, "39. Critical Resource Needs:", values)
    _block(form, values, 0, 370, 540, 140, "40. Strategic Discussion:")
    _block(form, values, 0, 510, 540, 60, "41. Planned Actions for Next Operational Period:")
    for index, label in enumerate(
        (
            "42. Projected Final Incident Size/Area:",
            "43. Anticipated Incident Management Completion Date:",
            "44. Projected Significant Resource Demobilization Start Date:",
            "45. Estimated Incident Costs to Date:",
            "46. Projected Final Incident Cost Estimate:",
        )
    ):
        _block(form, values, 0, 570 + 16 * index, 540, 16, label)
    _block(form, values, 0, 650, 540, 80, "47. Remarks:")


def _horizons(form: FormWriter, y: float, height: float, label: str, values: Values | None = None) -> None:
    form.block(LEFT, y, 540, height, label)
    step = (height - 20) / len(_HORIZONS)
    for index, horizon in enumerate(_HORIZONS):
        top, indent = y + 20 + step * index, form.measure(horizon, PRINT) + 16
        form.write(LEFT + 4, top, horizon, LABEL)
        value = values.get(f"39.{index}", "") if values else ""
        form.fill(LEFT + indent, top, 534 - indent, step, value, f"{label} {horizon}")
