"""ICS 221, the demobilization check-out: one for each resource, with the sign-offs blank."""

from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.narrative import scene
from handlers.documents.pdf.form_writer import LABEL, LEFT, PRINT, TOP, FormWriter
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


def ics221(record: IncidentRecord, scope: FormScope) -> bytes:
    form = FormWriter(record, "DEMOBILIZATION CHECK-OUT (ICS 221)", "ICS 221")
    # What was turned back on the way never checked in, so it does not check out.
    tours = [tour for tour in scope.tours(record) if scope.subject or tour.served]
    for tour in tours:
        _check_out(form, _values(record, tour))
        form.continuation_pages(tour.resource.label)
    if not tours:
        _check_out(form, {})
    return form.finish()


def _values(record: IncidentRecord, tour: Tour) -> dict[str, str]:
    resource, assignment, request = tour.resource, tour.assignment, record.request_of(tour)
    deployments = (d for d in record.history.deployments.values() if d.incident == record.number)
    planned = next((d.demob_at for d in deployments if d.request == assignment.request), None)
    remarks = present(
        f"Part of {request.designator}" if request and request.designator else None,
        f"{'Crew' if assignment.crew_confirmed else 'Usual crew'} of {assignment.crew}"
        if assignment.crew and not resource.is_person
        else None,
        record.words(assignment.names),
        f"Committed {record.local(tour.began_at)}" if tour.began_at else None,
        f"Checked in {record.local(tour.arrived_at)}" if tour.arrived_at else None,
        sentence(tour.ending) if tour.ending != "released" else None,
    )
    return {
        "Date:": record.date(planned),
        "Time:": record.clock(planned),
        "4": f"{resource.label}, {record.kind_of(resource)}",
        "5": record.order_number(tour),
        "7": "".join(f"{remark}. " for remark in remarks),
        "Actual Release Date/Time:": record.local(tour.ended_at),
        "Contact Information While Traveling:": record.phone(scene.leader_of(tour)),
    }


def _check_out(form: FormWriter, values: dict[str, str]) -> None:
    record = form.record
    form.new_page()
    form.block(LEFT, TOP, 272, 17, "1. Incident Name:", record.incident.label, beside=True)
    form.block(LEFT + 272, TOP, 268, 17, "2. Incident Number:", record.reference, beside=True)
    form.block(LEFT, 73, 168, 34, "3. Planned Release Date/Time:")
    form.blank(LEFT + 4, 92, 86, "Date:", values.get("Date:", ""), ruled=False)
    form.blank(LEFT + 94, 92, 70, "Time:", values.get("Time:", ""), ruled=False)
    form.block(LEFT + 168, 73, 214, 34, "4. Resource or Personnel Released:", values.get("4", ""))
    form.block(LEFT + 382, 73, 158, 34, "5. Order Request Number:", values.get("5", ""))
    form.block(LEFT, 107, 540, 400, "6. Resource or Personnel:")
    form.write(
        LEFT + 18,
        123,
        "The release is complete only when every checked box below has been signed off.",
        PRINT,
    )
    y = 145.0
    for section, heading, units in _SECTIONS:
        form.write(LEFT + 10, y, section, LABEL)
        for x, word in ((32, heading), (146, "Remarks"), (308, "Name"), (436, "Signature")):
            form.write(LEFT + x, y + 13, word, LABEL)
        y += 25
        for unit in units:
            form.checkbox(LEFT + 11, y + 4)
            form.write(LEFT + 32, y + 3.5, unit, PRINT)
            for x, width in ((0, 28), (28, 114), (142, 162), (304, 236)):
                form.box(LEFT + x, y, width, 17, 0.5)
            y += 17
        y += 8
    form.block(LEFT, 507, 540, 66, "7. Remarks:", values.get("7", ""))
    form.block(LEFT, 573, 540, 91, "8. Travel Information:")
    form.block(LEFT, 664, 540, 46, "9. Reassignment Information:")
    for x, y, label in ((276, 576, "Room Overnight:"), (4, 634, "Manifest:"), (66, 667, "")):
        form.write(LEFT + x, y, label, PRINT)
        start = LEFT + x + (form.measure(label, PRINT) + 6 if label else 76)
        form.checkbox(start, y, "Yes")
        form.checkbox(start + 38, y, "No")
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
        form.blank(LEFT + x, y, 258, label, values.get(label, ""))
    form.prepared_by(10, "ICS 221")
