"""ICS 221: one for each resource. Every sign-off is left for whoever gives it."""

from handlers.documents import scene
from handlers.documents.dossier import Dossier
from handlers.documents.history import Tour
from handlers.documents.sheet import LABEL, LEFT, PRINT, TOP, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import present, sentence

_SECTIONS = (
    (
        "LOGISTICS SECTION",
        "Unit/Manager",
        (
            "Supply Unit",
            "Communications Unit",
            "Facilities Unit",
            "Ground Support Unit",
            "Security Manager",
            "",
        ),
    ),
    ("FINANCE/ADMINISTRATION SECTION", "Unit/Leader", ("Time Unit", "", "")),
    ("OTHER SECTION/STAFF", "Unit/Other", ("", "")),
    ("PLANNING SECTION", "Unit/Leader", ("", "Documentation Leader", "Demobilization Leader")),
)


def ics221(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet = Sheet(dossier, "DEMOBILIZATION CHECK-OUT (ICS 221)", "ICS 221")
    # What was turned back on the way never checked in, so it does not check out.
    tours = [tour for tour in wanted.tours(dossier) if wanted.subject or tour.served]
    for tour in tours:
        _check_out(sheet, _values(dossier, tour))
        sheet.continuation_pages(tour.resource.label)
    if not tours:
        _check_out(sheet, {})
    return sheet.finish()


def _values(dossier: Dossier, tour: Tour) -> dict[str, str]:
    resource, assignment, request = tour.resource, tour.assignment, dossier.request_of(tour)
    deployments = (d for d in dossier.history.deployments.values() if d.incident == dossier.number)
    planned = next((d.demob_at for d in deployments if d.request == assignment.request), None)
    remarks = present(
        f"Part of {request.designator}" if request and request.designator else None,
        f"{'Crew' if assignment.crew_confirmed else 'Usual crew'} of {assignment.crew}"
        if assignment.crew and not resource.is_person
        else None,
        dossier.words(assignment.names),
        f"Committed {dossier.local(tour.began_at)}" if tour.began_at else None,
        f"Checked in {dossier.local(tour.arrived_at)}" if tour.arrived_at else None,
        sentence(tour.ending) if tour.ending != "released" else None,
    )
    return {
        "Date:": dossier.date(planned),
        "Time:": dossier.clock(planned),
        "4": f"{resource.label}, {dossier.sort_of(resource)}",
        "5": dossier.order_number(tour),
        "7": "".join(f"{remark}. " for remark in remarks),
        "Actual Release Date/Time:": dossier.local(tour.ended_at),
        "Contact Information While Traveling:": dossier.phone(scene.leader_of(tour)),
    }


def _check_out(sheet: Sheet, values: dict[str, str]) -> None:
    dossier = sheet.dossier
    sheet.new_page()
    sheet.block(LEFT, TOP, 272, 17, "1. Incident Name:", dossier.incident.label, beside=True)
    sheet.block(LEFT + 272, TOP, 268, 17, "2. Incident Number:", dossier.reference, beside=True)
    sheet.block(LEFT, 73, 168, 34, "3. Planned Release Date/Time:")
    sheet.blank(LEFT + 4, 92, 86, "Date:", values.get("Date:", ""), ruled=False)
    sheet.blank(LEFT + 94, 92, 70, "Time:", values.get("Time:", ""), ruled=False)
    sheet.block(LEFT + 168, 73, 214, 34, "4. Resource or Personnel Released:", values.get("4", ""))
    sheet.block(LEFT + 382, 73, 158, 34, "5. Order Request Number:", values.get("5", ""))
    sheet.block(LEFT, 107, 540, 400, "6. Resource or Personnel:")
    sheet.write(
        LEFT + 18,
        123,
        "The release is complete only when every checked box below has been signed off.",
        PRINT,
    )
    y = 145.0
    for section, heading, units in _SECTIONS:
        sheet.write(LEFT + 10, y, section, LABEL)
        for x, word in ((32, heading), (146, "Remarks"), (308, "Name"), (436, "Signature")):
            sheet.write(LEFT + x, y + 13, word, LABEL)
        y += 25
        for unit in units:
            sheet.tick(LEFT + 11, y + 4)
            sheet.write(LEFT + 32, y + 3.5, unit, PRINT)
            for x, width in ((0, 28), (28, 114), (142, 162), (304, 236)):
                sheet.box(LEFT + x, y, width, 17, 0.5)
            y += 17
        y += 8
    sheet.block(LEFT, 507, 540, 66, "7. Remarks:", values.get("7", ""))
    sheet.block(LEFT, 573, 540, 91, "8. Travel Information:")
    sheet.block(LEFT, 664, 540, 46, "9. Reassignment Information:")
    for x, y, label in ((276, 576, "Room Overnight:"), (4, 634, "Manifest:"), (66, 667, "")):
        sheet.write(LEFT + x, y, label, PRINT)
        start = LEFT + x + (sheet.measure(label, PRINT) + 6 if label else 76)
        sheet.tick(start, y, "Yes")
        sheet.tick(start + 38, y, "No")
    for x, y, label in (
        (4, 590, "Estimated Time of Departure:"),
        (276, 590, "Actual Release Date/Time:"),
        (4, 605, "Destination:"),
        (276, 605, "Estimated Time of Arrival:"),
        (4, 620, "Travel Method:"),
        (276, 620, "Contact Information While Traveling:"),
        (276, 635, "Area/Agency/Region Notified:"),
        (4, 648, "Number:"),
        (4, 681, "Incident Name:"),
        (276, 681, "Incident Number:"),
        (4, 695, "Location:"),
        (276, 695, "Order Request Number:"),
    ):
        sheet.blank(LEFT + x, y, 258, label, values.get(label, ""))
    sheet.prepared_by(10, "ICS 221")
