"""Reads `units`, which lists an agency's units, those of one kind, or the whole county's."""

from dataclasses import replace

from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import button, tap, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.subjects.units.cards import agency_units, county_units
from handlers.subjects.units.grammar import read_unit_kind

_COUNTY = any_of("all|county|the county|county wide|countywide")


@verb("units|our units|my units|county units")
def units(reading: Reading, scan: Scanner) -> None:
    whose = scan.word(-2).plain
    scan.eat("of", "for", "in", "at")
    county = scan.take(_COUNTY) is not None or whose == "county"
    agency = names.read_agency(scan)
    kind = None if agency else read_unit_kind(scan)
    scan.eat("?")
    scan.finish("units, or: units AGENCY, or: units tenders")
    reading.number = None  # their real status, also in an exercise's channel
    has_none = reading.person.agency not in reading.plan.fire_agencies
    if kind:
        reading.reply(
            county_units(
                reading.view, [u.resource for u in reading.plan.units if kind.fits(reading.plan, u.resource)]
            )
        )
    elif not agency and (county or (has_none and whose not in ("our", "my"))):
        reading.reply(county_units(reading.view, None))
    else:
        card = agency_units(reading, agency or reading.person.agency)
        wider = (button("County's units", "county_units"),) if reading.person.coordinates else ()
        reading.reply(replace(card, buttons=wider))


@tap("units")
def _ours(reading: Reading, arguments: list[str]) -> None:
    reading.number = None
    reading.reply(agency_units(reading, reading.person.agency))


@tap("county_units")
def _county(reading: Reading, arguments: list[str]) -> None:
    reading.number = None
    reading.reply(county_units(reading.view, None))
