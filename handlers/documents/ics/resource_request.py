"""ICS 213 RR, the resource request message: one for each request."""

from collections import Counter
from collections.abc import Iterator

from domain.model.request import Item
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.request_fills import RequestFill, request_fills
from handlers.documents.form_scope import FormScope
from handlers.documents.narrative import scene
from handlers.documents.narrative.requests import approver, declines
from handlers.documents.pdf.form_writer import LABEL, LEFT, PRINT, TOP, Column, FormWriter
from handlers.documents.pdf.writer import Font
from handlers.messages.wording import because, item_words, listed, present, sentence

_X = LEFT + 28
_ORDER = (
    Column("Qty.", 36),
    Column("Kind", 62),
    Column("Type", 38),
    Column("Detailed Item Description:", 308),
    Column("Requested", 97),
    Column("Estimated", 97),
    Column("Cost", 54),
)


def ics213rr(record: IncidentRecord, scope: FormScope) -> bytes:
    form = FormWriter(record, "RESOURCE REQUEST MESSAGE (ICS 213 RR)", "ICS 213 RR", landscape=True)
    chosen = None if scope.request is None else record.incident.request(scope.request)
    fills = [
        each
        for each in request_fills(record.entries, record.incident)
        if chosen is None or each.request is chosen
    ]
    for fill in fills:
        _request(form, fill)
        form.continuation_pages(f"request {fill.request.number}")
    if not fills:
        _request(form, None)
    return form.finish()


def _request(form: FormWriter, fill: RequestFill | None) -> None:
    record, request = form.record, fill.request if fill else None
    rows = form.rows(_ORDER, _items(record, fill) if fill else (), 8)
    values = _values(record, fill) if fill else {}
    page = 0
    while rows or not page:
        page += 1
        form.new_page()
        y = form.band(TOP + 30, "4. Order", _X)
        form.headings(_X, y, 32, _ORDER[:4])
        form.box(_X + 444, y, 194, 16, 0.5)
        form.write(_X + 541, y + 3, "Arrival Date and Time", PRINT, "centre")
        form.headings(_X + 444, y + 16, 16, _ORDER[4:6])
        form.headings(_X + 638, y, 32, _ORDER[6:])
        form.table(_X, y + 32, 266, _ORDER, rows, least=14.6, size=8)
        for x, top, width, height, label in (
            (LEFT, TOP, 310, 30, "1. Incident Name:"),
            (LEFT + 310, TOP, 162, 30, "2. Date/Time"),
            (LEFT + 472, TOP, 248, 30, "3. Resource Request Number:"),
            (_X, 266, 692, 30, "5. Requested Delivery/Reporting Location:"),
            (_X, 296, 692, 30, "6. Suitable Substitutes and/or Suggested Sources:"),
            (_X, 326, 260, 30, "7. Requested by Name/Position:"),
            (_X + 260, 326, 184, 30, "8. Priority:"),
            (_X + 444, 326, 248, 30, "9. Section Chief Approval:"),
            (_X, 356, 444, 17, "10. Logistics Order Number:"),
            (_X + 444, 356, 248, 34, "11. Supplier Phone/Fax/Email:"),
            (_X, 373, 444, 17, "12. Name of Supplier/POC:"),
            (_X, 390, 692, 66, "13. Notes:"),
            (_X, 456, 444, 17, "14. Approval Signature of Auth Logistics Rep:"),
            (_X + 444, 456, 248, 17, "15. Date/Time:"),
            (_X, 473, 692, 17, "16. Order placed by (check box):"),
            (_X, 490, 692, 42, "17. Reply/Comments from Finance:"),
            (_X, 532, 444, 17, "18. Finance Section Signature:"),
            (_X + 444, 532, 248, 17, "19. Date/Time:"),
        ):
            value = record.incident.label if label[:2] == "1." else values.get(label.partition(".")[0], "")
            form.block(x, top, width, height, label, value, beside=height < 20)
        urgent = request.order.mode != "planned" if request else None
        for x, label, checked in (
            (266, "Urgent", urgent),
            (324, "Routine", urgent is False),
            (386, "Low", False),
        ):
            form.checkbox(_X + x, 342, label, bool(checked), Font(8.5))
        form.checkbox(_X + 160, 476, "SPUL")
        form.checkbox(_X + 210, 476, "PROC")
        for top, bottom, part in (
            (86, 356, "Requestor"),
            (356, 473, "Logistics"),
            (473, 490, ""),
            (490, 549, "Finance"),
        ):
            form.box(LEFT, top, 28, bottom - top)
            length = form.measure(part, LABEL) + 7
            form.write_upwards(LEFT, (top + bottom - length) / 2, 28, length, part, LABEL)
        form.block(LEFT, 549, 720, 17, f"ICS 213 RR, Page {page}")


