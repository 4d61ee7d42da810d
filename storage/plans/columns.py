"""Lists the headings that each column may have, the surest first."""

from collections.abc import Mapping

Spellings = Mapping[str, tuple[str, ...]]


def spelt(headings: str) -> tuple[str, ...]:
    return tuple(heading.strip() for heading in headings.split(","))


AGENCY = spelt(
    "agency, agency name, fire agency, fire department name, fire dept name, department name, dept name, "
    "fd name, fire department, fire dept, department, dept, fire district, district name, district, "
    "organization, organisation, organization name, jurisdiction"
)

STATIONS: Spellings = {
    "agency": AGENCY,
    "station": spelt(
        "station, station number, station no, station num, station nbr, sta number, sta no, sta num, "
        "stn no, stn num, fire station, stations, sta, stn, station name, station id"
    ),
    "lat": spelt("lat, latitude, y, point y, y coord, y coordinate, lat dd"),
    "lon": spelt("lon, longitude, long, lng, x, point x, x coord, x coordinate, lon dd, long dd"),
    "side": spelt("side, county side"),
    "region": spelt("region, region name"),
}

UNITS: Spellings = {
    **STATIONS,
    "unit": spelt(
        "unit, call sign, unit name, unit designator, radio name, radio id, designator, unit id, "
        "unit number, unit no, apparatus, apparatus name, apparatus id"
    ),
    "kind": spelt("kind, unit kind, resource kind, unit type, apparatus type, resource type, vehicle type"),
    "type": spelt("type, nims type, ics type, nwcg type, engine type, typing"),
    "crew": spelt("crew, crew size, staffing, min staffing, minimum staffing"),
    "cross_staffed": spelt("cross staffed, cross staffing, cross staff, cross staffed group, shared crew"),
}

PEOPLE: Spellings = {
    "name": spelt("name, full name, person, member name, officer name, employee name, contact name"),
    "agency": AGENCY,
    "roles": spelt("roles, role"),
    "slack_id": spelt("slack id, slack user id, slack member id, slack"),
    "telegram_id": spelt("telegram id, telegram user id, telegram chat id, telegram"),
    "qualifications": spelt("qualifications, qualification, quals, qual, certifications, certs"),
    "rank": spelt("rank, title, job title"),
    "phone": spelt(
        "phone, cell, cell phone, mobile, mobile phone, phone number, cell number, mobile number, telephone"
    ),
    "email": spelt("email, email address"),
    "certificates": spelt("certificates, certificate, courses"),
    "appointed": spelt("appointed, appointment, appointment date, date appointed"),
    "trained": spelt("trained, last training, training date"),
    "attended": spelt("attended, last meeting, meeting date, attendance"),
}
