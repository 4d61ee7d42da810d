"""Requests, responses, commitments and releases as OASIS EDXL-RM 1.0 messages."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from domain.events import ordering
from domain.events.units import AssignmentsEnded, Diverted
from domain.model.request import Item
from domain.model.resources import Need, Resource
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.messages.wording import item_words, order_words, present, printable, sort_of

_TYPES = "urn:oasis:names:tc:emergency:EDXL:RM:1.0"
_NAMESPACES = {"xmlns": f"{_TYPES}:msg", "xmlns:rm": _TYPES}
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")

Part = Element | None


def messages(record: IncidentRecord) -> dict[str, bytes]:
    """By file name, in the order that things happened. A message keeps its id in every later export."""
    return _MessageWriter(record).files()


def _node(tag: str, *children: Part) -> Element:
    node = Element(tag)
    node.extend(child for child in children if child is not None)
    return node


class _MessageWriter:
    def __init__(self, record: IncidentRecord) -> None:
        self.record, self.incident = record, record.incident
        county = re.sub("[^a-z0-9]+", "-", record.plan.name.casefold()).strip("-") or "county"
        self.prefix = f"urn:toneout:{county}:{self.incident.activated_at:%Y%m%d}:{record.number}"
        self.made: dict[str, bytes] = {}
        self.at = self.incident.activated_at
        self.first: dict[int, str] = {}
        self.latest: dict[int, str] = {}
        self.places: dict[int, list[Need | None]] = {}
        """By request, as they stood at the time. None is a cancelled place."""
        self.commits: dict[str, tuple[str, int]] = {}

    def files(self) -> dict[str, bytes]:
        for entry in self.record.entries:
            event, self.at = entry.event, entry.at
            match event:
                case ordering.Requested() | ordering.PlacesAdded() | ordering.PlacesCancelled():
                    self._request(event)
                case ordering.OffersEnded(result="declined"):
                    for offer in map(self.incident.request(event.request).offer, event.offers):
                        reason = event.reason or (offer.reason if offer.result == "declined" else "")
                        self._decline(
                            event.request, offer.need, offer.resource, event.by, reason or "None given"
                        )
                case ordering.UnableToFill():
                    places = self.incident.request(event.request).places
                    for need, count in Counter(places[n].need for n in event.places).items():
                        self._decline(event.request, need, None, None, f"Unable to fill: {count}")
                case ordering.Filled():
                    self._commit(event)
                case AssignmentsEnded():
                    for resource in event.resources:
                        self._release(event, resource)
        return self.made

    def _text(self, tag: str, words: object) -> Part:
        if not words:
            return None
        node = Element(tag)
        node.text = _NOT_XML.sub("\ufffd", printable(" ".join(self.record.words(str(words)).split())))
        return node

    def _time(self, tag: str, moment: datetime) -> Part:
        return _plain(tag, self.record.stamp(moment).replace(" ", "T"))

    def _send(
        self, kind: str, about: str, request: int | None, preceding: str, *body: Part, recall: Part = None
    ) -> str:
        serial = len(self.made) + 1
        identity = f"{self.prefix}:{serial}"
        drill = "EXERCISE: nobody responds. " if self.incident.exercise else ""
        root = _node(
            kind,
            _plain("MessageID", identity),
            self._time("SentDateTime", self.at),
            _plain("MessageContentType", kind),
            self._text("MessageDescription", drill + about),
            _plain("OriginatingMessageID", self.first.setdefault(request, identity) if request else identity),
            _plain("PrecedingMessageID", preceding) if preceding else None,
            _node(
                "IncidentInformation",
                self._text("rm:IncidentID", self.record.reference),
                self._text("rm:IncidentDescription", self.incident.label),
            ),
            recall,
            self._contact("Sender", self.record.plan.name),
            *body,
        )
        root.attrib |= _NAMESPACES
        ElementTree.indent(root)
        heading = f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- Journal head: {self.record.head} -->\n'
        xml = f"{heading}{ElementTree.tostring(root, 'unicode')}\n"
        self.made[f"incident-{self.record.number}-{serial:04}-{kind}.xml"] = xml.encode()
        return identity

    def _contact(self, role: str, who: str) -> Element:
        return _node(
            "ContactInformation", self._text("rm:ContactDescription", who), _plain("rm:ContactRole", role)
        )

    def _responder(self, resource: Resource, by: str | None) -> Element:
        return self._contact("RespondingOrg", resource.agency + (f", recorded by {by}" if by else ""))

    def _resource(self, what: Need | Resource, needed: Need | None = None) -> Element:
        if isinstance(what, Need):
            return _node("Resource", self._text("Name", sort_of(self.record.plan, what)), self._typing(what))
        types = () if what.type is None else (what.type,)
        return _node(
            "Resource",
            self._text("ResourceID", what.key),
            self._text("Name", what.label),
            self._typing(Need(kind=what.kind, types=types, position=needed.position if needed else None)),
            _node("OwnershipInformation", self._text("rm:Owner", what.agency)),
        )

    def _typing(self, need: Need) -> Element:
        values = present(need.kind, need.position, *(f"type {each}" for each in need.types))
        return _node(
            "TypeStructure",
            _plain("rm:ValueListURN", "urn:toneout:resource-kinds"),
            *(self._text("rm:Value", value) for value in values),
        )

    def _schedule(self, kind: str, moment: datetime | None = None, place: str = "") -> Part:
        if not (moment or place):
            return None
        return _node(
            "ScheduleInformation",
            _plain("ScheduleType", kind),
            self._time("DateTime", moment) if moment else None,
            _node("Location", self._text("rm:LocationDescription", place)) if place else None,
        )

    def _element(self, request: int, need: Need) -> str:
        """Each different need is one element, whose number holds through every update."""
        needs = list(dict.fromkeys(place.need for place in self.incident.request(request).places))
        return str(needs.index(need) + 1 if need in needs else 1)

    def _request(self, event: ordering.Requested | ordering.PlacesAdded | ordering.PlacesCancelled) -> None:
        number, order = event.request, self.incident.request(event.request).order
        places = self.places.setdefault(number, [])
        before, about = list(places), f"Request {number} changed"
        if isinstance(event, ordering.Requested):
            places += [item.need for item in event.order.items for _ in range(item.count)]
            about = f"Request {number}: {order_words(self.record.plan, event.order)}"
        elif isinstance(event, ordering.PlacesAdded):
            places += event.needs
        else:
            places[:] = [None if index in event.places else need for index, need in enumerate(places)]
            about = about if any(places) else f"Request {number} cancelled"
        recall = _recall(self.latest[number], "Update" if any(places) else "Cancel") if before else None
        wanted = self._wanted(number, places if any(places) else before, order.report_at, order.report_to)
        requester = self._contact("Requester", self.record.with_agency(event.by))
        self.latest[number] = self._send(
            "RequestResource", about, number, "", requester, *wanted, recall=recall
        )

    def _wanted(
        self, number: int, places: list[Need | None], report_at: datetime | None, report_to: str
    ) -> Iterator[Element]:
        for need, count in Counter(filter(None, places)).items():
            named = item_words(self.record.plan, Item(need=need, count=count)) if need.agency else ""
            yield _node(
                "ResourceInformation",
                _plain("ResourceInfoElementID", self._element(number, need)),
                self._resource(need),
                _node("AssignmentInformation", _quantity(count), self._text("Restrictions", named)),
                self._schedule("RequestedArrival", report_at),
                self._schedule("ReportTo", place=report_to or self.record.staging_at(self.at)),
            )

    def _answer(self, request: int, need: Need, kind: str, reason: str, *rest: Part) -> Element:
        response = _node(
            "ResponseInformation",
            _plain("rm:PrecedingResourceInfoElementID", self._element(request, need)),
            _plain("rm:ResponseType", kind),
            self._text("rm:ResponseReason", reason),
        )
        return _node("ResourceInformation", _plain("ResourceInfoElementID", "1"), response, *rest)

    def _decline(self, request: int, need: Need, resource: Resource | None, by: str | None, why: str) -> None:
        self._send(
            "ResponseToRequestResource",
            f"{resource.label} declined" if resource else f"Unable to fill request {request}",
            request,
            self.latest[request],
            self._responder(resource, by) if resource else None,
            self._answer(request, need, "Decline", why, self._resource(resource or need, need)),
        )

    def _commit(self, event: ordering.Filled) -> None:
        request, resource = self.incident.request(event.request), event.resource
        need, preceding = request.places[event.place].need, self.latest[event.request]
        order = self._text("OrderID", request.order.number or request.number)
        for kind, did, extra in (
            ("ResponseToRequestResource", "entered by hand" if event.offer is None else "accepted", None),
            ("CommitResource", "committed", order),
        ):
            answer = self._answer(
                event.request,
                need,
                "Accept",
                "",
                self._resource(resource, need),
                _node("AssignmentInformation", _quantity(1), extra),
                self._schedule("EstimatedArrival", event.eta),
                self._schedule("Committed", self.at) if kind == "CommitResource" else None,
            )
            responder = self._responder(resource, event.by)
            preceding = self._send(
                kind, f"{resource.label} {did}", event.request, preceding, responder, answer
            )
        self.commits[resource.key] = preceding, event.request

    def _release(self, event: AssignmentsEnded, resource: Resource) -> None:
        preceding, request = self.commits.pop(resource.key, ("", None))
        how = "released at close" if event.ending == "closed" else event.ending.replace("_", " ")
        how = f"diverted to incident {event.to}" if isinstance(event, Diverted) else how
        self._send(
            "ReleaseResource",
            f"{resource.label} {how}",
            request,
            preceding,
            self._contact("Approver", self.record.with_agency(event.by)),
            _node(
                "ResourceInformation",
                _plain("ResourceInfoElementID", "1"),
                self._resource(resource),
                _node("AssignmentInformation", _quantity(1)),
            ),
        )


def _plain(tag: str, value: str) -> Element:
    """For fixed values. Typed text goes through `_text`, which redacts and cleans it."""
    node = Element(tag)
    node.text = value
    return node


def _quantity(count: int) -> Element:
    return _node("Quantity", _node("rm:MeasuredQuantity", _plain("rm:Amount", str(count))))


def _recall(message: str, kind: str) -> Element:
    return _node("MessageRecall", _plain("rm:RecallMessageID", message), _plain("rm:RecallType", kind))