def _items(record: IncidentRecord, fill: RequestFill) -> Iterator[tuple[str, ...]]:
    plan, request, order = record.plan, fill.request, fill.request.order
    etas = {t.resource.key: t.assignment.eta for t in record.tours if t.assignment.request == request.number}
    for need, count in Counter(place.need for place in request.places).items():
        places = [place for place in request.places if place.need == need]
        sent = [place.filled_by for place in places if place.filled_by and not place.cancelled]
        kept = [p for n, p in enumerate(request.places) if p.need == need and n not in fill.cancelled]
        cancelled, unable = len(places) - len(kept), sum(p.unable for p in kept)
        at_close = sum(p.cancelled and not p.unable for p in kept)
        description = present(
            sentence(item_words(plan, Item(need=need, count=count))),
            f"filled by {listed(resource.label for resource in sent)}" if sent else None,
            f"{cancelled} cancelled" if cancelled else None,
            f"{unable} unable to fill" if unable else None,
            f"{at_close} not filled by the close" if at_close else None,
        )
        due = [eta for resource in sent if (eta := etas.get(resource.key))]
        yield (
            str(count),
            need.position or sentence(plan.kinds[need.kind].label if need.kind in plan.kinds else need.kind),
            "/".join(map(str, need.types)),
            "; ".join(description),
            record.local(order.report_at)
            or ("Initial attack" if order.mode == "initial_attack" else "Immediate"),
            # One unit's ETA says nothing of the others'.
            record.local(max(due)) if sent and len(due) == len(sent) else "",
            "",
        )


def _values(record: IncidentRecord, fill: RequestFill) -> dict[str, str]:
    request, incident = fill.request, record.incident
    order, staging = request.order, record.staging_at(request.placed_at)
    answerers = dict.fromkeys(offer.answered_by for offer in request.offers if offer.result == "accepted")
    agencies = [place.filled_by.agency for place in request.live_places if place.filled_by]
    declined = [offer.resource.label + because(why) for offer, why in declines(record, fill)]
    silent = [offer.resource.label for offer in request.offers if offer.result == "no_answer"]
    notes = present(
        ": ".join(present(request.designator, order.package)),
        record.words(order.note),
        f"{len(fill.filled)} of {fill.wanted} filled" if fill.wanted else "Cancelled",
        fill.changes,
        f"Approved {approver(fill.approval)}" if fill.approval else None,
        f"Declined: {listed(declined)}" if declined else None,
        f"No answer: {listed(silent)}" if silent else None,
    )
    person = record.people.get(request.by)
    return {
        "2": record.local(request.placed_at),
        "3": order.number or str(request.number),
        "5": record.words(order.report_to) or (f"Staging: {staging}" if staging else ""),
        "6": listed(item.need.agency for item in order.items if item.need.agency),
        "7": ", ".join(
            present(
                record.with_agency(request.by),
                scene.position_of(record, person.resource, fill.index) if person else "",
            )
        ),
        "10": incident.destination.order_number if incident.destination else "",
        "11": "; ".join(f"{name} {phone}" for name in answerers if (phone := record.phone(name))),
        "12": listed(agencies),
        "13": ". ".join(map(sentence, notes)) + ".",
    }
